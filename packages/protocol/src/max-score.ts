import { toHundredths } from "./report-score.ts";
import type { Grade, StudentAssignment } from "./schemas/grades.ts";
import { sumOfPoints, type HandMarkedItem } from "./schemas/marks.ts";

/**
 * Returns the maximum score for a student's grade. It differs from the assignment's maximum if the
 * turn-in that counts was graded by a grader version with another maximum, as can happen after only
 * some students are regraded.
 */
export function maxScoreOfGrade(
  { overridden }: Grade,
  counted: { maxScore?: number | null } | null | undefined,
  assignment: { maxScore: number; items: readonly HandMarkedItem[] },
): number {
  if (overridden || typeof counted?.maxScore !== "number") return assignment.maxScore;
  return toHundredths(counted.maxScore + sumOfPoints(assignment.items));
}

/** Like `maxScoreOfGrade`, but takes one student's grade and turn-ins in an assignment. */
export function maxScoreForStudent({ grade, submissions, assignment }: StudentAssignment): number {
  const counted = submissions.find(({ id }) => id === grade?.submissionId);
  return grade ? maxScoreOfGrade(grade, counted, assignment) : assignment.maxScore;
}
