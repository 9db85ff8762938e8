/** Making a change only to look at its result. Nothing of a rehearsal is ever committed. */
import { sql } from "kysely";
import pg from "pg";
import type { Database } from "./database.ts";

const rehearsals = new WeakSet<Database>();

export const isRehearsal = (trx: Database): boolean => rehearsals.has(trx);

/** A serialization failure, a deadlock, or a turn-in's number that was taken after the snapshot. */
const OVERTAKEN = /^(40|23505)/;

interface Rehearsed<Result, State> {
  result: Result;
  before: State;
  after: State;
}

/**
 * Runs `change`, and gives what `read` finds with it and without it. Both reads see the same
 * snapshot, so the change is all that differs, whatever turn-ins and gradings arrive meanwhile.
 */
export async function rehearse<Result, State>(
  db: Database,
  change: (trx: Database) => Promise<Result>,
  read: (trx: Database) => Promise<State>,
): Promise<Rehearsed<Result, State>> {
  async function run(trx: Database): Promise<Rehearsed<Result, State>> {
    rehearsals.add(trx);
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
    if (!(error instanceof pg.DatabaseError && OVERTAKEN.test(error.code ?? ""))) throw error;
    // Busy workers could overtake every snapshot. Without one the change cannot be overtaken, at
    // the price that a grading which ends between the two reads shows as a difference.
    return db.transaction().setIsolationLevel("read committed").execute(run);
  }
}
