/**
 * Reports on waiting gradings, workers and errors. It reads the database and not the job queue,
 * because the job queue can lose jobs.
 */
import { serviceStatusSchema, type ServiceStatus } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { IN_LANE } from "./gradings/pending.ts";
import { isoTimestamp } from "./timestamps.ts";
import { NOT_WITHDRAWN } from "./submissions.ts";
import { queryOneRow } from "./rows.ts";

export type SystemStatus = Omit<ServiceStatus, "warnings">;

const MAX_LISTED_ERRORS = 200;
const HEARTBEAT_TIMEOUT = sql`interval '15 seconds'`;

/** Selects the failed gradings that affect a grade, or would if their open regrade were applied. */
const ERROR_AFFECTING_GRADE = sql<boolean>`gradings.status = 'error' and ${NOT_WITHDRAWN}
  and (in_force or regrade_id in (select id from regrades where state = 'open'))`;

export async function readSystemStatus(db: Database): Promise<SystemStatus> {
  const queue = await queryOneRow(
    db,
    serviceStatusSchema.shape.queue,
    sql`
    select waiting::integer, regrades::integer as "waitingRegrades", running::integer,
      ${isoTimestamp("oldest")} as "oldestWaitingSince"
    from (
      select count(*) filter (where status = 'queued' and in_force) as waiting,
        count(*) filter (where status = 'queued' and not in_force) as regrades,
        count(*) filter (where status = 'running') as running,
        min(created_at) filter (where status = 'queued') as oldest
      from gradings where status in ('queued', 'running')
    ) as unfinished`,
  );
  const workers = await db
    .selectFrom("workers")
    .select(["id", "host", "pid", "version", "slots", "queue_trouble as queueTrouble"])
    .select("confinement_trouble as confinementTrouble")
    .select([isoTimestamp("started_at").as("startedAt"), isoTimestamp("seen_at").as("seenAt")])
    .where(sql<boolean>`seen_at > now() - ${HEARTBEAT_TIMEOUT}`)
    .orderBy("started_at")
    .execute();
  const errors = await db
    .selectFrom("gradings")
    .innerJoin("submissions", "submissions.id", "submission_id")
    .innerJoin("people", "people.id", "person_id")
    .select(["gradings.id as gradingId", "submission_id as submissionId", "assignment", "login"])
    .select(["regrade_id as regradeId", "attempts", isoTimestamp("finished_at").as("at")])
    .select(sql<string>`coalesce(error, '')`.as("error"))
    .select(sql<number>`(count(*) over ())::integer`.as("total"))
    .where(ERROR_AFFECTING_GRADE)
    .orderBy("finished_at", "desc")
    .limit(MAX_LISTED_ERRORS)
    .execute();
  const errorCount = errors[0]?.total ?? 0;
  return { queue, workers, errorCount, errors };
}

/** All three times are in seconds, and are 0 if there is nothing to measure. */
const gradingTimesRow = z.object({
  /** The longest wait among the turn-ins that have no public results yet. */
  longestPublicResultWait: z.number(),
  /** The longest running time among the gradings under way. */
  longestGradingTime: z.number(),
  /** The median running time of the last ten gradings that finished within the last ten minutes. */
  recentMedianGradingTime: z.number(),
});
export type GradingTimes = z.infer<typeof gradingTimesRow>;

export function readGradingTimes(db: Database): Promise<GradingTimes> {
  return queryOneRow(
    db,
    gradingTimesRow,
    sql`
    with recent as (
      select finished_at - started_at as took from gradings
      where finished_at > now() - interval '10 minutes' and status in ('graded', 'rejected')
      order by finished_at desc limit 10
    ), spans as (
      select now() - min(created_at) filter (where ${IN_LANE.live}) as waited,
        now() - min(started_at) filter (where status = 'running') as ran,
        (select percentile_cont(0.5) within group (order by took) from recent) as took
      from gradings where status in ('queued', 'running')
    )
    select coalesce(extract(epoch from waited), 0)::float as "longestPublicResultWait",
      coalesce(extract(epoch from ran), 0)::float as "longestGradingTime",
      coalesce(extract(epoch from took), 0)::float as "recentMedianGradingTime"
    from spans`,
  );
}

export async function hasGradings(db: Database): Promise<boolean> {
  return (await db.selectFrom("gradings").select("id").limit(1).execute()).length > 0;
}

export interface QueuedGrading {
  id: string;
  /** False if the grading belongs to a regrade that has not been applied. */
  inForce: boolean;
  /**
   * The grading's rank for fair queueing: how many turn-ins the student made in the minute before
   * this one. The queue serves lower ranks first, so that one student cannot delay the others.
   */
  turn?: number;
}

/**
 * Requeues the failed gradings that affect a grade: those in `ids`, or all of them if `ids` is
 * undefined. A stored public report is kept.
 */
export function retryGradings(db: Database, ids?: readonly string[]): Promise<QueuedGrading[]> {
  const retry = db
    .updateTable("gradings")
    .set({ status: "queued", attempts: 0, error: null, lease_until: null, finished_at: null })
    .where(ERROR_AFFECTING_GRADE)
    .returning(["id", "in_force as inForce"]);
  return (ids === undefined ? retry : retry.where(sql<boolean>`id = any(${ids})`)).execute();
}

/**
 * Lists up to `limit` of an assignment's waiting gradings. Those that belong to an open regrade
 * come last.
 */
export function listQueuedGradings(
  db: Database,
  assignment: string,
  limit: number,
): Promise<QueuedGrading[]> {
  return db
    .selectFrom("gradings")
    .innerJoin("submissions", "submissions.id", "submission_id")
    .select(["gradings.id", "in_force as inForce"])
    .where("status", "=", "queued")
    .where("assignment", "=", assignment)
    .orderBy("in_force", "desc")
    .orderBy("created_at")
    .limit(limit)
    .execute();
}

/**
 * Returns a hash that changes with every turn-in, every step of a grading and every change by
 * staff. It includes row counts, because a transaction that commits late can add a row without
 * raising the maximum id or time.
 */
export async function readRevision(db: Database): Promise<string> {
  const row = z.object({ revision: z.string() });
  const { revision } = await queryOneRow(
    db,
    row,
    sql`select md5(concat_ws(' ',
    (select (max(id), count(*))::text from audit_log),
    (select max(finished_at) from gradings),
    (select (count(*), sum(attempts), count(public_status), max(created_at))::text
      from gradings where status in ('queued', 'running')))) as revision`,
  );
  return revision;
}
