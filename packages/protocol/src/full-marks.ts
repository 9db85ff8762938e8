import type { Grade, Standing } from "./schemas/grades.ts";

/**
 * What a grade is out of. A regrade of some students can leave the turn-in that counts on a grader
 * with other full marks than the assignment's.
 */
export function fullMarksOf(
  { overridden }: Grade,
  counted: { maxScore?: number | null } | null | undefined,
  assignment: { maxScore: number },
): number {
  return overridden ? assignment.maxScore : (counted?.maxScore ?? assignment.maxScore);
}

/** The same, for the grade in a student's standing. */
export function fullMarksIn({ grade, submissions, assignment }: Standing): number {
  const counted = submissions.find(({ id }) => id === grade?.submissionId);
  return grade ? fullMarksOf(grade, counted, assignment) : assignment.maxScore;
}
