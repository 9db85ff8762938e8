/** One term, from the registrar's roster to the export, through the real commands. */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { installedPath } from "#installation";
import { createClient } from "#protocol";
import { run } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { openOffice, recordsOf } from "./office.ts";

const HOUR = 3_600_000;
const inHours = (hours) => new Date(Date.now() + hours * HOUR).toISOString();

/** It gives no credit for right switches with wrong return values. */
function writeStricterGrader(folder) {
  cpSync(installedPath("graders/pa1"), folder, { recursive: true });
  const path = join(folder, "grader.json");
  const manifest = JSON.parse(readFileSync(path, "utf8"));
  writeFileSync(path, JSON.stringify({ ...manifest, partialCredit: 0 }));
}

let office;
/** What the commands showed at each stage of the term. */
const seen = {};

beforeAll(async () => {
  office = await openOffice();
  await enrolClass();
  await takeTurnIns();
  await extendAfterwards();
  await regradeAndUndo();
  await publishAndExport();
}, 300_000);
afterAll(() => office?.server.stop());

async function grades() {
  await office.untilGraded();
  const rows = await office.json("grades list pa1");
  return Object.fromEntries(rows.map(({ login, grade }) => [login, grade.score]));
}

const asStudent = (login, command, ...args) =>
  run(command, args, { env: { UMIX_URL: office.server.url, UMIX_TOKEN: seen.tokens.get(login) } });

function turnIn(login, name) {
  const file = join(temporaryFolder(), "mykernel1.ts");
  cpSync(samplePath(name), file);
  return asStudent(login, "turninprogram1", file);
}

const standingOf = (login) =>
  createClient({ url: office.server.url, token: seen.tokens.get(login) }).getStanding({
    params: { assignment: "pa1", login },
  });

async function enrolClass() {
  await office.umix("roster import", samplePath("rosters/registrar.csv"));
  await office.umix("people add dsample --name", "Di Sample");
  const rows = recordsOf(await office.umix("roster tokens"));
  seen.tokens = new Map(rows.map(({ login, token }) => [login, token]));
}

/** Ana is on time. The deadline is then moved to the time of her turn-in, so Bo and Cé are late. */
async function takeTurnIns() {
  await office.umix(
    "assignment set pa1 --timezone America/Los_Angeles --late-penalty 10 --due",
    inHours(1),
  );
  seen.timelyTurnIn = await turnIn("aexample", "pa1/wrong/wrong-on-self-yield.ts");
  seen.deadline = (await standingOf("aexample")).submissions[0].receivedAt;
  await office.umix("assignment set pa1 --due", seen.deadline);
  await vi.waitUntil(() => Date.now() > Date.parse(seen.deadline) + 1000, 5000);
  seen.lateTurnIn = await turnIn("bmuller", "pa1/correct/local-flag.ts");
  await turnIn("cosample", "pa1/correct/table-per-pid.ts");
  seen.firstGrades = await grades();
}

async function extendAfterwards() {
  await office.umix("extension set pa1 cosample --due", inHours(24));
  seen.extendedGrades = await grades();
}

/** Di turns in the same file as Ana while the regrade is applied. */
async function regradeAndUndo() {
  writeStricterGrader(join(office.folder, "stricter"));
  [seen.stricterGrader] = await office.json("grader publish stricter");
  [seen.regrade] = await office.json("regrade start pa1");
  [seen.preview] = await office.json(`regrade preview ${seen.regrade.id}`);
  seen.previewedGrades = await grades();

  await office.umix(`regrade apply ${seen.regrade.id}`);
  await office.umix(
    "submissions add pa1 dsample --at due",
    samplePath("pa1/wrong/wrong-on-self-yield.ts"),
  );
  seen.appliedGrades = await grades();

  await office.umix(`regrade undo ${seen.regrade.id}`);
  seen.finalGrades = await grades();
}

async function publishAndExport() {
  seen.unpublishedStanding = await standingOf("aexample");
  seen.unforcedPublishing = await office.attempt("grades publish pa1");
  await office.umix("grades publish pa1 --force");
  seen.exported = recordsOf(await office.umix("grades export pa1 --format csv"));
}

test("every student gets a token, whether imported or added", () => {
  expect([...seen.tokens.keys()]).toEqual(["aexample", "bmuller", "cosample", "dsample"]);
});

test("a wrong kernel that is on time is received, and gets partial credit", () => {
  expect(seen.timelyTurnIn.status).toBe(0);
  expect(seen.firstGrades.aexample).toBeGreaterThan(50);
  expect(seen.firstGrades.aexample).toBeLessThan(100);
});

test("a late student is told so, and pays the penalty", () => {
  expect(seen.lateTurnIn.stdout).toMatch(/late/);
  expect(seen.firstGrades).toMatchObject({ bmuller: 90, cosample: 90, dsample: null });
});

test("an extension that is given afterwards needs no regrade", () => {
  expect(seen.extendedGrades).toEqual({ ...seen.firstGrades, cosample: 100 });
});

test("neither a new grader nor its regrade changes a grade by itself", () => {
  expect(seen.regrade).toMatchObject({ status: "ready", toVersion: seen.stricterGrader.version });
  expect(seen.previewedGrades).toEqual(seen.extendedGrades);
});

test("a preview names the student whose grade would fall, and the test", () => {
  const { changes, unchanged } = seen.preview;
  expect([changes.map(({ login }) => login), unchanged]).toEqual([["aexample"], 3]);
  expect(changes[0].delta).toBeLessThan(0);
  expect(changes[0].tests.map(({ name }) => name)).toContain("alone");
});

test("applying does what the preview said, and the new grader takes the next turn-in", () => {
  const { score } = seen.preview.changes[0].after;
  expect(seen.appliedGrades).toEqual({ ...seen.extendedGrades, aexample: score, dsample: score });
});

test("undoing brings back each earlier grade, and leaves nobody on the other version", () => {
  expect(seen.finalGrades).toEqual({ ...seen.extendedGrades, dsample: seen.firstGrades.aexample });
});

test("publishing has to be forced while an extension lasts", () => {
  expect(seen.unforcedPublishing).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cosample has an extension[^]*--force/),
  });
});

test("a student sees their grade and its diagnosis only once grades are published", async () => {
  expect(seen.unpublishedStanding.grade).toBeUndefined();
  const { stdout } = await asStudent("aexample", "umix", "status");
  expect(stdout).toContain(String(seen.firstGrades.aexample));
  expect(stdout).toMatch(/Diagnosis[^]*smallest failing program/);
});

test("publishing closes turn-ins, even for a student with an extension", async () => {
  expect(await turnIn("cosample", "pa1/correct/local-flag.ts")).toMatchObject({ status: 1 });
});

test("the export agrees with the list of grades, and with the receipt to the second", () => {
  const scores = seen.exported.map(({ login, score }) => [login, Number(score)]);
  expect(Object.fromEntries(scores)).toEqual(seen.finalGrades);
  expect(seen.exported[0]).toMatchObject({ name: "Ana Example", received_at: seen.deadline });
  expect(seen.exported[1]).toMatchObject({ name: "Bo Müller", late_days: "1" });
});

test("the audit log has every change, newest first", async () => {
  const actions = (await office.json("audit --assignment pa1")).map(({ action }) => action);
  expect(actions.slice(0, 6)).toEqual([
    "grades.publish",
    "regrade.undo",
    "submission.add",
    "regrade.apply",
    "regrade.start",
    "extension.set",
  ]);
});
