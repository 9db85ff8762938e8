import { sql, type RawBuilder } from "kysely";
import * as z from "zod";
import type { Database } from "../database.ts";
import { queryOneRow, queryRows } from "../rows.ts";

/**
 * The queue has a lane for each priority. A turn-in is graded in two phases: its public tests, and
 * then its hidden tests. `live` has the gradings that await their public tests, `hidden` has those
 * that await only their hidden tests, and `regrade` has those of regrades.
 */
export type Lane = "live" | "hidden" | "regrade";

/**
 * The SQL condition for each lane. `in_force` is false while a grading's regrade is not applied.
 */
export const IN_LANE: Record<Lane, RawBuilder<unknown>> = {
  live: sql`in_force and public_status is null`,
  hidden: sql`in_force and public_status is not null`,
  regrade: sql`not in_force`,
};

const CLAIMABLE = sql`status = 'queued' and (lease_until is null or lease_until <= now())`;

/**
 * Lists the oldest gradings that a worker could claim now, and that have waited for at least
 * `minWaitSeconds`. A grading's `turn` is the number of the same student's gradings before it in
 * the list. The list is sorted by `turn`, so each student's first grading comes before anyone's
 * second.
 */
export async function listClaimable(
  db: Database,
  lane: Lane,
  limit: number,
  minWaitSeconds: number = 0,
): Promise<{ id: string; turn: number }[]> {
  const row = z.object({ id: z.string(), turn: z.number() });
  return queryRows(
    db,
    row,
    sql`
    select oldest.id, (row_number() over (partition by person_id order by created_at) - 1)::integer as turn
    from (
      select id, submission_id, created_at from gradings
      where ${CLAIMABLE} and ${IN_LANE[lane]} and created_at <= now() - make_interval(secs => ${minWaitSeconds})
      order by created_at limit ${limit}
    ) as oldest join submissions on submissions.id = submission_id
    order by turn, created_at`,
  );
}

/** The condition that some student is waiting for a worker to begin their public tests. */
export const IS_PUBLIC_PHASE_WAITING = sql`exists (
  select from gradings where ${CLAIMABLE} and ${IN_LANE.live})`;

export async function isPublicPhaseWaiting(db: Database): Promise<boolean> {
  const { rows } = await sql`select where ${IS_PUBLIC_PHASE_WAITING}`.execute(db);
  return rows.length > 0;
}

/**
 * Returns the seconds that the oldest waiting turn-in has waited, in the live or the hidden lane. A
 * regrade's gradings are meant to wait, and do not count.
 */
export async function longestTurnInWait(db: Database): Promise<number> {
  const row = z.object({ seconds: z.number().nullable() });
  const { seconds } = await queryOneRow(
    db,
    row,
    sql`
    select extract(epoch from now() - min(created_at))::float as seconds
    from gradings where status = 'queued' and in_force`,
  );
  return seconds ?? 0;
}
