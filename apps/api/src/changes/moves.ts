/**
 * Finds how an action by staff changes grades, by comparing each student's grade inputs (all the
 * data from which their grades are computed) before and after the action. A change to one grade is
 * called a move.
 */
import { gradeChangesBetween, type StudentTermChange } from "#course";
import { inSnapshot, type Database, type NewGradeMove } from "#store";
import { setImmediate } from "node:timers/promises";
import { readGradeInputs, type StudentGradeInputs } from "../grades/grade-inputs.ts";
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
export async function readGradeInputsFor(
  db: Database,
  login: string | undefined,
): Promise<StudentGradeInputs[]> {
  const personIds = login === undefined ? undefined : [(await requirePerson(db, login)).id];
  return (await readGradeInputs(db, { personIds })).students;
}

/**
 * Fills this thread's cache of turn-ins, so that the first action by staff that affects the whole
 * class's grades is as quick as later ones.
 */
export async function warmTurnInCache(db: Database): Promise<void> {
  await inSnapshot(db, (trx) => readGradeInputs(trx));
}

type ChangedStudent = StudentTermChange & { personId: number };

/** Pairs each student's grade inputs before a change with those after it. */
export function pairGradeInputs(
  before: StudentGradeInputs[],
  after: StudentGradeInputs[],
): ChangedStudent[] {
  const earlierInputs = new Map(before.map((inputs) => [inputs.member.id, inputs]));
  return after.flatMap((inputs) => {
    const { id: personId, login } = inputs.member;
    const earlier = earlierInputs.get(personId);
    // A change's dry run can be retried without a database snapshot. A student may then be added
    // between the reading of `before` and that of `after`.
    return earlier === undefined ? [] : { personId, login, before: earlier, after: inputs };
  });
}

export async function listMoves(students: readonly ChangedStudent[]): Promise<NewGradeMove[]> {
  const moves: NewGradeMove[] = [];
  let sliceBegan = performance.now();
  for (const { personId, login, before, after } of students) {
    moves.push(...gradeChangesBetween(before, after).map((move) => ({ ...move, personId, login })));
    if (performance.now() - sliceBegan < SLICE_MS) continue;
    await setImmediate();
    sliceBegan = performance.now();
  }
  return moves;
}
