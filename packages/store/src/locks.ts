/**
 * Locks that last until the transaction ends. They are advisory, because those are granted in
 * order: a stream of shared row locks could keep a writer waiting for ever.
 */
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { PREPARED } from "./prepared.ts";
import { inTransaction, waitForStreams } from "./transactions.ts";
import { isRehearsal } from "./rehearsals.ts";
import { rowOf } from "./rows.ts";

const ASSIGNMENT = 0x756d0001;
const PERSON = 0x756d0002;
const PEOPLE = 0x756d0003;
const ASSIGNMENT_LIST = 0x756d0004;
const PUSH = 0x756d0005;
const REGRADES = 0x756d0006;
const GRADE_CHANGES = 0x756d0007;
const DRAFTS = 0x756d0010;
const KNOWN_SOLUTIONS = 0x756d0011;

/** Waits for the turn-ins under way, and holds later ones back. A rehearsal holds none back. */
export async function lockAssignment(trx: Database, name: string): Promise<void> {
  if (isRehearsal(trx)) return;
  await sql`select pg_advisory_xact_lock(${ASSIGNMENT}, hashtext(${name}))`.execute(trx);
}

/** Lets one step of the assignment's regrades through at a time. Turn-ins go on. */
export async function lockRegrades(trx: Database, assignment: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(${REGRADES}, hashtext(${assignment}))`.execute(trx);
}

/** Lets one removal of an assignment through at a time, so that two cannot remove the last two. */
export async function lockAssignmentList(trx: Database): Promise<void> {
  await sql`select pg_advisory_xact_lock(${ASSIGNMENT_LIST}, 0)`.execute(trx);
}

/** Keeps the assignment as it is, and lets one change to this person's work through at a time. */
export async function lockWork(trx: Database, assignment: string, personId: number): Promise<void> {
  await sql`${PREPARED} select
    pg_advisory_xact_lock_shared(${ASSIGNMENT}, hashtext(${assignment})),
    pg_advisory_xact_lock(${PERSON}, ${personId})`.execute(trx);
}

/** Lets one change to this person's drafts through at a time. No turn-in waits for it. */
export async function lockDrafts(trx: Database, personId: number): Promise<void> {
  await sql`select pg_advisory_xact_lock(${DRAFTS}, ${personId})`.execute(trx);
}

/** Lets one change to the assignment's known solutions through at a time. No turn-in waits for it. */
export async function lockKnownSolutions(trx: Database, assignment: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(${KNOWN_SOLUTIONS}, hashtext(${assignment}))`.execute(trx);
}

/** Waits for a pass over the assignment's column to end. */
export async function lockPush(trx: Database, assignment: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(${PUSH}, hashtext(${assignment}))`.execute(trx);
}

/** Runs `pass` unless another server has one under way. Its writes are not part of the lock's transaction. */
export function whilePushing(
  db: Database,
  assignment: string,
  pass: () => Promise<void>,
): Promise<void> {
  return inTransaction(db, async (trx) => {
    await waitForStreams(trx);
    const row = z.object({ isOurs: z.boolean() });
    const { isOurs } = await rowOf(
      trx,
      row,
      sql`
      select pg_try_advisory_xact_lock(${PUSH}, hashtext(${assignment})) as "isOurs"`,
    );
    if (isOurs) await pass();
  });
}

/** A transaction that changes who is in the course, or their tokens. One runs at a time. */
export function changingPeople<Value>(
  db: Database,
  work: (trx: Database) => Promise<Value>,
): Promise<Value> {
  return inTransaction(db, async (trx) => {
    await sql`select pg_advisory_xact_lock(${PEOPLE}, 0)`.execute(trx);
    return work(trx);
  });
}

const lastGradeChange = new WeakMap<Database, Promise<unknown>>();

/**
 * Runs `change`, which makes its own transactions, while no server runs another change to grades.
 * A server's changes wait in memory, so that they do not take the connections that turn-ins need.
 */
export function changingGrades<Value>(db: Database, change: () => Promise<Value>): Promise<Value> {
  const previous = lastGradeChange.get(db) ?? Promise.resolve();
  const outcome = previous.then(() => holdingGradeChanges(db, change));
  const ended = outcome.catch(() => undefined);
  lastGradeChange.set(db, ended);
  return outcome;
}

function holdingGradeChanges<Value>(db: Database, change: () => Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    // The change settles the promise first, so a failure to release the lock cannot hide its outcome.
    inTransaction(db, async (trx) => {
      await waitForStreams(trx);
      await sql`select pg_advisory_xact_lock(${GRADE_CHANGES}, 0)`.execute(trx);
      await change().then(resolve, reject);
    }).catch(reject);
  });
}
