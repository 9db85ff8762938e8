import { sql } from "kysely";
import type { Database } from "./database.ts";
import { isRehearsal } from "./rehearsals.ts";

/**
 * Each statement sees what others have committed, so what is read after a lock is current. Inside
 * a rehearsal, this function and `inSnapshot` join its transaction.
 */
export function inTransaction<Value>(
  db: Database,
  work: (trx: Database) => Promise<Value>,
): Promise<Value> {
  if (isRehearsal(db)) return work(db);
  return db.transaction().setIsolationLevel("read committed").execute(work);
}

/** Lets a transaction stand idle for as long as the other end of a pipe pauses. */
export async function waitForStreams(trx: Database): Promise<void> {
  await sql`set local idle_in_transaction_session_timeout = 0`.execute(trx);
}

/** All reads see one moment: never half of a regrade that is being applied. */
export function inSnapshot<Value>(
  db: Database,
  read: (trx: Database) => Promise<Value>,
): Promise<Value> {
  if (isRehearsal(db)) return read(db);
  const transaction = db.transaction().setIsolationLevel("repeatable read");
  return transaction.setAccessMode("read only").execute(read);
}
