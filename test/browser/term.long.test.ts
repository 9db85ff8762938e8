/** Requests, comments, similarity, recordings and the grade book, as a student and as a TA. */
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { run } from "../support/commands.ts";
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

describeWith(CHROMIUM, "the rest of a term", () => {
  const browser = useBrowser();
  let server;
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
      await admin.addPerson({ body: { login, role: "student", name: `${login} Sample` } });
      await admin.turnInForStudent({ params: { assignment, login }, file });
    }
    const params = { assignment };
    await vi.waitUntil(
      async () => (await admin.getOverview({ params })).counts.pending === 0,
      60_000,
    );
    await admin.publishGrades({ params: { assignment }, body: {} });
    await umix(["course", "set", "--late-days", "3"]);
  });
  afterAll(() => server?.stop());

  it.each([
    ["ana", 1280],
    ["ben", 375],
  ])("%s asks, and a TA answers, %i pixels wide", async (login, width) => {
    const options = { viewport: { width, height: 800 } };
    const student = await browser.openAs(server, login, options);
    await goToAssignment(student, assignment);
    await textOf(card(student, "Deadline")).toContain("3 of 3 left");
    await press(student, "Ask about this grade");
    await field(student, "About").selectOption("every schedule");
    await field(student, "What should staff look at?").fill(MARKUP);
    await expectAccessible(student);
    await press(student, "Send");
    await follow(student, `${assignment}: every schedule`);

    const staff = await browser.openAs(server, "tess", options);
    await goToTab(staff, "Requests");
    await expectAccessible(staff);
    await follow(staff, `${assignment}: every schedule`);
    await textOf(card(staff, "Messages")).toContain(MARKUP);
    await textOf(card(staff, "The test in question")).toContain("Expected");
    await textOf(card(staff, "Recording")).toContain("waits on semaphore");
    await press(staff, "Step back");
    await textOf(staff.getByRole("group", { name: "Variables" })).toContain("waiting");
    await expectAccessible(staff);
    await submitDialog(staff, "Override", { Grade: "95", Comment: "Fair point" });
    await staff.getByRole("dialog").waitFor({ state: "detached" });
    await field(staff, "Reply").fill("Done");
    await field(staff, "This resolves it").check();
    await press(staff, "Send");
    await textOf(card(staff, "Messages")).toContain("resolved it");

    await student.reload();
    await textOf(card(student, "Grade")).toContain("95");
    await expectAccessible(student);
    // An open page follows the course, and would be refused when its token is rotated below.
    await student.close();

    await goToTab(staff, "Similarity");
    await press(staff, "Compare");
    await staff.locator(".line.marked").first().waitFor();
    await expectAccessible(staff);
    await goToTab(staff, "Grade book");
    await expectAccessible(staff);
    expect(
      (await downloadOf(staff, () => submitDialog(staff, "Export"))).bytes.toString(),
    ).toContain(",95,");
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

    const { token } = await server.admin.rotateToken({ params: { login: "ben" } });
    const env = { ...server.env, UMIX_TOKEN: token };
    expect((await umix(["status", "-a", assignment], env)).stdout).toMatch(
      /Tess Sample wrote:[^]*<img/,
    );
    expect(
      (await umix(["requests", "reply", "2", "--text", "One more thing"], env)).stdout,
    ).toContain("waits for staff");
    expect((await umix(["requests", "show", "2", "--report"])).stdout).toMatch(
      /One more thing[^]*Diagnosis/,
    );
  });
});
