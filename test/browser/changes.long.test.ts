import { beforeEach, expect, it } from "vitest";
import { scoresOfAna, setUpLateTwice } from "../support/late-twice.ts";
import { describeWith } from "../support/programs.ts";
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
import { useNewCourse } from "./new-course.ts";

const params = { assignment: "pa1", login: "ana" };

describeWith(CHROMIUM, "a change on a page", () => {
  const browser = useBrowser();
  const course = useNewCourse(browser);
  let page;

  beforeEach(async () => {
    await setUpLateTwice(course.admin, course.work);
    page = await browser.openAs(course, "admin");
  });

  it("shows the grades that it would move, and waits for a yes", async () => {
    await page.goto(`${course.url}/assignments/pa1/students/ana`);
    await submitDialog(page, "Override", { Grade: "95", Comment: "Agreed." });
    const question = page.getByRole("dialog", { name: "Make this change?" });
    await textOf(question).toMatch(/ana next 70 → 100.*ana pa1 100 → 95/);
    await expectAccessible(page);
    await press(question, "Cancel");
    expect(await scoresOfAna(course.admin)).toEqual([100, 70]);

    await press(page, "Save");
    await goAhead(page, "1 published grade of next would change.");
    await textOf(page.locator(".toasts")).toContain(
      "The grade of ana in next went from 70 to 100.",
    );
    await page.goto(`${course.url}/audit`);
    await textOf(page.getByRole("table", { name: "Grade changes" }).first()).toContain(
      "ana next 70 → 100",
    );
    await expectAccessible(page);
  });

  it("tells the second of two who override one grade, though the page has updated itself", async () => {
    await course.admin.setOverride({ params, body: { score: 95, comment: "Agreed." } });
    await page.goto(`${course.url}/assignments/pa1/students/ana`);
    await press(page, "Override");
    await field(page, "Grade").and(page.locator("input")).fill("99");
    await course.admin.setOverride({ params, body: { score: 97, comment: "A colleague's." } });
    await textOf(page.locator("main")).toContain("A colleague's.");
    await press(page, "Save");
    const question = page.getByRole("dialog", { name: "Overwrite someone else's change?" });
    await textOf(question).toContain("The score is now 97.");
    await browser.expectFailedRequest(/409/);
    expect(await scoresOfAna(course.admin)).toEqual([97, 100]);
    await press(question, "Replace it");
    await eventually(() => scoresOfAna(course.admin)).toEqual([99, 100]);
  });

  it("keeps an edit of a setting that a colleague changes too, and tells of theirs", async () => {
    await page.goto(`${course.url}/assignments/pa1/settings`);
    await field(page, "Grace, in minutes").fill("15");
    await course.admin.updateAssignment({ params, body: { graceMinutes: 5, title: "Renamed" } });
    await eventually(() => field(page, "Title").inputValue()).toBe("Renamed");
    await press(card(page, "Deadline and policy"), "Save");
    await textOf(page.getByRole("dialog")).toContain("is now 5.");
    await browser.expectFailedRequest(/409/);
    await press(page, "Replace it");
    await eventually(() => course.admin.getAssignment({ params })).toMatchObject({
      graceMinutes: 15,
      title: "Renamed",
    });
  });
});
