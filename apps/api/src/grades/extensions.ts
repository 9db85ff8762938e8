import { adjustmentsInForce, NO_ADJUSTMENTS } from "#course";
import type { Assignment, Extension } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";

export interface ExtendedStudent {
  id: number;
  login: string;
  extension: Extension;
}

/**
 * Lists the active students who have an extension for this assignment, or a standing extension (one
 * for every assignment), sorted by login. Excused students are left out.
 */
export async function listExtendedStudents(
  db: Database,
  assignment: Assignment,
): Promise<ExtendedStudent[]> {
  const storedAdjustments = await store.listAdjustments(db, assignment.name);
  const standing = await store.listStandingExtensions(db);
  return (await store.listPeople(db, "student")).flatMap(({ id, login, active }) => {
    const theirs = storedAdjustments.get(id) ?? NO_ADJUSTMENTS;
    const { extension, excusal } = adjustmentsInForce(assignment, theirs, standing.get(id) ?? 0);
    return active && extension !== null && excusal === null ? { id, login, extension } : [];
  });
}
