import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { describeWith } from "../support/programs.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import {
  card,
  CHROMIUM,
  eventually,
  expectAccessible,
  field,
  goToAssignment,
  goToTab,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";

const pa1 = { assignment: "pa1" };
const RIGHT = samplePath("pa1/correct/local-flag.ts");

describeWith(CHROMIUM, "a syllabus on the dashboard", () => {
  const { openAs } = useBrowser();
  let server;
  const gradeOf = async (login) =>
    (await server.admin.getStanding({ params: { ...pa1, login } })).grade;

  beforeAll(async () => {
    server = await startServer();
    const { admin } = server;
    await admin.addPerson({ body: { login: "tam", role: "ta" } });
    await admin.updateAssignment({ params: pa1, body: { due: "2025-10-19 22:00" } });
    const file = { name: "mykernel1.ts", bytes: readFileSync(RIGHT) };
    for (const [login, section] of Object.entries({ ana: "A01", ben: "A01", cy: "B02" })) {
      await admin.addPerson({ body: { login, role: "student", section } });
      await admin.turnInForStudent({
        params: { ...pa1, login },
        query: { receivedAt: "2025-10-19 21:00" },
        file,
      });
    }
    const isGraded = async () => (await admin.getOverview({ params: pa1 })).counts.pending === 0;
    await vi.waitUntil(isGraded, { timeout: 100_000, interval: 250 });
  });
  afterAll(() => server?.stop());

  it("lets an instructor add an item and a weight, and a TA mark the class by keyboard", async () => {
    const instructor = await openAs(server, "admin");
    await goToTab(instructor, "Settings");
    await field(instructor, "Weight").fill("2.5");
    await press(instructor, "Save");
    await submitDialog(instructor, "New item", { Item: "style", Points: "5" });
    await eventually(() => server.admin.getAssignment({ params: pa1 })).toMatchObject({
      weight: 2.5,
      maxScore: 105,
    });
    await expectAccessible(instructor);

    const ta = await openAs(server, "tam");
    await ta.goto(
      `${server.url}/assignments/pa1/submissions/${(await gradeOf("ana")).submissionId}?status=unmarked`,
    );
    for (const [login, points] of [
      ["ana", 4],
      ["ben", 2.5],
    ]) {
      await ta.getByRole("link", { name: login, exact: true }).waitFor();
      await card(ta, "Marks by hand").waitFor();
      await ta.getByText(/^\d of \d$/).waitFor();
      await ta.keyboard.press("m");
      await ta.keyboard.type(`${points}\n`);
      await ta.getByText(`${login} has ${100 + points} in pa1.`).waitFor();
      await expectAccessible(ta);
      await ta.keyboard.press("j");
    }
    await ta.getByRole("link", { name: "cy", exact: true }).waitFor();
    expect(await field(ta, "Points for style, of 5").inputValue()).toBe("");
  });

  it("lets staff extend a section, excuse a student, and publish to those who are done", async () => {
    const page = await openAs(server, "admin");
    await page.goto(`${server.url}/assignments/pa1/students?section=B02`);
    await submitDialog(page, "Give these more time", { Due: "2099-01-01 22:00" });
    await page.getByText("The extension for pa1 was saved for 1 student.").waitFor();
    await page.goto(`${server.url}/assignments/pa1/students/ben`);
    await submitDialog(page, "Excuse", { Comment: "Ill." });
    await textOf(card(page, "Grade")).toContain("Excused");
    await expectAccessible(page);

    await goToTab(page, "Grades");
    await press(page, "Publish grades");
    await page.getByRole("checkbox", { name: /Leave out 1 student/ }).check();
    await press(page.getByRole("dialog"), "Publish");
    await textOf(page.getByRole("group", { name: "Withheld" })).toContain("cy");
    await goToTab(page, "Grade book");
    await textOf(page.getByRole("row", { name: /^ana/ })).toContain("99.05");

    const ana = await openAs(server, "ana");
    await goToAssignment(ana);
    await textOf(card(ana, "Your grade")).toMatch(/104 \/ 105.*Staff gave 4 of 5 points for style/);
    const cy = await openAs(server, "cy");
    await goToAssignment(cy);
    expect(await card(cy, "Your grade").count()).toBe(0);
  });

  it("compares the turn-ins with known solutions that a TA stores", async () => {
    const page = await openAs(server, "tam");
    await goToTab(page, "Similarity");
    await press(page, "Store solutions");
    await field(page, "Or a folder").setInputFiles(samplePath("pa1/correct"));
    await press(page, "Store");
    await page.getByText(/known solutions are stored/).waitFor();
    await press(page, "Compare");
    await field(page, "Pair").selectOption({ label: "100%: ana and local-flag.ts" });
    await textOf(card(page, "local-flag.ts")).toContain("a known solution");
  });
});
