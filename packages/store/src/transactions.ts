import { sql } from "kysely";
import type { Database } from "./database.ts";
import { isDryRun } from "./dry-runs.ts";

/**
 * Runs `work` in a transaction at the level `read committed`, so whatever it reads after taking a
 * lock is current. Inside a dry run, this function and `inSnapshot` join the dry run's transaction,
 * which is rolled back.
 */
export function inTransaction<Value>(
  db: Database,
  work: (trx: Database) => Promise<Value>,
): Promise<Value> {
  if (isDryRun(db)) return work(db);
  return db.transaction().setIsolationLevel("read committed").execute(work);
}

/**
 * Turns off PostgreSQL's time-out for idle transactions in `trx`. Use it when a transaction must
 * wait for a pipe or for other slow work.
 */
export async function disableIdleTimeout(trx: Database): Promise<void> {
  await sql`set local idle_in_transaction_session_timeout = 0`.execute(trx);
}

/**
 * Runs `read` on a read-only snapshot, so that it never sees half of a change, such as a regrade
 * that is being applied.
 */
export function inSnapshot<Value>(
  db: Database,
  read: (trx: Database) => Promise<Value>,
): Promise<Value> {
  if (isDryRun(db)) return read(db);
  const transaction = db.transaction().setIsolationLevel("repeatable read");
  return transaction.setAccessMode("read only").execute(read);
}
