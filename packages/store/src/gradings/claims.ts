/**
 * A worker holds a grading under a claim, which it must keep renewing. Every write names its claim
 * and is a single statement. So a worker that froze holds no lock, and changes nothing when it
 * wakes.
 */
import { type RawBuilder, sql, type UpdateObject } from "kysely";
import * as z from "zod";
import type { PublicReport, Report } from "#protocol";
import type { Database } from "../database.ts";
import { fromNow } from "../timestamps.ts";
import { PREPARED } from "../prepared.ts";
import { summarizePublicReport, summarizeReport } from "../report-summary.ts";
import type { DatabaseTables } from "../tables.ts";
import { queryRows } from "../rows.ts";
import { IN_LANE, IS_PUBLIC_PHASE_WAITING, type Lane } from "./pending.ts";

export const MAX_ATTEMPTS = 5;

const claimRow = z.object({
  gradingId: z.string(),
  /** A random id for this attempt, which every write must match. */
  claim: z.string(),
  /** Attempts are numbered from 1. */
  attempt: z.number(),
  submissionId: z.string(),
  /** The id of the HTTP request that created the grading, for the log. */
  requestId: z.string().nullable(),
  graderVersion: z.string(),
  fileName: z.string(),
  bytes: z.instanceof(Uint8Array),
  courseSecret: z.string(),
  /**
   * True if a student is waiting for this grading: it is the submission's current one (`in_force`),
   * and has no public report yet.
   */
  isAwaited: z.boolean(),
});
export type Claim = z.infer<typeof claimRow>;

/**
 * Claims the grading. Returns null if it is not waiting, is not in `lane` (a priority class of the
 * queue), or has had more than `maxPreviousAttempts` attempts.
 */
export async function claimGrading(
  db: Database,
  gradingId: string,
  {
    leaseMs,
    maxPreviousAttempts,
    lane,
  }: { leaseMs: number; maxPreviousAttempts: number; lane?: Lane },
): Promise<Claim | null> {
  const rows = await queryRows(
    db,
    claimRow,
    sql`${PREPARED}
    update gradings g
    set status = 'running', attempts = attempts + 1, claim = gen_random_uuid(),
      lease_until = ${fromNow(leaseMs)}, started_at = now()
    from submissions s join submission_files f on f.submission_id = s.id, course
    where g.id = ${gradingId} and s.id = g.submission_id and g.status = 'queued'
      and attempts <= ${maxPreviousAttempts} and (lease_until is null or lease_until <= now())
      and ${lane ? IN_LANE[lane] : sql`true`}
    returning g.id as "gradingId", claim, attempts as attempt, s.id as "submissionId",
      request_id as "requestId", grader_version as "graderVersion", file_name as "fileName",
      bytes, secret as "courseSecret",
      ${IN_LANE.live} as "isAwaited"`,
  );
  return rows[0] ?? null;
}

export async function renewClaims(db: Database, claims: Claim[], leaseMs: number): Promise<void> {
  if (claims.length === 0) return;
  await sql`
    update gradings set lease_until = ${fromNow(leaseMs)}
    where id in (
      select id from gradings
      where id = any(${claims.map((claimed) => claimed.gradingId)})
        and claim = any(${claims.map((claimed) => claimed.claim)}) and status = 'running'
      for no key update skip locked)`.execute(db);
}

/** Returns false, and stores nothing, if the claim has been lost. */
export async function storePublicReport(
  db: Database,
  claimed: Claim,
  report: PublicReport,
): Promise<boolean> {
  const columns = summarizePublicReport(report);
  return (await storeIfStillClaimed(db, claimed, "public_reports", report, columns)) !== undefined;
}

/**
 * Like `storePublicReport`, but the same statement also postpones the grading if another student is
 * waiting for their public tests. Returns whether the grading was postponed.
 */
