/** What lateness costs one turn-in, as histories, receipts and reports show it. */
import type { Charge } from "#protocol";
import { entryOf } from "../entry-of.ts";
import { latenessOf } from "./deadline.ts";
import type { TermGrades } from "./term.ts";
import type { TermWork } from "./work.ts";

/**
 * For the turn-in that counts, returns the late days and penalty that its grade was charged. For
 * any other, returns what it would be charged if it counted. `term` has the student's grades and
 * late days in all assignments. The caller must first remove from both `term` and the student's
 * work what the viewer may not see.
 */
export function chargeOf(
  turnIn: { id: string; receivedAt: string },
  { assignment, adjustments, isHidden }: TermWork,
  term: TermGrades,
): Charge {
  const { fewest } = entryOf(term.balances, assignment.name);
  const lateness = latenessOf(assignment, adjustments.extension, turnIn.receivedAt, fewest);
  const { submissionId, freeLateDays, penaltyPercent } = entryOf(term.grades, assignment.name);
  const charged = !isHidden && lateness.lateDays > 0 && submissionId === turnIn.id;
  return charged
    ? { ...lateness, freeLateDays, penaltyPercent, charged }
    : { ...lateness, charged };
}
