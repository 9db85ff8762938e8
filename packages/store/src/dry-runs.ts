/**
 * A dry run makes a change and rolls it back, only to see its result. Nothing that it writes is
 * ever committed.
 */
import { sql } from "kysely";
import pg from "pg";
import type { Database } from "./database.ts";

const dryRunTransactions = new WeakSet<Database>();

export const isDryRun = (trx: Database): boolean => dryRunTransactions.has(trx);

/**
 * The SQLSTATE codes of a conflict with a concurrent transaction: a serialization failure, a
 * deadlock, or a turn-in's number that was taken after the snapshot.
 */
const CONFLICT_CODES = /^(40|23505)/;

interface DryRunResult<Result, State> {
  result: Result;
  before: State;
  after: State;
}

/**
 * Runs `change`, and returns what `read` finds with and without it. Both reads see the same
 * snapshot, so they differ only by the change, whatever turn-ins and gradings arrive meanwhile.
 */
export async function performDryRun<Result, State>(
  db: Database,
  change: (trx: Database) => Promise<Result>,
  read: (trx: Database) => Promise<State>,
): Promise<DryRunResult<Result, State>> {
  async function run(trx: Database): Promise<DryRunResult<Result, State>> {
    dryRunTransactions.add(trx);
    await sql`savepoint unchanged`.execute(trx);
    const result = await change(trx);
    const after = await read(trx);
    await sql`rollback to savepoint unchanged`.execute(trx);
    const before = await read(trx);
    return { result, before, after };
  }

  try {
    return await db.transaction().setIsolationLevel("repeatable read").execute(run);
  } catch (error) {
    if (!(error instanceof pg.DatabaseError && CONFLICT_CODES.test(error.code ?? ""))) throw error;
    // With busy workers, a retry at REPEATABLE READ could conflict every time, so the retry uses
    // READ COMMITTED. The price is that a grading which ends between the two reads shows as an
    // effect of the change.
    return db.transaction().setIsolationLevel("read committed").execute(run);
  }
}
