/** A short visit in Firefox. Playwright needs a build of its own, so Puppeteer drives Debian's. */
import puppeteer from "puppeteer-core";
import { expect, it, onTestFinished } from "vitest";
import { describeWith, findProgram } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { eventually } from "./browser.ts";

const FIREFOX = ["firefox-esr", "firefox"];

/** With "let from" inside the function, the process that is resumed reads its own old value. */
const kernelWith = (outside: string, inside: string) =>
  `import { GetCurProc, RestoreContext, SaveContext } from "umix/kernel"; ${outside} ` +
  `export function MySwitchContext(p: number): number { ${inside} from = GetCurProc(); ` +
  "let isFirst = true; SaveContext(from); if (isFirst) { isFirst = false; RestoreContext(p); } " +
  "return from; }";

describeWith(FIREFOX, "the workbench in Firefox", () => {
  it("signs a student in, fails a wrong kernel, passes a right one, and keeps it", async () => {
    const server = await startServer({ workers: 0 });
    onTestFinished(() => server.stop());
    const roster = { name: "roster.csv", bytes: Buffer.from("login\nada\n") };
    await server.admin.importRoster({ file: roster });
    const { path } = await server.admin.createSignInLink({ params: { login: "ada" } });

    const executablePath = findProgram(...FIREFOX);
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath,
      timeout: 120_000,
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(server.url + path.replace("#", "?workbench=pa1#"));

    const findEditor = () => page.waitForSelector(">>> .cm-content");
    const verdict = () =>
      eventually(() => page.$eval("[data-verdict]", (bar) => bar.dataset.verdict));
    async function write(text: string) {
      await (await findEditor()).click();
      await page.keyboard.down("Control");
      await page.keyboard.press("a");
      await page.keyboard.up("Control");
      await page.evaluate((typed) => document.execCommand("insertText", false, typed), text);
    }

    await write(kernelWith("", "let from = 0;"));
    await verdict().toBe("failed");
    const right = kernelWith("let from = 0;", "");
    await write(right);
    await verdict().toBe("passed");

    await page.reload();
    expect(await (await findEditor()).evaluate((editor) => editor.textContent)).toBe(right);
    expect(errors).toEqual([]);
  });
});
