/** Loads the class's grades in one assignment, for its overview page, student list and exports. */
import { getOrThrow } from "#course";
import type { Adjustments, Assignment, Grade } from "#protocol";
import * as store from "#store";
import type { ClassTurnIn, Database, TurnInDetails } from "#store";
import type { StoredMember } from "./grade-inputs.ts";
import { loadTermGrades } from "./term.ts";

export interface GradeBookRow {
  member: StoredMember;
  adjustments: Adjustments;
  /** The scores of these turn-ins have the student's waivers applied. */
  turnIns: readonly ClassTurnIn[];
  grade: Grade;
  /** True if the class's grades are published but this student's is not yet. */
  isWithheld: boolean;
  /** The turn-in on which the grade is based, with the student's waivers applied to its score. */
  counted: (TurnInDetails & { score: number | null }) | null;
}

/** Returns a row for each active student, sorted by login. Call it inside `inSnapshot`. */
export async function loadGradeBook(db: Database, { name }: Assignment): Promise<GradeBookRow[]> {
  const { students } = await loadTermGrades(db, { onlyAssignment: name });
  const graded = students.map(({ member, works, grades }) => {
    const { adjustments, turnIns, isWithheld } = getOrThrow(works, name);
    const grade = getOrThrow(grades, name);
    const turnIn = turnIns.find(({ id }) => id === grade.submissionId);
    return { member, adjustments, turnIns, grade, isWithheld, turnIn };
  });
  await fillDetailsCache(
    db,
    graded.flatMap(({ turnIn }) => turnIn ?? []),
  );
  return graded.map(({ member, adjustments, turnIns, grade, isWithheld, turnIn }) => {
    const counted = (turnIn && detailsCache.get(turnIn)) ?? null;
    return { member, adjustments, turnIns, grade, isWithheld, counted };
  });
}

/**
 * Loads every assignment's grade book once, so that the first request after the server starts finds
 * the caches filled.
 */
export async function preloadGradeBooks(db: Database): Promise<void> {
  for (const assignment of await store.listAssignments(db)) {
    await store.inSnapshot(db, (trx) => loadGradeBook(trx, assignment));
  }
}

/**
 * Caches the details of the turn-ins that count. No entry can be stale, because the store returns a
 * new ClassTurnIn object whenever a turn-in changes.
 */
const detailsCache = new WeakMap<ClassTurnIn, GradeBookRow["counted"]>();

async function fillDetailsCache(db: Database, turnIns: ClassTurnIn[]): Promise<void> {
  const uncached = turnIns.filter((turnIn) => !detailsCache.has(turnIn));
  const details = await store.readTurnInDetails(
    db,
    uncached.map(({ id }) => id),
  );
  for (const turnIn of uncached) {
    const detail = details.get(turnIn.id);
    if (detail) detailsCache.set(turnIn, { score: turnIn.score, ...detail });
  }
}
