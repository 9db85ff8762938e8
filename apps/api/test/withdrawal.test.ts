import { NO_ADJUSTMENTS } from "#course";
import { createClient, receiptSchema } from "#protocol";
import { openDatabase } from "#store";
import { restoreBackup, writeBackup } from "#store/backup";
import { unzipSync } from "fflate";
import { PassThrough } from "node:stream";
import { describe, expect, test } from "vitest";
import { createDatabase } from "../../../test/support/database.ts";
import {
  BROKEN,
  fileOf,
  graderFiles,
  newCourse,
  pa1,
  refusalOf,
  RIGHT,
  startApi,
  WRONG,
} from "./course.ts";

const body = { comment: "It is Ben's file." };

/** Ana's own wrong kernel, and then Ben's right one, which a TA turned in for her by mistake. */
async function mixUp() {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  const ta = await course.addPerson("tia", "ta");
  const own = await ana.send(WRONG);
  const bens = await ta.turnInForStudent({
    params: ana.params,
    file: fileOf(RIGHT),
    idempotencyKey: "import-1",
  });
  await course.work();
  const params = { ...ana.params, id: bens.id };
  const withdraw = (id = bens.id) => ta.withdrawSubmission({ params: { ...params, id }, body });
  const restore = () => ta.restoreSubmission({ params });
  return { ...course, ana, ta, own, bens, withdraw, restore };
}

async function classAsStaffSeeIt(admin) {
  const { bytes } = await admin.downloadCounted({ params: pa1 });
  return {
    list: await admin.listStudents({ params: pa1 }),
    overview: await admin.getOverview({ params: pa1 }),
    csv: (await admin.exportGrades({ params: pa1 })).csv,
    files: Object.values(unzipSync(bytes)).map((file) => Buffer.from(file).toString()),
  };
}

