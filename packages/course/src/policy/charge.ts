/** What lateness costs one turn-in, as histories, receipts and reports show it. */
import type { Charge } from "#protocol";
import { entryOf } from "../entry-of.ts";
import { latenessOf } from "./deadline.ts";
import type { TermGrades } from "./term.ts";
import type { TermWork } from "./work.ts";

/**
 * The turn-in that counts shows what its grade was charged. Any other shows what it would be
 * charged if it counted. `work` and `term` are as the viewer may know them.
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
