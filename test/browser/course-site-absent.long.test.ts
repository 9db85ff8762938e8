import { expect, it, onTestFinished } from "vitest";
import { describeWith } from "../support/programs.ts";
import { startServer } from "../support/server.ts";
import { CHROMIUM, expectAccessible, goToTab, textOf, useBrowser } from "./browser.ts";

describeWith(CHROMIUM, "without a public address", () => {
  const browser = useBrowser();

  it("Course site says what a course site is for, and what to set", async () => {
    const server = await startServer({ workers: 0 });
    onTestFinished(() => server.stop());
    const page = await browser.openAs(server, "admin");
    await goToTab(page, "Course site");
    await textOf(page.getByRole("main")).toMatch(/Canvas or Moodle linked.*UMIX_PUBLIC_URL=https:/);
    expect(await page.getByRole("button", { name: "Register" }).count()).toBe(0);
    await expectAccessible(page);
    await page.close();
  });
});