describe("a withdrawn turn-in", () => {
  test("leaves lists, statistics, exports and downloads as if it had never come, until it is restored", async () => {
    const { admin, addPerson, work } = await newCourse();
    const ana = await addPerson("ana");
    await ana.send(WRONG);
    await work();
    const without = await classAsStaffSeeIt(admin);
    const { id } = await ana.send(RIGHT);
    await work();
    const withIt = await classAsStaffSeeIt(admin);
    expect([without.files, withIt.files]).toEqual([[WRONG], [RIGHT]]);

    await admin.withdrawSubmission({ params: { ...ana.params, id }, body });
    expect(await classAsStaffSeeIt(admin)).toEqual(without);
    await admin.restoreSubmission({ params: { ...ana.params, id } });
    expect(await classAsStaffSeeIt(admin)).toEqual(withIt);
  });

  test("leaves a student who has no other one missing", async () => {
    const { admin, own, withdraw } = await mixUp();
    await withdraw();
    expect((await withdraw(own.id)).grade.status).toBe("missing");
    const { overview, files } = await classAsStaffSeeIt(admin);
    expect(overview.counts).toMatchObject({ turnedIn: 0, missing: 1, submissions: 0 });
    expect(files).toEqual([]);
  });

  test("reaches the student by no route, and staff by all", async () => {
    const { admin, ana, ta, own, bens, withdraw } = await mixUp();
    const broken = await ana.send(BROKEN);
    await admin.setPin({ params: ana.params, body: { submissionId: bens.id } });
    await withdraw();
    await admin.publishGrades({ params: pa1 });

    for (const route of ["getSubmission", "getSubmissionSource", "downloadSubmission"]) {
      const request = { params: { id: bens.id } };
      expect(await refusalOf(ana[route](request))).toMatchObject({
        status: 404,
        message: expect.stringContaining("withdrawn"),
      });
      await ta[route](request);
    }
    const standing = await ana.getStanding({ params: ana.params });
    expect(standing.submissions.map(({ id }) => id)).toEqual([broken.id, own.id]);
    expect(JSON.stringify(standing)).not.toMatch(new RegExp(`${bens.id}|${body.comment}`));
    const { withdrawn } = await ta.getStanding({ params: ana.params });
    expect(withdrawn).toMatchObject([{ number: 2, score: 100, withdrawal: body }]);
  });

  test("does not stand in for a rejected one", async () => {
    const { ana, own, work, withdraw } = await mixUp();
    const { id } = await ana.send(BROKEN);
    await work();
    await withdraw();
    expect((await ana.getSubmission({ params: { id } })).earlierStands.id).toBe(own.id);
  });

  test("has a receipt that is genuine, and says so", async () => {
    const { ana, bens, withdraw, restore } = await mixUp();
    const verify = () => ana.verifyReceipt({ body: receiptSchema.parse(bens) });
    const [{ withdrawal }] = (await withdraw()).withdrawn;
    expect(await verify()).toEqual({ valid: true, stored: true, withdrawnAt: withdrawal.at });
    await restore();
    expect(await verify()).toEqual({ valid: true, stored: true });
  });

  test("keeps its number, and the same file sent again is a new turn-in", async () => {
    const { ana, withdraw } = await mixUp();
    await withdraw();
    expect(await ana.send(RIGHT)).toMatchObject({ number: 3, repeat: false });
  });

  test("is not brought back, or shown to the student, by its idempotency key", async () => {
    const { ana, ta, withdraw } = await mixUp();
    await withdraw();
    const again = { file: fileOf(RIGHT), idempotencyKey: "import-1" };
    expect(await ta.turnInForStudent({ params: ana.params, ...again })).toMatchObject({
      repeat: true,
      warnings: [expect.stringContaining("already turned in as turn-in 2, which is withdrawn")],
    });
    expect((await refusalOf(ana.send(RIGHT, again))).code).toBe("conflict");
  });

  test("cannot be pinned, and suspends a pin that it had", async () => {
    const { admin, ana, own, bens, withdraw, restore } = await mixUp();
    const pin = () => admin.setPin({ params: ana.params, body: { submissionId: bens.id } });
    await pin();
    expect(await withdraw()).toMatchObject({
      grade: { submissionId: own.id },
      warnings: ["The pinned turn-in is withdrawn, so the policy chooses which turn-in counts."],
    });
    expect((await admin.listStudents({ params: pa1 })).students[0].pinned).toBe(false);
    expect((await refusalOf(pin())).code).toBe("conflict");
    expect((await restore()).grade.reason).toBe("Turn-in 2 counts, because staff chose it.");
  });

  test("is out of a regrade's preview, and comes back on the regrade's version", async () => {
    const { admin, bens, own, work, withdraw, restore } = await mixUp();
    await withdraw();
    const files = await graderFiles((manifest) => (manifest.title = "Again"));
    const { version } = await admin.publishGrader({ body: { files } });
    const params = { id: (await admin.startRegrade({ params: pa1 })).id };
    await work();
    expect(await admin.previewRegrade({ params })).toMatchObject({
      regrade: { progress: { total: 1, done: 1 } },
      changes: [],
    });
    await admin.applyRegrade({ params });
    expect((await admin.getOverview({ params: pa1 })).graderVersions).toEqual([
      { version, submissions: 1 },
    ]);
    await restore();
    for (const { id } of [own, bens]) {
      expect((await admin.getSubmission({ params: { id } })).report.graderVersion).toBe(version);
    }
  });

  test("holds back no grade and no regrade when its grading fails", async () => {
    const { admin, ana, own, failUnfinished, withdraw } = await mixUp();
    await withdraw();
    const { id } = await ana.send(`${RIGHT}//`);
    await failUnfinished();
    expect((await withdraw(id)).grade).toMatchObject({ status: "graded", submissionId: own.id });
    expect((await admin.getOperations()).errorCount).toBe(0);
    const params = { id: (await admin.startRegrade({ params: pa1 })).id };
    await failUnfinished();
    expect((await admin.getRegrade({ params })).progress).toEqual({ total: 1, done: 1, errors: 1 });
  });

  test("is named under its own student only", async () => {
    const { admin, addPerson, bens } = await mixUp();
    const params = { ...(await addPerson("ben")).params, id: bens.id };
    expect((await refusalOf(admin.withdrawSubmission({ params, body }))).code).toBe("not-found");
  });

  test("is in the audit log once for each change", async () => {
    const { admin, bens, withdraw, restore } = await mixUp();
    for (const step of [withdraw, withdraw, restore, restore]) await step();
    const { entries } = await admin.listAudit({ query: { ...pa1, login: "ana" } });
    const which = { id: bens.id, number: 2, ...body };
    expect(entries).toMatchObject([
      { action: "submission.restore", actor: "tia", before: which, after: null },
      { action: "submission.withdraw", actor: "tia", before: null, after: which },
      { action: "submission.add" },
    ]);
  });
});

