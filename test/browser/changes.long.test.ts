import { afterAll, beforeAll, expect, it } from "vitest";
import { scoresOfAna, setUpLateTwice } from "../support/late-twice.ts";
import { describeWith } from "../support/programs.ts";
import { startServer, type TestServer } from "../support/server.ts";
import {
  card,
  CHROMIUM,
  eventually,
  expectAccessible,
  field,
  goAhead,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";

const params = { assignment: "pa1", login: "ana" };

describeWith(CHROMIUM, "a change on a page", () => {
  const browser = useBrowser();
  let server: TestServer;
  let page;

  beforeAll(async () => {
    server = await startServer({ workers: 1 });
    await setUpLateTwice(server.admin);
    page = await browser.openAs(server, "admin");
  });
  afterAll(() => server?.stop());

  it("shows the grades that it would move, and waits for a yes", async () => {
    await page.goto(`${server.url}/assignments/pa1/students/ana`);
    await submitDialog(page, "Override", { Grade: "95", Comment: "Agreed." });
    const question = page.getByRole("dialog", { name: "Make this change?" });
    await textOf(question).toMatch(/ana next 70 → 100.*ana pa1 100 → 95/);
    await expectAccessible(page);
    await press(question, "Cancel");
    expect(await scoresOfAna(server.admin)).toEqual([100, 70]);

    await press(page, "Save");
    await goAhead(page, "1 published grade of next would move.");
    await textOf(page.locator(".toasts")).toContain(
      "The grade of ana in next went from 70 to 100.",
    );
    await page.goto(`${server.url}/audit`);
    await textOf(page.getByRole("table", { name: "Grades that move" }).first()).toContain(
      "ana next 70 → 100",
    );
    await expectAccessible(page);
  });

  it("tells the second of two who override one grade, though the page has updated itself", async () => {
    await page.goto(`${server.url}/assignments/pa1/students/ana`);
    await press(page, "Override");
    await field(page, "Grade").and(page.locator("input")).fill("99");
    await server.admin.setOverride({ params, body: { score: 97, comment: "A colleague's." } });
    await textOf(page.locator("main")).toContain("A colleague's.");
    await press(page, "Save");
    const question = page.getByRole("dialog", { name: "Replace their change?" });
    await textOf(question).toContain("The score is now 97.");
    await browser.expectFailedRequest(/409/);
    expect(await scoresOfAna(server.admin)).toEqual([97, 100]);
    await press(question, "Replace it");
    await eventually(() => scoresOfAna(server.admin)).toEqual([99, 100]);
  });

  it("keeps an edit of a setting that a colleague changes too, and tells of theirs", async () => {
    await page.goto(`${server.url}/assignments/pa1/settings`);
    await field(page, "Grace, in minutes").fill("15");
    await server.admin.updateAssignment({ params, body: { graceMinutes: 5, title: "Renamed" } });
    await eventually(() => field(page, "Title").inputValue()).toBe("Renamed");
    await press(card(page, "Deadline and policy"), "Save");
    await textOf(page.getByRole("dialog")).toContain("is now 5.");
    await browser.expectFailedRequest(/409/);
    await press(page, "Replace it");
    await eventually(() => server.admin.getAssignment({ params })).toMatchObject({
      graceMinutes: 15,
      title: "Renamed",
    });
  });
});
