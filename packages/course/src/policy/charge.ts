/** What lateness costs one turn-in, as histories, receipts and reports show it. */
import type { LateCost } from "#protocol";
import { getOrThrow } from "../get-or-throw.ts";
import { latenessOf } from "./deadline.ts";
import type { TermGrades } from "./term.ts";
import type { AssignmentWork } from "./work.ts";

/**
 * For the turn-in that counts, returns the late days and penalty that its grade was charged. For
 * any other turn-in, returns what it would be charged if it counted. `term` has the student's
 * grades and late days in all assignments. If the result will be shown to a student, the caller
 * must first remove unpublished scores from the last two arguments (see `asSeenBy`).
 */
export function chargeOf(
  turnIn: { id: string; receivedAt: string },
  { assignment, adjustments, areScoresHidden }: AssignmentWork,
  term: TermGrades,
): LateCost {
  const { min: lateDaysAvailable } = getOrThrow(term.balances, assignment.name);
  const lateness = latenessOf(
    assignment,
    adjustments.extension,
    turnIn.receivedAt,
    lateDaysAvailable,
  );
  const { submissionId, freeLateDays, penaltyPercent } = getOrThrow(term.grades, assignment.name);
  // `charged` is true if this is a late turn-in that counts, and its grade may be shown.
  const charged = !areScoresHidden && lateness.lateDays > 0 && submissionId === turnIn.id;
  return charged
    ? { ...lateness, freeLateDays, penaltyPercent, charged }
    : { ...lateness, charged };
}
