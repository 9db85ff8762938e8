import { adjustmentsInForce, NO_ADJUSTMENTS } from "#course";
import type { Assignment, Extension } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";

export interface StudentWithExtension {
  id: number;
  login: string;
  extension: Extension;
}

/**
 * Lists the active students who have an extension for this assignment, or a standing extension (one
 * for every assignment), sorted by login. Excused students are left out.
 */
export async function listStudentsWithExtensions(
  db: Database,
  assignment: Assignment,
): Promise<StudentWithExtension[]> {
  const storedAdjustments = await store.listAdjustments(db, assignment.name);
  const standingExtensionDays = await store.listStandingExtensions(db);
  return (await store.listPeople(db, "student")).flatMap(({ id, login, active }) => {
    const studentAdjustments = storedAdjustments.get(id) ?? NO_ADJUSTMENTS;
    const { extension, excusal } = adjustmentsInForce(
      assignment,
      studentAdjustments,
      standingExtensionDays.get(id) ?? 0,
    );
    return active && extension !== null && excusal === null ? { id, login, extension } : [];
  });
}
