import { beforeEach, expect, it } from "vitest";
import { describeWith } from "../support/programs.ts";
import { samplePath } from "../support/samples.ts";
import {
  CHROMIUM,
  card,
  eventually,
  expectAccessible,
  field,
  follow,
  goAhead,
  goToAssignment,
  goToTab,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";
import { useNewCourse } from "./new-course.ts";

const params = { assignment: "pa1" };
const RIGHT = "pa1/correct/local-flag.ts";
const ana = { ...params, login: "ana" };

describeWith(CHROMIUM, "a tired instructor", () => {
  const browser = useBrowser();
  const course = useNewCourse(browser);

  beforeEach(async () => {
    await course.admin.addPerson({ body: { login: "ana", name: "Ana", role: "student" } });
  });

  it("still sees the tokens after pressing twice, however soon the server answers", async () => {
    const page = await browser.openAs(course, "admin");
    let requests = 0;
    page.on("request", (request) => request.url().endsWith("/roster/tokens") && requests++);
    await goToTab(page, "People");
    await press(page, "Issue tokens");
    await page.evaluate(
      `for (const _ of [1, 2]) document.querySelector("dialog form").requestSubmit()`,
    );
    await textOf(page.getByRole("dialog")).toContain("1 token is in tokens.csv");
    expect(requests).toBe(1);

    await page.getByRole("button", { name: "Done" }).hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    expect(await page.getByRole("dialog").count()).toBe(1);
  });

  it("is not shown the refusal of one file beside the next", async () => {
    const page = await browser.openAs(course, "admin");
    await goToTab(page, "People");
    await follow(page, "Import a roster");
    await field(page, "Roster").setInputFiles(samplePath(RIGHT));
    await press(page, "Preview");
    await page.getByRole("alert").waitFor();
    await browser.expectFailedRequest(/400/);
    await field(page, "Roster").setInputFiles(samplePath("rosters/plain.csv"));
    await page.getByRole("alert").waitFor({ state: "detached" });
  });

  it("is told of a deadline in a year gone by, and in UTC", async () => {
    const page = await browser.openAs(course, "admin", { timezoneId: "America/Los_Angeles" });
    await goToTab(page, "Settings");
    await field(page, "Due").fill("2020-01-17 22:00");
    await press(page, "Save");
    await page.getByText(/deadline has passed[^]*zone is UTC/).waitFor();
    await textOf(card(page, "Deadline and policy")).toContain("14:00:00 PST");
    await expectAccessible(page);
    await field(page, "Time zone").fill("America/Los_Angeles");
    await press(page, "Save");
    await textOf(page.locator("body")).not.toContain("zone is UTC");
  });

  it("keeps an edit while a colleague changes another setting, and saves both", async () => {
    const page = await browser.openAs(course, "admin");
    await goToTab(page, "Settings");
    await field(page, "Grace, in minutes").fill("15");
    await course.admin.updateAssignment({ params, body: { title: "Renamed" } });
    await eventually(() => field(page, "Title").inputValue()).toBe("Renamed");
    await press(page, "Save");
    await page.getByText("The settings were saved.").waitFor();
    expect(await course.admin.getAssignment({ params })).toMatchObject({
      title: "Renamed",
      graceMinutes: 15,
    });
  });

  it("is asked before leaving settings that are not saved", async () => {
    const page = await browser.openAs(course, "admin");
    await goToTab(page, "Settings");
    await field(page, "Grace, in minutes").fill("45");
    await goToTab(page, "People");
    await expectAccessible(page);
    await press(page, "Keep editing");
    expect(await field(page, "Grace, in minutes").inputValue()).toBe("45");
    await goToTab(page, "People");
    await press(page, "Discard and leave");
    await page.getByRole("heading", { name: "People", level: 1 }).waitFor();
  });

  it("must confirm an override above full marks, and stays warned of it", async () => {
    const page = await browser.openAs(course, "admin");
    await page.goto(`${course.url}/assignments/pa1/students/ana`);
    await submitDialog(page, "Override", { Grade: "850", Comment: "Meant 85." });
    await page.getByRole("button", { name: "Go ahead" }).waitFor();
    expect((await course.admin.getStanding({ params: ana })).grade?.score).toBeNull();
    await goAhead(page, "850 is more than the maximum score");
    await textOf(card(page, "Adjustments")).toContain("850");
    await textOf(page.getByRole("main")).toContain("850 is more than the maximum score");
  });

  it("withdraws a turn-in, and brings it back", async () => {
    await course.turnIn("ana", RIGHT);
    await course.work();
    const page = await browser.openAs(course, "admin");
    await page.goto(`${course.url}/assignments/pa1/students/ana`);
    await submitDialog(page, "Withdraw", { Comment: "Someone else's file" });
    await goAhead(page, "100");
    await page.getByText("Withdrawn", { exact: true }).waitFor();
    await expectAccessible(page);
    await press(page, "Restore");
    await page.getByText("Turn-in #1 was restored.").waitFor();
  });

  it("sees the table's last column beside a name of 105 letters", async () => {
    await course.admin.addPerson({ body: { login: "w", name: "W".repeat(105), role: "student" } });
    const page = await browser.openAs(course, "admin");
    await goToTab(page, "Students");
    await page.getByText("WWW").waitFor();
    const overflow = (table) => table.scrollWidth - table.clientWidth;
    expect(await page.locator(".table").evaluate(overflow)).toBe(0);
  });

  it("publishes while a student has a turn-in's page open, which then shows the score", async () => {
    await course.turnIn("ana", RIGHT);
    await course.work();
    const page = await browser.openAs(course, "ana");
    await goToAssignment(page);
    await page.clock.install();
    await follow(page, /^#1/);
    await page.getByText("Graded", { exact: true }).first().waitFor();
    await course.admin.publishGrades({ params, body: { force: true } });
    await page.clock.fastForward(30_000);
    await textOf(page.locator(".headline-score")).toContain("100 / 100");
  });

  it("gives an extension after publishing, and both are told that turn-ins are closed", async () => {
    await course.admin.publishGrades({ params, body: { force: true } });
    const page = await browser.openAs(course, "admin");
    await page.goto(`${course.url}/assignments/pa1/students/ana`);
    await submitDialog(page, "Extend", { Due: "2090-01-20 22:00" });
    await textOf(page.getByRole("main")).toContain("turn-ins are closed, even with an extension");
    const own = await browser.openAs(course, "ana");
    await goToAssignment(own);
    await textOf(card(own, "Deadline")).toContain("Turn-ins are closed");
    await textOf(own.getByRole("main")).not.toContain("this command or the form above");
  });
});
