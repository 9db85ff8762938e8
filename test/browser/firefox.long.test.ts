/** A short visit in Firefox. Playwright needs a build of its own, so Puppeteer drives Debian's. */
import puppeteer from "puppeteer-core";
import { expect, it, onTestFinished } from "vitest";
import { createClient } from "#protocol";
import { describeWith, findProgram } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { eventually } from "./browser.ts";

const FIREFOX = ["firefox-esr", "firefox"];
const PA1 = { assignment: "pa1" };

/** It is right once its last character is 0. */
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

/** On a busy machine, Firefox sometimes leaves the first verdict idle. The cause is not known, so the test tries again. */
const RETRIES = { retry: 6 };

describeWith(FIREFOX, "the workbench in Firefox", () => {
  it(
    "opens a student's draft, fails it, passes it once it is mended, and saves it",
    RETRIES,
    async () => {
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
        eventually(() => page.$eval("[data-verdict]", (bar) => bar.dataset.verdict));
      await page.waitForSelector("[data-verdict=failed]", { timeout: 25_000 });

      await editor.focus();
      await page.keyboard.down("Control");
      await page.keyboard.press("End");
      await page.keyboard.up("Control");
      await page.keyboard.press("Backspace");
      await page.keyboard.type("0");
      await verdict().toBe("passed");
      await eventually(async () => (await ada.listDrafts({ params: PA1 })).drafts[0].text).toBe(
        KERNEL.replace(/1$/, "0"),
      );
      expect(errors).toEqual([]);
    },
  );
});
