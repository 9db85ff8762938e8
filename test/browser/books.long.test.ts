/** The grade book of a large class, its exports, a regrade's pages, and slips in what staff type. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { readGraderFolder } from "#engine";
import { openOffice } from "../staff/office.ts";
import { describeWith } from "../support/programs.ts";
import { sampleBytes } from "../support/samples.ts";
import {
  CHROMIUM,
  card,
  downloadOf,
  eventually,
  expectAccessible,
  field,
  press,
  submitDialog,
  textOf,
  useBrowser,
} from "./browser.ts";

const LONG_EMAIL = `${"averylongname".repeat(8)}@example.edu`;
const pa1 = { assignment: "pa1" };

describeWith(CHROMIUM, "the books of a class of 300", () => {
  const browser = useBrowser();
  let office, admin, page, turnIn;
  const visit = (path) => page.goto(office.server.url + path);
  const rows = () => page.getByRole("table", { name: "Grade book" }).locator("tbody tr");
  const importRoster = (text) =>
    admin.importRoster({ file: { name: "roster.csv", bytes: Buffer.from(text) } });

  // Only s001 has a grade in pa1, which is five days late, and only s002 has one in next.
  beforeAll(async () => {
    office = await openOffice();
    ({ admin } = office.server);
    const numbers = Array.from({ length: 300 }, (_, index) => String(index + 1).padStart(3, "0"));
    const lines = numbers.map((number) => `s${number},Student ${number},A0${number % 2}`);
    await importRoster(["login,name,section", ...lines].join("\n"));
    await admin.addPerson({ body: { login: "ida", role: "instructor", email: `i${LONG_EMAIL}` } });
    await admin.updatePerson({ params: { login: "s001" }, body: { email: LONG_EMAIL } });
    await admin.updateCourseSettings({ body: { lateDays: 3 } });
    const due = new Date(Date.now() - 4.5 * 86_400_000).toISOString();
    await admin.updateAssignment({ params: pa1, body: { due, latePenaltyPercent: 10 } });
    await admin.createAssignment({ body: { name: "next", title: "The next one" } });
    const file = {
      name: "mykernel1.ts",
      bytes: sampleBytes("pa1/correct/local-flag.ts"),
    };
    turnIn = await admin.turnInForStudent({ params: { ...pa1, login: "s001" }, file });
    const params = { assignment: "next", login: "s002" };
    await admin.setOverride({ params, body: { score: 150, comment: "A slip" } });
    const isGraded = async () => (await admin.getOverview({ params: pa1 })).counts.pending === 0;
    await vi.waitUntil(isGraded, { timeout: 100_000, interval: 200 });
    for (const assignment of ["pa1", "next"]) {
      await admin.publishGrades({ params: { assignment }, body: { force: true } });
    }
    page = await browser.openAs(office.server, "ida");
  });
  afterAll(() => office?.server.stop());

  it("searches, filters and sorts, marks lateness, and keeps its place after Back", async () => {
    await visit("/grade-book");
    await textOf(rows().first()).toContain("80 5 days late, −20% 3 late days used");
    await press(page, "Total");
    await press(page, "Total");
    await textOf(rows().first()).toContain("Student 002");
    await press(page, "Next");
    await textOf(rows().first()).toContain("Student 101");
    await rows().first().getByRole("link").first().click();
    await page.getByRole("heading", { name: "Student 101" }).waitFor();
    await page.goBack();
    await textOf(rows().first()).toContain("Student 101");

    await field(page, "Status in any assignment").selectOption("Late");
    await eventually(() => rows().count()).toBe(1);
    await expectAccessible(page);
    await press(page, "Clear filters");
    await page.getByRole("searchbox").fill("29 stud");
    await page.getByText("13 of 300 students").waitFor();
  });

  it("exports for Excel, and for Canvas in several files with its long warnings folded", async () => {
    await visit("/grade-book");
    async function exportAs(format) {
      await press(page, "Export");
      await field(page, "Format").selectOption(format);
      return downloadOf(page, () => press(page, "Download"));
    }
    expect((await exportAs("excel")).bytes.toString()).toMatch(/^\ufefflogin,/);

    const saved = [];
    page.on("download", (download) => saved.push(download.suggestedFilename()));
    await exportAs("canvas");
    await eventually(() => saved).toEqual(["grades-canvas.csv", "grades-canvas-part2.csv"]);
    const notice = page.locator(".notice", { hasText: "The export is split into 2 files" });
    await textOf(notice).toContain("s002 (150)");
    expect(await notice.innerText()).not.toContain("s300");
    await notice.getByRole("button", { name: "Show all" }).first().click();
    await textOf(notice).toContain("s300");
  });

  it("the command writes each file for Canvas, and says when it can print only the first", async () => {
    const { attempt, folder } = office;
    writeFileSync(join(folder, "out-part3.csv"), "");
    const written = await attempt("course export --format canvas --output out.csv");
    expect(written.status).toBe(0);
    expect(readFileSync(join(folder, "out.csv"), "utf8")).toMatch(/\ns001,.*,80\n$/);
    expect(readFileSync(join(folder, "out-part2.csv"), "utf8")).toMatch(/\ns002,.*,150\n$/);
    expect(written.stderr).toContain("out-part3.csv seems to be left from an earlier export");

    const printed = await attempt("course export --format canvas");
    expect(printed).toMatchObject({ status: 0, stdout: expect.stringMatching(/\ns001,.*,80\n$/) });
    expect(printed.stderr).toContain("Add --output FILE");
  });

  it("a regrade shows its causes and full marks, and offers no undone or foreign grader", async () => {
    const files = await readGraderFolder("graders/pa1");
    const manifest = { ...JSON.parse(files["grader.json"]), efficiencyPoints: 20 };
    await admin.publishGrader({
      body: { files: { ...files, "grader.json": JSON.stringify(manifest) } },
    });
    const { id, fromVersion } = await admin.startRegrade({
      params: pa1,
      body: { logins: ["s001"] },
    });
    await office.untilGraded();
    await admin.applyRegrade({ params: { id } });
    await visit(`/assignments/next/regrades/${id}`);
    await page.waitForURL(`**/assignments/pa1/regrades/${id}`);
    await textOf(page.getByRole("table", { name: "Changes", exact: true })).toMatch(
      /Before \(out of 100\) After \(out of 110\) .* 80 88 \+8 Efficiency points \+10 The late penalty −2/,
    );
    await visit("/assignments/pa1/students/s001");
    await textOf(card(page, "Grade")).toContain("88 / 110");

    await admin.undoRegrade({ params: { id } });
    await visit("/assignments/pa1/regrades");
    await press(page, "Start a regrade");
    const select = field(page, "Grader version");
    expect(await select.inputValue()).toBe(fromVersion);
    expect((await select.locator("option").allInnerTexts()).join()).not.toMatch(/pa[234]\b/);
  });

  it("refuses an email that is no address, and searches the audit log by part of a name", async () => {
    await visit("/people");
    await submitDialog(page, "Add a person", { Login: "zed", Name: "Zed", Email: "nope" });
    await textOf(page.getByRole("alert")).toContain('"nope" is not an email address.');

    await visit("/audit");
    await page.getByRole("searchbox").fill("dent 002");
    const changes = page.getByRole("table", { name: "Changes", exact: true });
    await textOf(changes).not.toContain("s001");
    await textOf(changes).toContain("s002, next");
  });

  it("moves a turn-in that is opened under another assignment to its own address", async () => {
    await visit(`/assignments/next/submissions/${turnIn.id}`);
    await page.waitForURL(`**/assignments/pa1/submissions/${turnIn.id}`);
    await page.getByRole("heading", { name: "Turn-in #1" }).waitFor();
  });

  it("says what a roster's update is when only Canvas's ids change", async () => {
    await visit("/people/import");
    const csv = 'Student,ID,SIS User ID,SIS Login ID,Section\n"003, Student",77,,s003,A01\n';
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "canvas.csv", mimeType: "text/csv", buffer: Buffer.from(csv) });
    await press(page, "Preview");
    await textOf(card(page, "Changes")).toContain("Only Canvas ids or excusals change");
  });

  it("fits a long email and the grade book on a phone", async () => {
    await page.setViewportSize({ width: 375, height: 800 });
    for (const path of ["/account", "/assignments/pa1/students/s001", "/grade-book"]) {
      await visit(path);
      await page
        .getByText(path === "/grade-book" ? "Student 001" : LONG_EMAIL)
        .first()
        .waitFor();
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
    }
    await visit("/people?q=s001");
    await press(page, "Manage Student 001");
    const dialog = page.getByRole("dialog");
    await dialog.getByText(LONG_EMAIL).waitFor();
    expect(await dialog.evaluate((one) => one.scrollWidth - one.clientWidth)).toBe(0);
  });
});
