import { sql } from "kysely";
import type { Database } from "../database.ts";

export interface GradingCounts {
  waitingLive: number;
  waitingRegrade: number;
  running: number;
  error: number;
  oldestLiveSeconds: number;
}

/** The oldest gradings that a worker could claim now, among those in force or among the others. */
export async function listClaimable(
  db: Database,
  { inForce, limit }: { inForce: boolean; limit: number },
): Promise<string[]> {
  const { rows } = await sql<{ id: string }>`
    select id from gradings
    where status = 'queued' and in_force = ${inForce}
      and (lease_until is null or lease_until <= now())
    order by created_at limit ${limit}`.execute(db);
  return rows.map((row) => row.id);
}

export async function countUnfinished(db: Database): Promise<GradingCounts> {
  const { rows } = await sql<GradingCounts>`
    select
      count(*) filter (where status = 'queued' and in_force)::int as "waitingLive",
      count(*) filter (where status = 'queued' and not in_force)::int as "waitingRegrade",
      count(*) filter (where status = 'running')::int as running,
      count(*) filter (where status = 'error' and in_force)::int as error,
      coalesce(extract(epoch from
        now() - min(created_at) filter (where status = 'queued' and in_force)
      ), 0)::float as "oldestLiveSeconds"
    from gradings where status in ('queued', 'running') or status = 'error'`.execute(db);
  return rows[0] as GradingCounts;
}
