/** Requests, comments, similarity, recordings and the grade book, as a student and as a TA. */
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { enrol } from "../service/support/course.ts";
import { run } from "../support/commands.ts";
import { query } from "../support/database.ts";
import { describeWith } from "../support/programs.ts";
import { sampleBytes } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import {
  CHROMIUM,
  card,
  downloadOf,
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

const MARKUP = '<img src=x onerror="alert(1)"> & =1+1';
const assignment = "pa3-road";
const TEST = "every schedule";

describeWith(CHROMIUM, "after grades are published", () => {
  const browser = useBrowser();
  let server;
  const students = {};
  const umix = (args, env = server.env) => run("umix", args, { env });

  beforeAll(async () => {
    server = await startServer();
    const { admin } = server;
    await admin.createAssignment({
      body: {
        name: assignment,
        graderVersion: assignment,
        due: "2020-01-01 12:00",
        latePenaltyPercent: 0,
      },
    });
    await admin.addPerson({ body: { login: "tess", role: "ta", name: "Tess Sample" } });
    const file = {
      name: "pa3d.ts",
      bytes: sampleBytes("pa3-road/wrong/counts-outside-the-lock.ts"),
    };
    for (const login of ["ana", "ben"]) {
      students[login] = await enrol(server, login, `${login} Sample`);
      await admin.turnInForStudent({ params: { assignment, login }, file });
    }
    const params = { assignment };
    await vi.waitUntil(
      async () => (await admin.getOverview({ params })).counts.pending === 0,
      60_000,
    );
    await admin.publishGrades({ params: { assignment }, body: {} });
    await admin.updateCourseSettings({ body: { lateDays: 3 } });
  });
  afterEach(async () => {
    await browser.closePages();
    await query(server.databaseUrl, "delete from requests");
  });
  afterAll(() => server?.stop());

  const ask = (login) =>
    students[login].client.openRequest({
      params: { assignment },
      body: { text: "Why?", topic: TEST },
    });

  describe.each([
    ["ana", 1280],
    ["ben", 375],
  ])("for %s, on a screen %i pixels wide", (login, width) => {
    const options = { viewport: { width, height: 800 } };

    it("a student asks about one test, and staff find the request in their list", async () => {
      const student = await browser.openAs(server, login, options);
      await goToAssignment(student, assignment);
      await textOf(card(student, "Deadline")).toContain("3 of 3 left");
      await press(student, "Ask about this grade");
      await field(student, "About").selectOption(TEST);
      await field(student, "What should staff look at?").fill(MARKUP);
      await expectAccessible(student);
      await press(student, "Send");
      await follow(student, `${assignment}: ${TEST}`);

      const staff = await browser.openAs(server, "tess", options);
      await goToTab(staff, "Regrade requests");
      await expectAccessible(staff);
      await follow(staff, `${assignment}: ${TEST}`);
      await textOf(card(staff, "Messages")).toContain(MARKUP);
    });

    it("a TA sees the test and its recording in a request, and resolves it with a new grade", async () => {
      const { id } = await ask(login);
      const address = `${server.url}/assignments/${assignment}/requests/${id}`;
      const staff = await browser.openAs(server, "tess", options);
      await staff.goto(address);
      await textOf(card(staff, "The test in question")).toContain("Expected");
      await textOf(card(staff, "Recording")).toContain("waits on semaphore");
      await press(staff, "Step back");
      await textOf(staff.getByRole("group", { name: "Variables" })).toContain("waiting");
      await expectAccessible(staff);
      await submitDialog(staff, "Override", { Grade: "95", Comment: "Fair point" });
      await staff.getByRole("dialog").waitFor({ state: "detached" });
      await field(staff, "Reply").fill("Done");
      await field(staff, "Mark the request as resolved").check();
      await press(staff, "Send");
      await textOf(card(staff, "Messages")).toContain("resolved it");

      const student = await browser.openAs(server, login, options);
      await student.goto(address);
      await textOf(card(student, "Grade")).toContain("95");
      await expectAccessible(student);
    });

    it("a TA compares the class's files, and exports the grade book", async () => {
      const body = { score: 96, comment: "Fair point" };
      await server.admin.setOverride({ params: { assignment, login }, body });
      const staff = await browser.openAs(server, "tess", options);
      await staff.goto(`${server.url}/assignments/${assignment}`);
      await goToTab(staff, "Similarity");
      await press(staff, "Compare");
      await staff.locator(".line.marked").first().waitFor();
      await expectAccessible(staff);
      await goToTab(staff, "Grade book");
      await expectAccessible(staff);
      const { bytes } = await downloadOf(staff, () => submitDialog(staff, "Export"));
      expect(bytes.toString()).toContain(",96,");
    });
  });

  it("a TA comments for all with a diagnosis and steps on from the keyboard, and students read it", async () => {
    const staff = await browser.openAs(server, "tess");
    const { grade } = await server.admin.getStanding({ params: { assignment, login: "ana" } });
    await staff.goto(`${server.url}/assignments/${assignment}/submissions/${grade.submissionId}`);
    await card(staff, "Comments").waitFor();
    await staff.keyboard.press("c");
    await field(staff, "Comment").fill(MARKUP);
    await field(staff, "For").selectOption("race");
    await press(staff, "Add");
    await staff.getByRole("dialog").waitFor({ state: "detached" });
    await staff.keyboard.press("j");
    await staff.getByRole("link", { name: "ben Sample" }).waitFor();
    await textOf(card(staff, "Comments")).toContain(MARKUP);
    await expectAccessible(staff);

    const env = { ...server.env, UMIX_TOKEN: students.ben.token };
    expect((await umix(["status", "-a", assignment], env)).stdout).toMatch(
      /Tess Sample wrote:[^]*<img/,
    );
  });

  it("a student adds to a request by command, and staff read it with the report", async () => {
    const id = String((await ask("ben")).id);
    const env = { ...server.env, UMIX_TOKEN: students.ben.token };
    expect(
      (await umix(["requests", "reply", id, "--text", "One more thing"], env)).stdout,
    ).toContain("waiting for staff");
    expect((await umix(["requests", "show", id, "--report"])).stdout).toMatch(
      /One more thing[^]*Diagnosis/,
    );
  });
});
