import { toHundredths } from "./report-score.ts";
import type { Grade, Standing } from "./schemas/grades.ts";
import { sumOfPoints, type Item } from "./schemas/marks.ts";

/**
 * What a grade is out of. A regrade of some students can leave the turn-in that counts on a grader
 * with other full marks than the assignment's.
 */
export function fullMarksOf(
  { overridden }: Grade,
  counted: { maxScore?: number | null } | null | undefined,
  assignment: { maxScore: number; items: readonly Item[] },
): number {
  if (overridden || typeof counted?.maxScore !== "number") return assignment.maxScore;
  return toHundredths(counted.maxScore + sumOfPoints(assignment.items));
}

/** The same, for the grade in a student's standing. */
export function fullMarksIn({ grade, submissions, assignment }: Standing): number {
  const counted = submissions.find(({ id }) => id === grade?.submissionId);
  return grade ? fullMarksOf(grade, counted, assignment) : assignment.maxScore;
}