export async function storePublicReportAndYield(
  db: Database,
  claimed: Claim,
  report: PublicReport,
): Promise<boolean> {
  // The condition is repeated for four columns. PostgreSQL evaluates all of them on one snapshot,
  // so either all four change or none does.
  const ifPostponed = <Value>(value: RawBuilder<unknown>, column: string): RawBuilder<Value> =>
    sql`case when ${IS_PUBLIC_PHASE_WAITING} then ${value} else ${sql.ref(column)} end`;
  const status = await storeIfStillClaimed(db, claimed, "public_reports", report, {
    ...summarizePublicReport(report),
    status: ifPostponed(sql`'queued'`, "status"),
    attempts: ifPostponed(sql`attempts - 1`, "attempts"),
    claim: ifPostponed(sql`null`, "claim"),
    lease_until: ifPostponed(sql`null`, "lease_until"),
  });
  return status === "queued";
}

/** Ends the grading. Returns false, and stores nothing, if the claim has been lost. */
export async function storeReport(db: Database, claimed: Claim, report: Report): Promise<boolean> {
  const ended = { finished_at: sql<Date>`now()`, claim: null, lease_until: null, error: null };
  const columns = { ...summarizeReport(report), ...ended };
  return (await storeIfStillClaimed(db, claimed, "reports", report, columns)) !== undefined;
}

const statusRow = z.object({ status: z.string() });

/** Returns the grading's new status, or undefined if the claim has been lost. */
async function storeIfStillClaimed(
  db: Database,
  claimed: Claim,
  table: "public_reports" | "reports",
  report: PublicReport | Report,
  columns: UpdateObject<DatabaseTables, "gradings">,
): Promise<string | undefined> {
  const update = db
    .updateTable("gradings")
    .set(columns)
    .where(matchesClaim(claimed))
    .returning(["id", "status"]);
  // The insert is an upsert, because an earlier attempt may have stored a public report before it
  // was postponed or failed.
  const rows = await queryRows(
    db,
    statusRow,
    sql`${PREPARED}
    with held as (${update}), stored as (
      insert into ${sql.table(table)} select id, ${JSON.stringify(report)}::json from held
      on conflict (grading_id) do update set report = excluded.report
    )
    select status from held`,
  );
  return rows[0]?.status;
}

function matchesClaim({ gradingId, claim }: Claim): RawBuilder<boolean> {
  return sql`id = ${gradingId} and claim = ${claim} and status = 'running'`;
}

/**
 * Gives up the claim after the public phase, so that the hidden tests are run later. The attempt is
 * not counted. Returns false if the claim has been lost.
 */
export async function postpone(db: Database, claimed: Claim): Promise<boolean> {
  const { rows } = await sql`${PREPARED}
    update gradings set status = 'queued', attempts = attempts - 1, claim = null, lease_until = null
    where ${matchesClaim(claimed)} returning id`.execute(db);
  return rows.length > 0;
}

/**
 * Records an attempt that failed because of an internal error, not the student's code. The grading
 * is tried again after a pause, or ends in `error` after the last attempt.
 */
export async function failAttempt(db: Database, claimed: Claim, reason: string): Promise<void> {
  const pauseMs = 250 * 2 ** claimed.attempt;
  await sql`update gradings set ${failedAttemptColumns(reason, pauseMs)} where ${matchesClaim(claimed)}`.execute(
    db,
  );
}

/** Fails the attempts of workers that died or froze, and returns their gradings' ids. */
export async function failExpiredAttempts(db: Database): Promise<string[]> {
  const row = z.object({ id: z.string() });
  const rows = await queryRows(
    db,
    row,
    sql`
    update gradings set ${failedAttemptColumns("The worker stopped while it was grading this file.", 0)}
    where id in (
      select id from gradings where status = 'running' and lease_until < now()
      for no key update skip locked)
    returning id`,
  );
  return rows.map((row) => row.id);
}

function failedAttemptColumns(reason: string, pauseMs: number): RawBuilder<unknown> {
  const storable = reason.slice(0, 2_000).replaceAll("\0", "\\0");
  return sql`
    status = case when attempts < ${MAX_ATTEMPTS} then 'queued' else 'error' end,
    lease_until = case when attempts < ${MAX_ATTEMPTS} then ${fromNow(pauseMs)} end,
    finished_at = case when attempts >= ${MAX_ATTEMPTS} then now() end,
    claim = null, error = ${storable}`;
}
