/**
 * Writes the sentences in a grade's explanation (its `reason`) that say how late days were used, or
 * why that is not known yet.
 */
import type { Grade } from "#protocol";
import { count, listAll } from "../wording.ts";
import { withoutScore } from "./grade.ts";
import type { AssignmentWork } from "./work.ts";

const namesOf = (works: readonly AssignmentWork[]): string[] =>
  works.map(({ assignment }) => assignment.name);

export function describeCap(cap: number): string {
  return cap === 0
    ? "Late days cannot be used on this assignment."
    : `At most ${count(cap, "late day")} can be used on this assignment.`;
}

/** `sharingAssignments` are the assignments that one late day covers together, including `work`. */
export function describeSharing(
  work: AssignmentWork,
  sharingAssignments: readonly AssignmentWork[],
): string {
  const others = sharingAssignments.filter((part) => part.assignment.name !== work.assignment.name);
  return `A late day that is used on this assignment also covers ${listAll(namesOf(others))}.`;
}

/**
 * Appends up to two sentences to a late grade's `reason`: why no more late days were used, and
 * which other assignments are covered by the late days that were used.
 */
export function explainLateDays(
  grade: Grade,
  work: AssignmentWork,
  sharingAssignments: readonly AssignmentWork[],
  lateDayAllowance: number,
): Grade {
  const { lateDays: daysLate, freeLateDays: lateDaysUsed, penaltyPercent, score, reason } = grade;
  if (daysLate === 0) return grade;
  const sentences = [reason];
  // No late day is spent on a score of 0, however many are left.
  if (lateDayAllowance > 0 && penaltyPercent > 0 && score !== 0) {
    sentences.push(whyNoMoreDays(lateDaysUsed, work.assignment.mostLateDays));
  }
  if (lateDaysUsed > 0 && sharingAssignments.length > 1)
    sentences.push(describeSharing(work, sharingAssignments));
  return { ...grade, reason: sentences.join(" ") };
}

function whyNoMoreDays(used: number, cap: number | null): string {
  if (used === cap) return describeCap(cap);
  return used === 0 ? "No late days were left." : "No more late days were left.";
}

/**
 * Returns the pending grade of an assignment that must wait to learn how many late days the
 * `unsettled` earlier assignments use.
 */
export function pendingGradeFor(unsettled: readonly AssignmentWork[]): Grade {
  const sentences = unsettled.map(({ assignment: { name }, areScoresHidden }) =>
    areScoresHidden
      ? `This grade is pending until your grade for ${name} is published, because ${name} may use late days that this assignment needs.`
      : `This grade is pending until your turn-in for ${name} has been graded, because ${name} may use late days that this assignment needs.`,
  );
  return { ...withoutScore("pending", sentences.join(" ")), waitsFor: namesOf(unsettled) };
}
