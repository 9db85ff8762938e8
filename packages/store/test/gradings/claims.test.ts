import { sql } from "kysely";
import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from "vitest";
import { createDatabase } from "../../../../test/support/database.ts";
import { migrate, openDatabase } from "../../src/index.ts";
import * as gradings from "../../src/gradings/index.ts";

const report = (score) => ({ status: "graded", score, maxScore: 100, diagnosis: null, tests: [] });
const ALREADY_OVER = -1_000;
let db, id;

const rows = async (text) => (await sql.raw(text).execute(db)).rows;
const claim = (leaseMs = 60_000, maxPreviousAttempts = gradings.MAX_ATTEMPTS) =>
  gradings.claimGrading(db, id, { leaseMs, maxPreviousAttempts });

beforeAll(async () => {
  db = openDatabase(await createDatabase());
  await migrate(db);
  await sql`
    insert into course (secret, receipt_key) values ('secret', '');
    insert into people (login, role, name) values ('ada', 'student', 'Ada');
    insert into grader_versions (version, name, title, max_score, kit_version, files)
      values ('v1', 'pa1', '', 100, '', '{}');
    insert into assignments (name, title, grader_version) values ('pa1', '', 'v1');
    insert into submissions
      (assignment, person_id, number, file_name, language, byte_count, sha256, received_at)
      values ('pa1', 1, 1, 'mykernel1.ts', 'typescript', 0, '', now());
    insert into submission_files select id, '' from submissions`.execute(db);
});
afterAll(() => db.destroy());

beforeEach(async () => {
  await rows("delete from gradings");
  [{ id }] = await rows(`
    insert into gradings (submission_id, grader_version, in_force)
    select id, 'v1', true from submissions returning id`);
});

it("gives a grading to one of many workers that ask at once", async () => {
  const claims = await Promise.all(Array.from({ length: 8 }, () => claim()));
  expect(claims.filter(Boolean)).toMatchObject([{ attempt: 1, courseSecret: "secret" }]);
});

it("gives no hidden phase to a job that was queued for the public one", async () => {
  const claimIn = (lane) =>
    gradings.claimGrading(db, id, { leaseMs: 60_000, maxPreviousAttempts: 0, lane });
  const held = await claimIn("live");
  await gradings.storePublicReport(db, held, report(1));
  await gradings.postpone(db, held);

  expect(await claimIn("live")).toBeNull();
  expect(await claimIn("hidden")).toMatchObject({ attempt: 1, isAwaited: false });
});

it("keeps the claim after the public phase if no other student waits", async () => {
  const held = await claim();
  expect(await gradings.storePublicReportAndYield(db, held, report(1))).toBe(false);
  expect(await rows("select report from public_reports")).toEqual([{ report: report(1) }]);
  expect(await gradings.storeReport(db, held, report(1))).toBe(true);
});

it("postpones the hidden phase for a student who waits, and counts no attempt", async () => {
  const held = await claim();
  await rows(`
    insert into submissions
      (assignment, person_id, number, file_name, language, byte_count, sha256, received_at)
      values ('pa1', 1, 2, 'mykernel1.ts', 'typescript', 0, '', now());
    insert into gradings (submission_id, grader_version, in_force)
      select id, 'v1', true from submissions where number = 2`);
  onTestFinished(() => rows("delete from submissions where number = 2"));

  const stranger = { ...held, claim: randomUUID() };
  expect(await gradings.storePublicReportAndYield(db, stranger, report(2))).toBe(false);
  expect(await rows("table public_reports")).toEqual([]);

  expect(await gradings.storePublicReportAndYield(db, held, report(1))).toBe(true);
  expect(await rows("select report from public_reports")).toEqual([{ report: report(1) }]);
  expect(await gradings.storeReport(db, held, report(1))).toBe(false);
  expect(await claim(60_000, 0)).toMatchObject({ attempt: 1, isAwaited: false });
});

it("prepares the statement that claims a grading once on a connection", async () => {
  await db.connection().execute(async (connection) => {
    const options = { leaseMs: 60_000, maxPreviousAttempts: 0, lane: "regrade" };
    await gradings.claimGrading(connection, id, options);
    await gradings.claimGrading(connection, id, options);
    const { rows } = await sql`select from pg_prepared_statements
      where statement like '%and not in_force%'`.execute(connection);
    expect(rows).toHaveLength(1);
  });
});

it("takes nothing from a worker whose grading has gone to another", async () => {
  const late = await claim(ALREADY_OVER);
  await gradings.storePublicReport(db, late, report(1));
  expect(await gradings.failExpiredAttempts(db)).toEqual([id]);
  const current = await claim();

  await gradings.failAttempt(db, late, "too late");
  expect(await gradings.postpone(db, late)).toBe(false);
  expect(await gradings.storeReport(db, late, report(1))).toBe(false);
  expect(await gradings.storePublicReport(db, current, report(2))).toBe(true);
  expect(await gradings.storeReport(db, current, report(2))).toBe(true);
  expect(await gradings.storeReport(db, current, report(3))).toBe(false);
  expect(await rows("select score, error from gradings")).toEqual([{ score: 2, error: null }]);
  expect(await rows("select report from reports")).toEqual([{ report: report(2) }]);
});

it("leaves a grading with a worker that renews its claim", async () => {
  await gradings.renewClaims(db, [await claim(ALREADY_OVER)], 60_000);
  expect(await gradings.failExpiredAttempts(db)).toEqual([]);
});

it("stores no report for a grading that was cancelled meanwhile", async () => {
  const held = await claim();
  await rows("update gradings set status = 'cancelled'");
  expect(await gradings.storeReport(db, held, report(1))).toBe(false);
});

it("passes a grading over for a worker that takes only first attempts", async () => {
  await claim(ALREADY_OVER);
  await gradings.failExpiredAttempts(db);
  expect(await claim(60_000, 0)).toBeNull();
});

it("ends in error, with no score, after the last attempt", async () => {
  for (let attempt = 1; attempt <= gradings.MAX_ATTEMPTS; attempt++) {
    await rows("update gradings set lease_until = null");
    await gradings.failAttempt(db, await claim(), "NUL: \0");
  }
  expect(await rows("select status, score, error from gradings")).toEqual([
    { status: "error", score: null, error: "NUL: \\0" },
  ]);
  expect(await gradings.listClaimable(db, "live", 1)).toEqual([]);
});
