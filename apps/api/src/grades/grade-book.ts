/** The class's grades in one assignment, which its overview, list and exports all read. */
import { entryOf } from "#course";
import type { Adjustments, Assignment, Grade } from "#protocol";
import * as store from "#store";
import type { ClassTurnIn, Database, TurnInDetails } from "#store";
import type { Student } from "./term-facts.ts";
import { loadTerms } from "./term.ts";

export interface GradeBookRow {
  member: Student;
  adjustments: Adjustments;
  /** With scores after waivers. */
  turnIns: readonly ClassTurnIn[];
  grade: Grade;
  /** The class has its grades, and this student must not see theirs yet. */
  isWithheld: boolean;
  /** With its score after waivers. */
  counted: (TurnInDetails & { score: number | null }) | null;
}

/** The active students, by login. Call it in a snapshot. */
export async function loadGradeBook(
  db: Database,
  { name, publishedAt }: Assignment,
): Promise<GradeBookRow[]> {
  const { students } = await loadTerms(db, { only: name });
  const graded = students.map(({ member, works, grades }) => {
    const { assignment: own, adjustments, turnIns } = entryOf(works, name);
    const isWithheld = publishedAt !== null && own.publishedAt === null;
    const grade = entryOf(grades, name);
    const turnIn = turnIns.find(({ id }) => id === grade.submissionId);
    return { member, adjustments, turnIns, grade, isWithheld, turnIn };
  });
  await learnDetails(
    db,
    graded.flatMap(({ turnIn }) => turnIn ?? []),
  );
  return graded.map(({ member, adjustments, turnIns, grade, isWithheld, turnIn }) => {
    const counted = (turnIn && knownDetails.get(turnIn)) ?? null;
    return { member, adjustments, turnIns, grade, isWithheld, counted };
  });
}

/** Fills the caches, so that the first page of grades after a start is as quick as later ones. */
export async function preloadGradeBooks(db: Database): Promise<void> {
  for (const assignment of await store.listAssignments(db)) {
    await store.inSnapshot(db, (trx) => loadGradeBook(trx, assignment));
  }
}

/** Never stale: the store gives a new object for a turn-in whenever anything about it changes. */
const knownDetails = new WeakMap<ClassTurnIn, GradeBookRow["counted"]>();

async function learnDetails(db: Database, turnIns: ClassTurnIn[]): Promise<void> {
  const unknown = turnIns.filter((turnIn) => !knownDetails.has(turnIn));
  const details = await store.readTurnInDetails(
    db,
    unknown.map(({ id }) => id),
  );
  for (const turnIn of unknown) {
    const detail = details.get(turnIn.id);
    if (detail) knownDetails.set(turnIn, { score: turnIn.score, ...detail });
  }
}
