import { sql } from "kysely";
import type { Database } from "../database.ts";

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

/** In seconds. A regrade's backlog waits by design, and does not count. */
export async function longestLiveWait(db: Database): Promise<number> {
  const { rows } = await sql<{ seconds: number | null }>`
    select extract(epoch from now() - min(created_at))::float as seconds
    from gradings where status = 'queued' and in_force`.execute(db);
  return rows[0]?.seconds ?? 0;
}
