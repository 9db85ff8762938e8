import { sql } from "kysely";
import type { Database } from "../database.ts";

export interface WorkerIdentity {
  id: string;
  host: string;
  pid: number;
  /** How many files the worker grades at once. */
  slots: number;
  version: string;
  /**
   * The error that keeps the worker from running students' code under bubblewrap, or null if there
   * is none.
   */
  confinementTrouble: string | null;
}

export async function recordHeartbeat(
  db: Database,
  { confinementTrouble, ...worker }: WorkerIdentity,
  queueError: string | null,
): Promise<void> {
  const state = { queue_trouble: queueError, confinement_trouble: confinementTrouble };
  await db
    .insertInto("workers")
    .values({ ...worker, ...state })
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ ...state, seen_at: sql`now()` }))
    .execute();
}

/** Deletes the worker's row, and the rows of all workers that have sent no heartbeat for a day. */
export async function deleteWorker(db: Database, id: string): Promise<void> {
  await sql`delete from workers where id = ${id} or seen_at < now() - interval '1 day'`.execute(db);
}
