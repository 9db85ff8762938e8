/** What late days cost, on the pages and in the commands. The set-up runs the term. */
import { createClient } from "#protocol";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { run } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import {
  CHROMIUM,
  card,
  expectAccessible,
  field,
  follow,
  goToAssignment,
  press,
  textOf,
  useBrowser,
} from "./browser.ts";

const KERNEL = samplePath("pa1/correct/local-flag.ts");
const SCHEDULER = samplePath("pa2/correct/hundred-slot-frame.ts");
const hoursFromNow = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

describeWith(CHROMIUM, "a student with three late days", () => {
  const browser = useBrowser();
  let server, token, page;
  /** What was shown at the stages of the term that have passed when the tests run. */
  const seen = {};

  async function output(command, words, env) {
    const { status, stdout, stderr } = await run(command, words.split(" "), { env });
    expect(status, stderr).toBe(0);
    return stdout + stderr;
  }
  const asStaff = (words) => output("umix", words, server.env);
  const asAna = (command, words) => output(command, words, { ...server.env, UMIX_TOKEN: token });
  const open = (assignment) => page.goto(`${server.url}/assignments/${assignment}`);
  const publish = (assignment) =>
    server.admin.publishGrades({ params: { assignment }, body: { force: true } });

  const untilGraded = () =>
    vi.waitUntil(
      async () => (await server.admin.getGradeBook()).students[0].total !== null,
      100_000,
    );

  async function readCard(assignment, name) {
    await open(assignment);
    return card(page, name).innerText();
  }

  /** She is two days late for pa1, which she has not turned in, and for next, which she has. */
  async function begin() {
    server = await startServer();
    const { admin } = server;
    await admin.updateCourseSettings({ body: { lateDays: 3 } });
    await admin.updateAssignment({
      params: { assignment: "pa1" },
      body: { due: hoursFromNow(-40) },
    });
    await admin.createAssignment({
      body: { name: "next", graderVersion: "pa1", due: hoursFromNow(-30) },
    });
    await admin.createAssignment({
      body: { name: "last", graderVersion: "pa1", due: hoursFromNow(100), mostLateDays: 0 },
    });
    await admin.addPerson({ body: { login: "ana", role: "student", name: "Ana Sample" } });
    ({ token } = await admin.rotateToken({ params: { login: "ana" } }));
    await createClient({ url: server.url, token }).turnIn({
      params: { assignment: "next" },
      file: { name: "mykernel1.ts", bytes: readFileSync(KERNEL) },
    });
    page = await browser.open(server.url, { viewport: { width: 375, height: 800 } });
    await field(page, "Token").fill(token);
    await press(page, "Sign in");
    await goToAssignment(page);
  }

  async function turnInAndPublish() {
    seen.ruleInStatus = await asAna("umix", "status -a last");
    seen.ruleOnPage = await readCard("last", "Deadline");
    seen.costOnPage = await readCard("pa1", "Turn in");
    seen.turningIn = await asAna("turninprogram1", `${KERNEL} --no-check`);
    await untilGraded();
    seen.publishing = await publish("next");
    seen.waitInStatus = await asAna("umix", "status -a next");
    seen.waitOnPage = await readCard("next", "Your grade");
    await publish("pa1");
  }

  /** pa2 gets the deadline of next, and is as late. */
  async function addTie() {
    seen.correctedWithoutTie = await asStaff("grades corrected");
    const { dueAt: due } = await server.admin.getAssignment({ params: { assignment: "next" } });
    await server.admin.createAssignment({ body: { name: "pa2", graderVersion: "pa2", due } });
    await server.admin.turnInForStudent({
      params: { assignment: "pa2", login: "ana" },
      file: { name: "mykernel2.ts", bytes: readFileSync(SCHEDULER) },
    });
    await untilGraded();
  }

  beforeAll(async () => {
    await begin();
    await turnInAndPublish();
    await addTie();
  }, 600_000);
  afterAll(() => server?.stop());

  it("is told before the deadline that an assignment forbids them", () => {
    const rule = "Late days cannot be used on this assignment.";
    expect(seen.ruleInStatus).toContain(rule);
    expect(seen.ruleOnPage).toContain(rule);
    expect(seen.ruleOnPage).not.toContain("cancels one day");
  });

  it("is told beforehand what a late turn-in may take from another assignment", () => {
    const warning = "1 fewer late day for next, which could then lose up to 10% of its score";
    expect(seen.costOnPage).toContain(warning);
    expect(seen.turningIn).toContain(warning);
    expect(seen.turningIn).toContain("2 days late (if it counts, it uses 2 late days)");
  });

  it("is told what a grade waits for, as staff are when they publish it", () => {
    expect(seen.publishing.warnings).toContainEqual(
      expect.stringMatching(
        /^1 student will see Pending for next until their grade for pa1 .* ana\.$/,
      ),
    );
    const reason = "This grade is pending until your grade for pa1 is published";
    expect(seen.waitInStatus).toContain(reason);
    expect(seen.waitOnPage).toContain(reason);
  });

  it("sees no penalty where they paid, and neither do staff", async () => {
    const charge = "2 days late (2 late days used)";
    for (const printed of [
      await asAna("umix", "status -a pa1"),
      await asAna("umix", "history -a pa1"),
      await asStaff("grades show pa1 ana"),
      await asStaff("submissions show pa1 ana"),
    ]) {
      expect(printed).toContain(charge);
      expect(printed).not.toContain("20%");
    }
    await open("pa1");
    await textOf(card(page, "History")).toContain(charge);
    await expectAccessible(page);
    await follow(page, "Open the report");
    await textOf(page.getByRole("main")).toContain("Counts");
    await textOf(page.getByRole("main")).not.toMatch(/20%|before the late penalty/);
  });

  it("sees the rest of the penalty where they ran out", async () => {
    await open("next");
    await textOf(card(page, "History")).toContain("2 days late (1 late day used, -10%)");
    const score = await card(page, "History").getByRole("cell", { name: "100" }).boundingBox();
    expect(score.x + score.width).toBeLessThan(375);
    await follow(page, "Open the report");
    await textOf(page.getByRole("main")).toContain("before the late penalty");
  });

  it("is listed for staff once a tie gives a grade that release 1.1.0 got wrong", async () => {
    expect(seen.correctedWithoutTie).toContain("computed the same grades");
    // One day is left after pa1. In the release, pa2 had it in its own list, and so did next.
    expect(await asStaff("grades corrected")).toMatch(/\nana +Ana Sample +pa2 +90 +80 +80\n$/);
  });
});
