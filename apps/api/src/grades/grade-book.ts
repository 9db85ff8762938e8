/** The whole class's grades, which the overview, the list, the exports and previews all read. */
import type { Assignment, Grade } from "#protocol";
import * as store from "#store";
import type { ClassTurnIn, Database, TurnInDetails } from "#store";
import { loadClassWork, type StudentWork } from "./class-work.ts";
import { prepareTerms, termWorkOf } from "./term.ts";

export interface GradeBookRow extends StudentWork {
  grade: Grade;
  /** With its score after waivers. */
  counted: (TurnInDetails & { score: number | null }) | null;
}

/** Call it in a snapshot. */
export async function loadGradeBook(db: Database, assignment: Assignment): Promise<GradeBookRow[]> {
  const termOf = await prepareTerms(db, assignment.name);
  const graded = (await loadClassWork(db, assignment.name)).map((work) => {
    const grade = termOf(work.member.id, termWorkOf(assignment, work)).grades.get(
      assignment.name,
    ) as Grade;
    return { work, grade, turnIn: work.turnIns.find(({ id }) => id === grade.submissionId) };
  });
  await learnDetails(
    db,
    graded.flatMap(({ turnIn }) => turnIn ?? []),
  );
  return graded.map(({ work: { member, adjustments, turnIns }, grade, turnIn }) => {
    const counted = (turnIn && knownDetails.get(turnIn)) ?? null;
    return { member, adjustments, turnIns, grade, counted };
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
