/**
 * Finds the grades that a change by staff alters, which are called moves. It compares each
 * student's term before and after the change. Here a "term" is all the data from which one
 * student's grades in the course are computed.
 */
import { movesBetween, type ChangedTerm } from "#course";
import { inSnapshot, type Database, type NewGradeMove } from "#store";
import { setImmediate } from "node:timers/promises";
import { readTermFacts, type TermFacts } from "../grades/term-facts.ts";
import { requirePerson } from "../lookups.ts";

/**
 * The comparison yields to the event loop after this many milliseconds. Handling a turn-in takes
 * about ten iterations of the loop, and each of them can be delayed this long.
 */
const SLICE_MS = 4;

/**
 * Reads the term of the person with this login or, without a login, the terms of all active
 * students.
 */
export async function readTerms(db: Database, login: string | undefined): Promise<TermFacts[]> {
  const personIds = login === undefined ? undefined : [(await requirePerson(db, login)).id];
  return (await readTermFacts(db, { personIds })).students;
}

/** Fills this thread's cache of turn-ins, so that the first change to the class is as quick as later ones. */
export async function preloadTerms(db: Database): Promise<void> {
  await inSnapshot(db, (trx) => readTermFacts(trx));
}

type ChangedStudent = ChangedTerm & { personId: number };

/** Pairs each student's term before a change with their term after it. */
export function pairTerms(before: TermFacts[], after: TermFacts[]): ChangedStudent[] {
  const earlierTerms = new Map(before.map((term) => [term.member.id, term]));
  return after.flatMap((term) => {
    const { id: personId, login } = term.member;
    const earlier = earlierTerms.get(personId);
    // If the dry run had to be retried without a database snapshot, a student may have been added
    // between the reading of `before` and that of `after`.
    return earlier === undefined ? [] : { personId, login, before: earlier, after: term };
  });
}

export async function listMoves(students: readonly ChangedStudent[]): Promise<NewGradeMove[]> {
  const moves: NewGradeMove[] = [];
  let sliceBegan = performance.now();
  for (const { personId, login, before, after } of students) {
    moves.push(...movesBetween(before, after).map((move) => ({ ...move, personId, login })));
    if (performance.now() - sliceBegan < SLICE_MS) continue;
    await setImmediate();
    sliceBegan = performance.now();
  }
  return moves;
}
