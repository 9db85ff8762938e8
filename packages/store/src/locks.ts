/**
 * Locks that last until the transaction ends. They are advisory locks, because PostgreSQL grants
 * those in order of request. With row locks, a stream of turn-ins holding shared locks could keep a
 * writer waiting for ever.
 */
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { PREPARED } from "./prepared.ts";
import { inTransaction, disableIdleTimeout } from "./transactions.ts";
import { isDryRun } from "./dry-runs.ts";
import { queryOneRow } from "./rows.ts";

// Each sort of lock has one of these numbers as the first of its two keys.
const ASSIGNMENT = 0x756d0001;
const PERSON = 0x756d0002;
const PEOPLE = 0x756d0003;
const ASSIGNMENT_LIST = 0x756d0004;
const GRADE_SYNC = 0x756d0005;
const REGRADES = 0x756d0006;
const GRADE_CHANGES = 0x756d0007;
const DRAFTS = 0x756d0010;
const KNOWN_SOLUTIONS = 0x756d0011;

/**
 * Takes the assignment's exclusive lock. This waits for turn-ins in progress, and blocks new ones
 * until the transaction ends. In a dry run it does nothing, so that a dry run never blocks a
 * turn-in.
 */
export async function lockAssignment(trx: Database, name: string): Promise<void> {
  if (isDryRun(trx)) return;
  await sql`select pg_advisory_xact_lock(${ASSIGNMENT}, hashtext(${name}))`.execute(trx);
}

/** Allows one step of the assignment's regrades at a time. It does not block turn-ins. */
export async function lockRegrades(trx: Database, assignment: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(${REGRADES}, hashtext(${assignment}))`.execute(trx);
}

/**
 * Allows one removal of an assignment at a time, so that two concurrent removals cannot leave the
 * course with none.
 */
export async function lockAssignmentList(trx: Database): Promise<void> {
  await sql`select pg_advisory_xact_lock(${ASSIGNMENT_LIST}, 0)`.execute(trx);
}

/**
 * Blocks changes to the assignment, and allows one change to this person's turn-ins and adjustments
 * at a time.
 */
export async function lockStudentAssignment(
  trx: Database,
  assignment: string,
  personId: number,
): Promise<void> {
  await sql`${PREPARED} select
    pg_advisory_xact_lock_shared(${ASSIGNMENT}, hashtext(${assignment})),
    pg_advisory_xact_lock(${PERSON}, ${personId})`.execute(trx);
}

/** Allows one change to this person's drafts at a time. It does not block turn-ins. */
export async function lockDrafts(trx: Database, personId: number): Promise<void> {
  await sql`select pg_advisory_xact_lock(${DRAFTS}, ${personId})`.execute(trx);
}

/**
 * Allows one change to the assignment's known solutions (outside files that the similarity check
 * compares turn-ins with) at a time. It does not block turn-ins.
 */
export async function lockKnownSolutions(trx: Database, assignment: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(${KNOWN_SOLUTIONS}, hashtext(${assignment}))`.execute(trx);
}

/**
 * Waits until no server is sending the assignment's grades to the course site (Canvas or Moodle),
 * and prevents any server from starting to send them.
 */
export async function lockGradeSync(trx: Database, assignment: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(${GRADE_SYNC}, hashtext(${assignment}))`.execute(trx);
}

/**
 * Runs `syncGrades`, which sends the assignment's grades to the course site, unless another server
 * is doing so. `syncGrades` writes outside the transaction that holds the lock.
 */
export function tryWithGradeSyncLock(
  db: Database,
  assignment: string,
  syncGrades: () => Promise<void>,
): Promise<void> {
  return inTransaction(db, async (trx) => {
    await disableIdleTimeout(trx);
    const row = z.object({ isOurs: z.boolean() });
    const { isOurs } = await queryOneRow(
      trx,
      row,
      sql`
      select pg_try_advisory_xact_lock(${GRADE_SYNC}, hashtext(${assignment})) as "isOurs"`,
    );
    if (isOurs) await syncGrades();
  });
}

/**
 * Runs a transaction that changes the course's people or their tokens. Only one such transaction
 * runs at a time.
 */
export function withPeopleLock<Value>(
  db: Database,
  work: (trx: Database) => Promise<Value>,
): Promise<Value> {
  return inTransaction(db, async (trx) => {
    await sql`select pg_advisory_xact_lock(${PEOPLE}, 0)`.execute(trx);
    return work(trx);
  });
}

const gradeChangeQueueTail = new WeakMap<Database, Promise<unknown>>();

/**
 * Runs `change` while no server runs another change to grades. `change` makes its own transactions.
 * One server's changes queue in memory, so that the waiting ones do not hold connections that
 * turn-ins need.
 */
export function withGradesLock<Value>(db: Database, change: () => Promise<Value>): Promise<Value> {
  const previous = gradeChangeQueueTail.get(db) ?? Promise.resolve();
  const result = previous.then(() => withGradesAdvisoryLock(db, change));
  const ended = result.catch(() => undefined);
  gradeChangeQueueTail.set(db, ended);
  return result;
}

function withGradesAdvisoryLock<Value>(db: Database, change: () => Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    // The promise gets the result of `change` before the lock's transaction ends. A failure to end
    // that transaction then cannot make a committed change look failed.
    inTransaction(db, async (trx) => {
      await disableIdleTimeout(trx);
      await sql`select pg_advisory_xact_lock(${GRADE_CHANGES}, 0)`.execute(trx);
      await change().then(resolve, reject);
    }).catch(reject);
  });
}
