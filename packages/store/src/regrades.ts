import { regradeSchema, submissionStatusSchema, type Regrade } from "#protocol";
import { sql, type RawBuilder } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import { NOT_WITHDRAWN } from "./submissions.ts";
import { queryRows } from "./rows.ts";

/**
 * A regrade is `ready` once it has graded the turn-ins that arrived before it started. If it also
 * had to wait for later turn-ins, it might never be ready while students keep turning in.
 */
async function selectRegrades(db: Database, condition: RawBuilder<unknown>): Promise<Regrade[]> {
  return queryRows(
    db,
    regradeSchema,
    sql`
    select id, assignment, from_version as "fromVersion", to_version as "toVersion",
      case when person_ids is not null
        then array(select login from people where id = any(person_ids) order by login)
      end as logins,
      case when state <> 'open' then state when waiting > 0 then 'running' else 'ready'
      end as status,
      json_build_object('total', total, 'done', done, 'errors', errors) as progress,
      ${isoTimestamp("created_at")} as "createdAt",
      ${isoTimestamp("applied_at")} as "appliedAt",
      ${isoTimestamp("ended_at")} as "endedAt"
    from regrades, lateral (
      select count(*) as total,
        count(*) filter (where status in ('graded', 'rejected', 'error')) as done,
        count(*) filter (where status = 'error') as errors,
        count(*) filter (where status in ('queued', 'running')
          and gradings.created_at <= regrades.created_at) as waiting
      from gradings where regrade_id = regrades.id and ${NOT_WITHDRAWN}
    ) as counts
    where ${condition} order by id desc`,
  );
}

/**
 * Lists the regrades newest first. Regrades are applied in the order in which they were started, so
 * the first applied one in the list is the most recently applied.
 */
export function listRegrades(db: Database, assignment: string): Promise<Regrade[]> {
  return selectRegrades(db, sql`assignment = ${assignment}`);
}

export async function findRegrade(db: Database, id: number): Promise<Regrade | undefined> {
  return (await selectRegrades(db, sql`id = ${id}`))[0];
}

const gradingResult = z.object({
  gradingId: z.string(),
  status: submissionStatusSchema,
  score: z.number().nullable(),
});
const gradingPairRow = z.object({ id: z.string(), before: gradingResult, after: gradingResult });
export type GradingPair = Omit<z.infer<typeof gradingPairRow>, "id">;

/**
 * Returns each finished grading of the regrade together with the grading that it replaces. The
 * map's keys are submission ids.
 */
export async function listRegradedPairs(
  db: Database,
  regradeId: number,
): Promise<Map<string, GradingPair>> {
  const rows = await queryRows(
    db,
    gradingPairRow,
    sql`
    select new.submission_id as id,
      json_build_object('gradingId', old.id, 'status', old.status, 'score', old.score) as before,
      json_build_object('gradingId', new.id, 'status', new.status, 'score', new.score) as after
    from gradings as new join gradings as old on old.id = new.replaces_id
    where new.regrade_id = ${regradeId} and new.status in ('graded', 'rejected', 'error')
  `,
  );
  return new Map(rows.map((row) => [row.id, row]));
}
