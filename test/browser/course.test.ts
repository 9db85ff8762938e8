/** Each step of a course, from the roster to the export, done in the dashboard. */
import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { describeWith } from "../support/programs.ts";
import { sampleBytes, samplePath } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import {
  CHROMIUM,
  card,
  downloadOf,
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

const pa1 = { assignment: "pa1" };

const rowsOf = (csv: Buffer) => parse<Record<string, string>>(csv, { columns: true, bom: true });

describeWith(CHROMIUM, "a course run from the dashboard", () => {
  const browser = useBrowser();
  const course = useNewCourse(browser);
  let staff: Page;

  /** Imports Ana Example, Bo Müller and Cé O'Sample, and sets a deadline in the far future. */
  async function enrolClass() {
    const file = { name: "roster.csv", bytes: sampleBytes("rosters/registrar.csv") };
    await course.admin.importRoster({ file });
    const body = { timezone: "America/Los_Angeles", due: "2077-01-17 22:00" };
    await course.admin.updateAssignment({ params: pa1, body });
  }

  /** Ana turns in two wrong kernels. Bo turns in a right one that calls a library routine. Returns Ana's last receipt. */
  async function gradeClass() {
    await enrolClass();
    await course.turnIn("aexample", "pa1/wrong/never-restores.ts");
    const receipt = await course.turnIn("aexample", "pa1/wrong/pid-in-a-local.ts");
    const file = { name: "mykernel1.ts", bytes: sampleBytes("pa1/deducted/library-routine.ts") };
    await course.admin.turnInForStudent({ params: { ...pa1, login: "bmuller" }, file });
    await course.work();
    return receipt;
  }

  const overrideAna = () =>
    course.admin.setOverride({
      params: { ...pa1, login: "aexample" },
      body: { score: 61.5, comment: "Explained it in office hours." },
    });

  async function openDashboard(tab?: string) {
    staff = await browser.openAs(course, "admin");
    if (tab !== undefined) await goToTab(staff, tab);
  }

  async function turnIn(student: Page, name: string) {
    await field(student, "Your kernel").setInputFiles({
      name: "mykernel1.ts",
      mimeType: "text/plain",
      buffer: sampleBytes(name),
    });
    await press(student, "Turn in");
  }

  async function openStudent(name: string) {
    await openDashboard("Students");
    await follow(staff.getByRole("table", { name: "Students" }), name);
    await card(staff, "Grade").waitFor();
  }

  it("signs in with a token, which the page then cannot read", async () => {
    staff = await browser.open(course.url);
    await field(staff, "Token").fill("not the token");
    await press(staff, "Sign in");
    await staff.getByRole("alert").waitFor();
    await browser.expectFailedRequest(/401/);
    await field(staff, "Token").fill(` ${course.adminToken} `);
    await press(staff, "Sign in");
    await staff.getByText("The course has no students yet").waitFor();
    expect(await staff.evaluate("[document.cookie, JSON.stringify(localStorage)].join()")).toBe(
      ",{}",
    );
  });

  it("previews a roster, imports it and issues tokens", async () => {
    await openDashboard();
    await follow(staff, "Import a roster");
    await field(staff, "Roster").setInputFiles(samplePath("rosters/registrar.csv"));
    await press(staff, "Preview");
    await textOf(card(staff, "Changes")).toContain("Add bmuller Bo Müller");
    expect((await course.admin.listPeople()).people).toHaveLength(1);
    await expectAccessible(staff);

    await staff.getByRole("button", { name: /^Make \d+ changes$/ }).click();
    await staff.getByRole("table", { name: "People" }).waitFor();
    const tokens = rowsOf(
      (await downloadOf(staff, () => submitDialog(staff, "Issue tokens"))).bytes,
    );
    expect(tokens.map(({ login }) => login)).toContain("bmuller");
    await press(staff, "Done");
  });

  it("refuses a deadline that does not exist, and keeps what was typed", async () => {
    await enrolClass();
    await openDashboard("Settings");
    await field(staff, "Due").fill("2077-03-14 02:30");
    await press(staff, "Save");
    await textOf(staff.getByRole("alert")).toContain("does not exist in America/Los_Angeles");
    await browser.expectFailedRequest(/400/);
    await field(staff, "Due").fill("2077-01-18 22:00");
    await press(staff, "Save");
    await staff.getByText("The settings were saved.").waitFor();
    await goToTab(staff, "Overview");
    await staff.getByText("No turn-ins yet").waitFor();
  });

  it("shows a student the deadline in both zones, and takes their turn-ins", async () => {
    await enrolClass();
    const { token } = await course.admin.rotateToken({ params: { login: "aexample" } });
    const student = await browser.open(course.url, { timezoneId: "Asia/Tokyo" });
    await field(student, "Token").fill(token);
    await press(student, "Sign in");
    await textOf(student.getByRole("list", { name: "Assignments" })).toContain("Not turned in");
    await goToAssignment(student);
    await textOf(card(student, "Deadline")).toMatch(
      /Jan 18, 2077, 15:00:00 GMT\+9 your time .*Jan 17, 2077, 22:00:00 PST course time/,
    );

    await turnIn(student, "pa1/wrong/never-restores.ts");
    await student.getByText("Received as turn-in #1").waitFor();
    await turnIn(student, "pa1/wrong/pid-in-a-local.ts");
    await student.getByText("Received as turn-in #2").waitFor();
    await course.work();
    await textOf(card(student, "History")).toMatch(/#2 .* Graded 2 of 6 .*#1/);
    const saved = await downloadOf(student, () =>
      student.getByRole("button", { name: "Receipt" }).first().click(),
    );
    const verdict = await course.admin.verifyReceipt({ body: JSON.parse(saved.bytes.toString()) });
    expect(verdict).toMatchObject({ valid: true, stored: true });
    await expectAccessible(student);
  });

  it("shows a student only the public tests before grades are published", async () => {
    await enrolClass();
    const student = await browser.openAs(course, "aexample");
    await goToAssignment(student);
    await turnIn(student, "pa1/wrong/pid-in-a-local.ts");
    await student.getByText("Received as turn-in #1").waitFor();
    await course.work();
    await follow(student, "See its results");
    await textOf(card(student, "Public tests")).toMatch(/Expected .* Actual /);
    expect(await student.locator("main").innerText()).not.toMatch(/Recording|Keeps the pid|\/ 100/);
    await expectAccessible(student);
  });

  it("updates the overview by itself, and leads from a diagnosis to its students", async () => {
    await enrolClass();
    await openDashboard();
    await staff.getByText("No turn-ins yet").waitFor();
    await course.turnIn("aexample", "pa1/wrong/never-restores.ts");
    await course.turnIn("aexample", "pa1/wrong/pid-in-a-local.ts");
    await course.work();
    await textOf(card(staff, "What went wrong")).toContain("1 Keeps the pid in a local variable");
    await expectAccessible(staff);
    await follow(staff, /Keeps the pid in a local variable/);
    await textOf(staff.locator("tbody")).toMatch(
      /^Ana Example .*Keeps the pid in a local variable 2 [^A]*$/,
    );
    expect(staff.url()).toContain("?diagnosis=pid-in-a-local");
  });

  it("steps through the recording by keyboard, with the kernel's line and locals", async () => {
    await gradeClass();
    await openDashboard("Students");
    await follow(staff, "Keeps the pid in a local variable");
    const viewer = card(staff, "Recording");
    const step = viewer.getByRole("status");
    const line = viewer.locator(".line[aria-current]");
    await textOf(step).toMatch(/differs from the expected run: .* returns 2\./);
    await textOf(line).toContain("return from");
    await expectAccessible(staff);

    await staff.keyboard.press("S");
    await textOf(step).toContain("returns a second time");
    await textOf(line).toContain("SaveContext(from)");
    await textOf(viewer.getByRole("group", { name: "Variables" })).toMatch(/resumed true from 1/);
    await staff.keyboard.press("d");
    await textOf(step).toContain("differs from the expected run");

    const program = await downloadOf(staff, () =>
      press(card(staff, "Smallest failing program"), "Download"),
    );
    expect(program.bytes.toString()).toContain("export function Main");
    const original = await downloadOf(staff, () => press(staff, "Original file"));
    expect(original.bytes).toEqual(sampleBytes("pa1/wrong/pid-in-a-local.ts"));
  });

  it("compares two turn-ins, pins one, and overrides the grade", async () => {
    await gradeClass();
    await openStudent("Ana Example");
    await textOf(card(staff, "Changes")).toMatch(/\+ .*const from = GetCurProc/);
    await expectAccessible(staff);
    await press(staff.getByRole("row", { name: /#1/ }), "Pin");
    await press(staff.getByRole("dialog"), "Pin");
    await goAhead(staff, "1 grade would fall.");
    await textOf(staff.getByRole("row", { name: /#1/ })).toContain("Counts");
    await press(staff, "Unpin");
    await textOf(staff.getByRole("row", { name: /#2/ })).toContain("Counts");

    await submitDialog(staff, "Override", {
      Grade: "61.5",
      Comment: "Explained it in office hours.",
    });
    await textOf(card(staff, "Grade")).toMatch(/61\.5 \/ 100 .*Overridden/);
  });

  it("checks a receipt that was pasted from an email, and notices a changed one", async () => {
    const { id, login, assignment, receivedAt, sha256, signature } = await gradeClass();
    const receipt = JSON.stringify(
      { id, login, assignment, receivedAt, sha256, signature },
      null,
      2,
    );
    await openDashboard("Grades");
    await field(staff, "Receipt").fill(`I did turn it in!\n${receipt.replace(/^/gm, "> ")}`);
    await press(staff, "Check");
    await staff.getByText("The receipt is genuine").waitFor();
    await field(staff, "Receipt").fill(
      receipt.replace(/"receivedAt": "\d{4}/, '"receivedAt": "2001'),
    );
    await press(staff, "Check");
    await staff.getByText("This receipt is not valid").waitFor();
  });

  it("imports a folder of turn-ins, and names the file that is nobody's", async () => {
    await enrolClass();
    await openDashboard("Grades");
    const folder = temporaryFolder();
    mkdirSync(join(folder, "bmuller"));
    writeFileSync(
      join(folder, "bmuller", "mykernel1.ts"),
      sampleBytes("pa1/deducted/library-routine.ts"),
    );
    writeFileSync(join(folder, "stranger.ts"), sampleBytes("pa1/correct/local-flag.ts"));
    await field(staff, "Or a folder of turn-ins").setInputFiles(folder);
    await press(staff, "Match to students");
    await textOf(card(staff, "Import turn-ins")).toContain("stranger.ts Cannot be imported.");
    await press(staff, "Import 1 file");
    await staff.getByText("1 file was imported").waitFor();
  });

  it("goes to the next student by key, and extends their deadline", async () => {
    await gradeClass();
    await openStudent("Ana Example");
    await staff.getByText(/^1 of \d+$/).waitFor();
    await staff.keyboard.press("j");
    await textOf(staff.getByRole("heading", { level: 1 })).toBe("Bo Müller");
    await submitDialog(staff, "Extend", { Due: "2077-01-20 09:00" });
    await textOf(card(staff, "Adjustments")).toContain("Jan 20, 2077, 09:00:00 PST");
    await textOf(card(staff, "Grade")).toContain("90 / 100");
  });

  it("publishes a grader, and previews, applies and undoes a regrade", async () => {
    await gradeClass();
    const folder = temporaryFolder();
    cpSync("graders/pa1", folder, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(folder, "grader.json"), "utf8"));
    manifest.rules.deductions["library-routine"] = 4;
    writeFileSync(join(folder, "grader.json"), `\ufeff${JSON.stringify(manifest)}`, "utf16le");
    await openDashboard("Graders");
    await press(staff, "Publish a version");
    await field(staff, "The grader's folder").setInputFiles(folder);
    await press(staff, "Check and publish");
    await textOf(staff.locator(".toasts")).toContain("is stored");

    const gradeOfBo = async () =>
      (await course.admin.getStanding({ params: { assignment: "pa1", login: "bmuller" } })).grade
        ?.score;
    await goToTab(staff, "Regrades");
    await submitDialog(staff, "Start a regrade");
    await staff.waitForURL(/regrades\/\d+/);
    await course.work();
    await textOf(card(staff, "Grades that this regrade would change")).toContain(
      "Bo Müller 90 96 +6 library-routine deduction 10 → 4",
    );
    expect(await gradeOfBo()).toBe(90);
    await submitDialog(staff, "Apply");
    await eventually(gradeOfBo).toBe(96);
    await submitDialog(staff, "Undo");
    await goAhead(staff, "1 grade would fall.");
    await eventually(gradeOfBo).toBe(90);
  });

  it("shows a finding on its line, and waives it", async () => {
    await gradeClass();
    await openStudent("Bo Müller");
    await follow(staff, "Open the report");
    await textOf(staff.locator(".line-note").first()).toContain("−10 points");
    await submitDialog(staff, "Waive", { Comment: "The lecture used it too." });
    await textOf(staff.locator(".headline-score")).toBe("100 / 100");
  });

  it("publishes before the deadline only when told twice, and exports", async () => {
    await gradeClass();
    await overrideAna();
    await openDashboard("Grades");
    await submitDialog(staff, "Publish grades");
    await field(staff, "Publish anyway").check();
    await browser.expectFailedRequest(/409/);
    await press(staff, "Publish");
    await staff.getByText("The grades are published.").waitFor();

    const grades = rowsOf((await downloadOf(staff, () => submitDialog(staff, "Export CSV"))).bytes);
    expect(Object.fromEntries(grades.map(({ login, score }) => [login, score]))).toMatchObject({
      aexample: "61.5",
      bmuller: "90",
      cosample: "",
    });
    await downloadOf(staff, () => submitDialog(staff, "Export for Canvas"));
    await textOf(staff.getByRole("alert")).toContain("Canvas's ids are not known");
    const archive = await downloadOf(staff, () => press(staff, "Download archive"));
    expect(Object.keys(unzipSync(archive.bytes))).toContain("bmuller/mykernel1.ts");
  });

  it("shows a student their published grade and the whole report", async () => {
    await gradeClass();
    await overrideAna();
    await course.admin.publishGrades({ params: pa1, body: { force: true } });
    const student = await browser.openAs(course, "aexample");
    await student.getByRole("link", { name: "New grade" }).waitFor();
    await expectAccessible(student);
    await Promise.all([student.waitForResponse("**/seen-news"), follow(student, "New grade")]);
    await follow(student, "Your assignments");
    await textOf(student.getByRole("list", { name: "Assignments" })).toMatch(/^(?!.*New).*Graded/);
    await goToAssignment(student);
    await textOf(card(student, "Your grade")).toMatch(
      /61\.5 \/ 100 .*Explained it in office hours/,
    );
    await follow(student, "Open the report");
    await card(student, "Recording").waitFor();
    expect(await student.getByRole("button", { name: "Next student" }).count()).toBe(0);
  });

  it("shows a change in the audit log, with who made it", async () => {
    await enrolClass();
    await overrideAna();
    await openDashboard("Audit log");
    await textOf(staff.getByRole("row", { name: /override\.set/ })).toMatch(
      /admin .*aexample.* score 61\.5/,
    );
  });

  it("signs a student out when their token is revoked", async () => {
    await enrolClass();
    await course.admin.issueTokens();
    const student = await browser.openAs(course, "aexample");
    // An open page follows the course, and Chromium would log a refusal only if it asked just then.
    const address = student.url();
    await student.goto("about:blank");
    await openDashboard("People");
    await press(staff, "Manage Ana Example");
    await submitDialog(staff, "Revoke all access");
    await textOf(staff.getByRole("dialog", { name: "Ana Example", exact: true })).toContain(
      "Has none",
    );
    await student.goto(address);
    await field(student, "Token").waitFor();
  });

  it("erases a person only after deactivating them and typing their login", async () => {
    await gradeClass();
    await openDashboard("People");
    await press(staff, "Manage Ana Example");
    await submitDialog(staff, "Deactivate");
    await submitDialog(staff, "Erase", { "Type aexample to confirm": "aexample" });
    await staff.getByRole("row", { name: /Ana Example/ }).waitFor({ state: "detached" });
    expect((await course.admin.listPeople()).people.map(({ login }) => login)).not.toContain(
      "aexample",
    );
  });

  it("signs out, and leaves no cookie", async () => {
    await openDashboard();
    await follow(staff, /^Account/);
    await press(staff, "Sign out");
    await field(staff, "Token").waitFor();
    await eventually(() => staff.context().cookies()).toEqual([]);
  });
});
