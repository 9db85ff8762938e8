/** The course's grade book, with a row for each active student and a column for each assignment. */
import { getOrThrow, weightedPercent, type GradeColumn, withNotDue } from "#course";
import { toHundredths, type Assignment, type Grade, type GradeBook } from "#protocol";
import type { Database } from "#store";
import type { StudentTermGrades } from "./term.ts";
import { warningsAboutGrades } from "./warnings.ts";

interface CourseGrades {
  assignments: Assignment[];
  students: StudentTermGrades[];
}

function totalOf(grades: readonly Grade[]): number | null {
  if (grades.some(({ status }) => status === "pending" || status === "error")) return null;
  return toHundredths(grades.reduce((sum, { score }) => sum + (score ?? 0), 0));
}

export function gradeBookOf({ assignments, students }: CourseGrades, now: Date): GradeBook {
  // `left` and `balances` count the student's late days.
  const rows = students.map(
    ({ member, works, grades: byName, balances, lateDayAllowance, left }) => {
      const { login, name, email, studentId, section } = member;
      const grades = assignments.map((assignment) => {
        const { extension } = getOrThrow(works, assignment.name).adjustments;
        return withNotDue(getOrThrow(byName, assignment.name), assignment, extension, now);
      });
      const spent = assignments.map((assignment) => getOrThrow(balances, assignment.name).spent);
      const lateDays = { allowed: lateDayAllowance, left, spent };
      const percent = weightedPercent(
        assignments.map((assignment) => ({
          ...assignment,
          score: getOrThrow(byName, assignment.name).score,
        })),
      );
      const total = totalOf(grades);
      return { login, name, email, studentId, section, grades, lateDays, total, percent };
    },
  );
  return { assignments, students: rows };
}

/**
 * Returns each assignment's grades, with the same warnings as an export of that assignment alone.
 * Call it inside `inSnapshot`.
 */
export async function loadColumns(
  db: Database,
  { assignments, students }: CourseGrades,
): Promise<GradeColumn[]> {
  const columns: GradeColumn[] = [];
  for (const assignment of assignments) {
    const rows = students.map(({ member, works, grades }) => {
      const { adjustments, turnIns, isWithheld } = getOrThrow(works, assignment.name);
      return {
        member,
        adjustments,
        turnIns,
        isWithheld,
        grade: getOrThrow(grades, assignment.name),
      };
    });
    columns.push({ assignment, rows, warnings: await warningsAboutGrades(db, assignment, rows) });
  }
  return columns;
}