describe("an assignment", () => {
  const pa9 = { assignment: "pa9" };
  const create = (admin) => admin.createAssignment({ body: { name: "pa9" } });

  test("with no turn-ins is removed, keeps its audit log, and leaves its name free", async () => {
    const { admin, addPerson } = await newCourse();
    await addPerson("ana");
    await create(admin);
    const params = { ...pa9, login: "ana" };
    await admin.setExtension({ params, body: { due: "2027-02-01 10:00" } });
    await admin.startRegrade({ params: pa9 });
    await admin.removeAssignment({ params: pa9 });

    expect((await admin.listAssignments()).assignments).toMatchObject([{ name: "pa1" }]);
    const { entries } = await admin.listAudit({ query: pa9 });
    expect(entries.map(({ action }) => action)).toEqual([
      "assignment.remove",
      "adjustments.remove",
      "regrade.start",
      "extension.set",
      "assignment.create",
    ]);
    await create(admin);
    expect((await admin.getStanding({ params })).adjustments).toEqual(NO_ADJUSTMENTS);
    expect((await admin.listRegrades({ params: pa9 })).regrades).toEqual([]);
  });

  test("is not removed with a turn-in, even a withdrawn one", async () => {
    const { admin, own, withdraw } = await mixUp();
    await create(admin);
    await withdraw();
    await withdraw(own.id);
    const refusal = await refusalOf(
      admin.removeAssignment({ params: pa1, query: { force: true } }),
    );
    expect(refusal.message).toContain("it has 2 turn-ins.");
  });

  test("is removed with an override only by force", async () => {
    const { admin, addPerson } = await newCourse();
    const { params } = await addPerson("ana");
    await create(admin);
    await admin.setOverride({ params, body: { score: 85, comment: "On paper" } });
    expect((await refusalOf(admin.removeAssignment({ params: pa1 }))).code).toBe("needs-force");
    await admin.removeAssignment({ params: pa1, query: { force: true } });
    expect((await admin.listAssignments()).assignments).toMatchObject([{ name: "pa9" }]);
  });

  test("is left when the last two are removed at once", async () => {
    const { admin } = await newCourse();
    await create(admin);
    await Promise.allSettled([pa1, pa9].map((params) => admin.removeAssignment({ params })));
    expect((await admin.listAssignments()).assignments).toHaveLength(1);
  });
});

test("a backup keeps a withdrawal, and the audit log of a removed assignment", async () => {
  const { db, admin, adminToken, ana, bens, withdraw } = await mixUp();
  await admin.createAssignment({ body: { name: "pa9" } });
  await admin.removeAssignment({ params: { assignment: "pa9" } });
  const { withdrawn, grade } = await withdraw();

  const databaseUrl = await createDatabase();
  const copy = openDatabase(databaseUrl);
  const backup = new PassThrough();
  await Promise.all([writeBackup(db, backup, "test"), restoreBackup(copy, backup)]);
  await copy.destroy();
  const restored = createClient({ url: (await startApi(databaseUrl)).url, token: adminToken });
  expect(await restored.getStanding({ params: ana.params })).toMatchObject({ withdrawn, grade });
  expect(await restored.listAudit()).toEqual(await admin.listAudit());
  const back = await restored.restoreSubmission({ params: { ...ana.params, id: bens.id } });
  expect(back.grade.score).toBe(100);
});
