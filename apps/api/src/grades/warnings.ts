/** The warnings that go with a class's grades wherever those are shown or exported. */
import {
  count,
  formatTruncatedList,
  warningsAboutClass,
  warningsAboutOrderOfPublishing,
  warningsAboutUnmarked,
} from "#course";
import type { Assignment, Regrade } from "#protocol";
import { listRegrades, type Database } from "#store";
import { loadGradeBook, type GradeBookRow } from "./grade-book.ts";
import { readGradeInputs } from "./grade-inputs.ts";
import { warningsAboutMixedVersions } from "./versions.ts";

function warningsAboutRegrade({ id, status }: Regrade): string[] {
  if (status === "running")
    return [`Regrade ${id} is still running, so these grades are those from before it.`];
  if (status !== "ready") return [];
  return [
    `Regrade ${id} has finished but is not applied, so these grades are those from before it. Apply it, or cancel it.`,
  ];
}

function warningsAboutWithheld(
  rows: readonly Pick<GradeBookRow, "member" | "isWithheld">[],
): string[] {
  const logins = rows.filter(({ isWithheld }) => isWithheld).map(({ member }) => member.login);
  if (logins.length === 0) return [];
  return [
    `Grades are withheld, and not final, for ${count(logins.length, "student")} whose extension has not ended: ${formatTruncatedList(logins)}.`,
  ];
}

export async function warningsAboutGrades(
  db: Database,
  assignment: Assignment,
  rows: readonly Omit<GradeBookRow, "counted">[],
): Promise<string[]> {
  return [
    ...(await listRegrades(db, assignment.name)).flatMap(warningsAboutRegrade),
    ...(await warningsAboutMixedVersions(db, assignment)),
    ...warningsAboutClass(assignment, rows),
    ...warningsAboutWithheld(rows),
    ...warningsAboutUnmarked(assignment.items, rows),
  ];
}

/**
 * Returns what staff should know before they publish the assignment's grades. Call it inside
 * `inSnapshot`.
 */
export async function warningsAboutPublishing(
  db: Database,
  assignment: Assignment,
): Promise<string[]> {
  const rows = await loadGradeBook(db, assignment);
  const { students } = await readGradeInputs(db, { onlyAssignment: assignment.name });
  const warnings = [
    ...warningsAboutOrderOfPublishing(assignment.name, students),
    ...(await warningsAboutGrades(db, assignment, rows)),
  ];
  const pending = rows.filter(({ grade }) => grade.status === "pending").length;
  const error = rows.filter(({ grade }) => grade.status === "error").length;
  if (pending + error === 0) return warnings;
  return [
    `Some grades are not final yet (still being graded: ${pending}; grading failed: ${error}). Wait for the gradings, and retry any that failed.`,
    ...warnings,
  ];
}
