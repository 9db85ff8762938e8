/** A short visit in Firefox. Playwright needs a build of its own, so Puppeteer drives Debian's. */
import puppeteer from "puppeteer-core";
import { expect, it, onTestFinished } from "vitest";
import { createClient } from "#protocol";
import { describeWith, findProgram } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { eventually } from "./browser.ts";
import { ALL_PASS } from "./workbench-page.ts";

const FIREFOX = ["firefox-esr", "firefox"];
const PA1 = { assignment: "pa1" };

/** This kernel is right once its last character is changed to 0. */
const KERNEL = `import { GetCurProc, RestoreContext, SaveContext } from "umix/kernel";
let from = 0;
export function MySwitchContext(p: number): number {
  let isFirst = true;
  from = GetCurProc();
  SaveContext(from);
  if (isFirst) {
    isFirst = false;
    RestoreContext(p);
  }
  return from + offset;
}
const offset = 1`;

describeWith(FIREFOX, "the workbench in Firefox", () => {
  it("opens a student's draft, fails it, passes it once it is mended, and saves it", async () => {
    const server = await startServer({ workers: 0 });
    onTestFinished(() => server.stop());
    const roster = { name: "roster.csv", bytes: Buffer.from("login\nada\n") };
    await server.admin.importRoster({ file: roster });
    const { tokens } = await server.admin.issueTokens();
    const ada = createClient({ url: server.url, token: tokens[0].token });
    const body = { text: KERNEL, baseRevision: null };
    await ada.saveDraft({ params: { ...PA1, name: "mykernel1.ts" }, body });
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

    const editor = await page.waitForSelector(">>> .cm-content");
    const verdict = () =>
      eventually(() => page.$eval("[data-verdict]", (bar) => bar.innerText.replace(/\s+/g, " ")));
    await verdict().toMatch(/passes (\d+) of (?!\1 )\d+ tests/);

    await editor.focus();
    await page.keyboard.down("Control");
    await page.keyboard.press("End");
    await page.keyboard.up("Control");
    await page.keyboard.press("Backspace");
    await page.keyboard.type("0");
    await verdict().toMatch(ALL_PASS);
    await eventually(async () => (await ada.listDrafts({ params: PA1 })).drafts[0].text).toBe(
      KERNEL.replace(/1$/, "0"),
    );
    expect(errors).toEqual([]);
  });
});
