import { dirname } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { fileOf, pa1, RIGHT, startCourse } from "../../apps/api/test/course.ts";
import { describeWith } from "../support/programs.ts";
import { samplePath } from "../support/samples.ts";
import {
  card,
  CHROMIUM,
  eventually,
  expectAccessible,
  field,
  follow,
  goToAssignment,
  goToTab,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";

const SECTIONS = { ana: "A01", ben: "A01", cy: "A00, B02" };
const DUE = "2027-01-09 22:00";
const EXTENDED = "2027-01-20 22:00";

// The server is in this process, where the one kernel is graded only once.
describeWith(CHROMIUM, "a syllabus on the dashboard", () => {
  const { openAs } = useBrowser();
  let course;
  let admin;

  beforeAll(async () => {
    course = await startCourse();
    admin = course.admin;
    await admin.addPerson({ body: { login: "tam", role: "ta" } });
    for (const [login, section] of Object.entries(SECTIONS)) {
      await admin.addPerson({ body: { login, role: "student", section } });
    }
  });

  /** Each test has an assignment of its own, in which every student has earned 100. */
  async function addAssignment(assignment) {
    await admin.createAssignment({ body: { name: assignment, due: DUE } });
    for (const login of Object.keys(SECTIONS)) {
      const request = { params: { assignment, login }, query: { receivedAt: DUE } };
      await admin.turnInForStudent({ ...request, file: fileOf(RIGHT) });
    }
    await course.work();
    return { assignment };
  }

  const addStyle = (params) =>
    admin.setItem({ params: { ...params, item: "style" }, body: { points: 5 } });

  async function openAt(login, { assignment }, path) {
    const page = await openAs(course, login);
    await page.goto(`${course.url}/assignments/${assignment}/${path}`);
    return page;
  }

  it("lets an instructor set a weight and add an item", async () => {
    const page = await openAt("admin", pa1, "settings");
    await field(page, "Weight").fill("2.5");
    await press(page, "Save");
    await submitDialog(page, "New item", { Item: "style", Points: "5" });
    await eventually(() => admin.getAssignment({ params: pa1 })).toMatchObject({
      weight: 2.5,
      maxScore: 105,
    });
    await expectAccessible(page);
    await page.close();
  });

  it("lets a TA mark the class by keyboard", async () => {
    const params = await addAssignment("marked");
    await addStyle(params);
    const page = await openAt("tam", params, "students");
    await follow(page, "Mark by hand (3 turn-ins left)");
    const points = field(page, "Points for style (out of 5)");
    async function untilAt(login) {
      await page.getByRole("link", { name: login, exact: true }).waitFor();
      await page.getByText(/^\d of \d$/).waitFor();
      await points.waitFor();
    }
    // Ana's mark is held up on its way, so j is pressed before the server has answered.
    const { promise: mayGoOn, resolve: goOn } = Promise.withResolvers();
    await page.route("**/ana/marks?*", (route) => mayGoOn.then(() => route.continue()));
    await untilAt("ana");
    await page.keyboard.type("m4\n");
    await page.locator("input:focus").waitFor({ state: "detached" });
    await page.keyboard.press("j");
    await untilAt("ben");
    goOn();
    await page.getByText("ana has a grade of 104 in marked.").waitFor();
    expect(await points.inputValue()).toBe("");
    await page.keyboard.type("m2.5\n");
    await textOf(card(page, "Marked by hand")).toContain("the grade is 102.5 of 105");
    await page.keyboard.press("k");
    await untilAt("ana");
    await eventually(() => points.inputValue()).toBe("4");
    await expectAccessible(page);
    await page.close();
  });

  it("lets a TA extend a section or a pasted list, and excuse a student", async () => {
    const params = await addAssignment("extended");
    const page = await openAt("tam", params, "students?section=B02");
    await submitDialog(page, "Grant these students extensions", { Due: EXTENDED });
    await page.getByText("The extension for extended was saved for 1 student.").waitFor();
    await press(page, "Clear filters");
    await submitDialog(page, "Grant extensions", { Logins: "ana,\nBen ", Due: EXTENDED });
    await page.getByText("The extension for extended was saved for 2 students.").waitFor();
    await page.getByRole("link", { name: "ben", exact: true }).click();
    await submitDialog(page, "Excuse", { Comment: "Ill." });
    await textOf(card(page, "Grade")).toContain("Excused");
    await expectAccessible(page);
    await page.close();
  });

  it("publishes to those who are done, and shows them their marks", async () => {
    const params = await addAssignment("published");
    await addStyle(params);
    const marks = [{ item: "style", points: 4 }];
    await admin.setMarks({ params: { ...params, login: "ana" }, body: { marks } });
    await admin.setExtension({ params: { ...params, login: "cy" }, body: { due: EXTENDED } });
    const page = await openAt("admin", params, "grades");
    await press(page, "Publish grades");
    await page.getByRole("checkbox", { name: /Do not publish yet for 1 student/ }).check();
    await press(page.getByRole("dialog"), "Publish");
    await textOf(page.getByRole("group", { name: "Withheld" })).toContain("cy");
    await goToTab(page, "Grade book");
    const { percent } = (await admin.getGradeBook()).students[0];
    await textOf(page.getByRole("row", { name: /^ana/ }).getByRole("cell").last()).toBe(
      `${percent}`,
    );
    await page.close();

    const ana = await openAs(course, "ana");
    await goToAssignment(ana, "published");
    await textOf(card(ana, "Your grade")).toMatch(/104 \/ 105.*Staff gave 4 of 5 points for style/);
    const cy = await openAs(course, "cy");
    await goToAssignment(cy, "published");
    expect(await card(cy, "Your grade").count()).toBe(0);
    await Promise.all([ana.close(), cy.close()]);
  });

  it("compares the turn-ins with known solutions that a TA stores", async () => {
    const page = await openAt("tam", await addAssignment("compared"), "similarity");
    await press(page, "Store solutions");
    await field(page, "Or a folder").setInputFiles(
      dirname(samplePath("pa1/correct/local-flag.ts")),
    );
    await press(page, "Store");
    await page.getByText(/known solutions are stored/).waitFor();
    await press(page, "Compare");
    await field(page, "Pair").selectOption({ label: "100%: ana and local-flag.ts" });
    await textOf(card(page, "local-flag.ts")).toContain("a known solution");
    await page.close();
  });
});
