/** The course's grade book, with a row for each active student and a column for each assignment. */
import { entryOf, weightedPercent, type GradeColumn } from "#course";
import { toHundredths, type Assignment, type Grade, type GradeBook } from "#protocol";
import type { Database } from "#store";
import type { StudentTerm } from "./term.ts";
import { warningsAboutGrades } from "./warnings.ts";

interface Terms {
  assignments: Assignment[];
  students: StudentTerm[];
}

function totalOf(grades: readonly Grade[]): number | null {
  if (grades.some(({ status }) => status === "pending" || status === "error")) return null;
  return toHundredths(grades.reduce((sum, { score }) => sum + (score ?? 0), 0));
}

export function gradeBookOf({ assignments, students }: Terms): GradeBook {
  // `allowed`, `left` and `balances` count the student's late days.
  const rows = students.map(({ member, grades: byName, balances, allowed, left }) => {
    const { login, name, email, studentId, section } = member;
    const grades = assignments.map((assignment) => entryOf(byName, assignment.name));
    const spent = assignments.map((assignment) => entryOf(balances, assignment.name).spent);
    const lateDays = { allowed, left, spent };
    const percent = weightedPercent(
      assignments.map((assignment) => ({
        ...assignment,
        score: entryOf(byName, assignment.name).score,
      })),
    );
    const total = totalOf(grades);
    return { login, name, email, studentId, section, grades, lateDays, total, percent };
  });
  return { assignments, students: rows };
}

/**
 * Returns each assignment's grades, with the same warnings as an export of that assignment alone.
 * Call it inside `inSnapshot`.
 */
export async function loadColumns(
  db: Database,
  { assignments, students }: Terms,
): Promise<GradeColumn[]> {
  const columns: GradeColumn[] = [];
  for (const assignment of assignments) {
    const rows = students.map(({ member, works, grades }) => {
      const { adjustments, turnIns, isWithheld } = entryOf(works, assignment.name);
      return { member, adjustments, turnIns, isWithheld, grade: entryOf(grades, assignment.name) };
    });
    columns.push({ assignment, rows, warnings: await warningsAboutGrades(db, assignment, rows) });
  }
  return columns;
}
