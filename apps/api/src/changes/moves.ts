/**
 * Finds how an action by staff changes grades. Each change to one grade is called a move. It
 * compares each student's grade inputs (all the data from which their grades are computed) before
 * and after the action.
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
 * Reads the grade inputs of the person with this login or, without a login, those of all active
 * students.
 */
export async function readTerms(db: Database, login: string | undefined): Promise<TermFacts[]> {
  const personIds = login === undefined ? undefined : [(await requirePerson(db, login)).id];
  return (await readTermFacts(db, { personIds })).students;
}

/**
 * Fills this thread's cache of turn-ins, so that the first action by staff that affects the whole
 * class's grades is as quick as later ones.
 */
export async function preloadTerms(db: Database): Promise<void> {
  await inSnapshot(db, (trx) => readTermFacts(trx));
}

type ChangedStudent = ChangedTerm & { personId: number };

/** Pairs each student's grade inputs before a change with those after it. */
export function pairTerms(before: TermFacts[], after: TermFacts[]): ChangedStudent[] {
  const earlierTerms = new Map(before.map((term) => [term.member.id, term]));
  return after.flatMap((term) => {
    const { id: personId, login } = term.member;
    const earlier = earlierTerms.get(personId);
    // A change's dry run can be retried without a database snapshot. A student may then be added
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
