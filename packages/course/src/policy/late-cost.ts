/**
 * Describes what a late turn-in would cost a student. The text depends only on times, so it reveals
 * no hidden result.
 */
import type { Policy } from "#protocol";
import { entryOf } from "../entry-of.ts";
import { count } from "../wording.ts";
import { latenessOf, penaltyFor } from "./deadline.ts";
import { describeCap, describeSharing } from "./late-day-reasons.ts";
import { inOrderOfSpending } from "./spending-order.ts";
import { bestGradeWithLateDays, gradeTerm, isSameGrade, mostUsableLateDays } from "./term.ts";
import { asSeenBy } from "./visibility.ts";
import type { TermWork, TurnIn } from "./work.ts";

/**
 * Returns the sentences that tell a student how late days apply to the assignment, or null if the
 * student was given no late days.
 */
export function lateDayRule(policy: Policy, allowed: number): string | null {
  const { latePenaltyPercent, mostLateDays: cap } = policy;
  if (allowed === 0) return null;
  if (latePenaltyPercent === 0)
    return "This assignment has no late penalty, so it does not use your late days.";
  const rule =
    "Each late day cancels one day's late penalty, and is used only if that raises your grade.";
  if (cap === null) return rule;
  return cap === 0 ? describeCap(cap) : `${describeCap(cap)} ${rule}`;
}

/**
 * Describes the highest possible cost of turning in the assignment `name` at `now`, in that
 * assignment and in later ones. It returns null if the turn-in would be on time.
 */
export function costOfTurningIn(
  allowed: number,
  term: readonly TermWork[],
  name: string,
  now: string,
): string | null {
  const works = new Map(term.map((work) => [work.assignment.name, asSeenBy("student", work)]));
  const work = entryOf(works, name);
  const { assignment, adjustments, turnIns } = work;
  const before = gradeTerm(allowed, works.values()).balances;
  const { fewest: minBalance, most: maxBalance } = entryOf(before, name);
  const { lateDays: daysLate, penaltyPercent } = latenessOf(
    assignment,
    adjustments.extension,
    now,
    minBalance,
  );
  if (daysLate === 0) return null;
  const days = latenessOf(assignment, adjustments.extension, now, maxBalance).freeLateDays;

  const groups = inOrderOfSpending(works.values());
  const place = groups.findIndex((parts) => parts.includes(work));
  const [parts = [], ...laterGroups] = groups.slice(place);
  const sentences = [
    `A turn-in now is ${count(daysLate, "day")} late.`,
    describeOwnCost(days, penaltyPercent),
  ];
  if (allowed > 0 && penaltyPercent > 0 && days === assignment.mostLateDays) {
    sentences.push(describeCap(days));
  }
  if (days > 0 && parts.length > 1) sentences.push(describeSharing(work, parts));

  const turnIn: TurnIn = { id: "", number: 0, receivedAt: now, status: "queued", score: null };
  works.set(name, { ...work, turnIns: [...turnIns, turnIn] });
  const after = gradeTerm(allowed, works.values()).balances;
  for (const later of laterGroups.flat()) {
    const mostBefore = entryOf(before, later.assignment.name).most;
    const fewestAfter = entryOf(after, later.assignment.name).fewest;
    const knockOn = describeCostToLaterAssignment(later, mostBefore, fewestAfter, days);
    if (knockOn !== null) sentences.push(knockOn);
  }
  return sentences.join(" ");
}

function describeOwnCost(days: number, percent: number): string {
  if (days === 0) {
    return percent === 0
      ? "It counts only if it raises your grade. If it counts, there is no penalty."
      : `It counts only if it raises your grade. If it counts, it loses ${percent}% of its score.`;
  }
  return percent === 0
    ? `It counts only if it raises your grade. If it counts, it uses at most ${days} of your late days.`
    : `It counts only if it raises your grade. If it counts, it uses at most ${days} of your late days, and loses at most ${percent}% of its score.`;
}

/**
 * Describes what a later assignment could lose if the new turn-in uses `taken` late days, or
 * returns null if its grade cannot fall. `maxBefore` is the maximum number of late days that it
 * could have without the turn-in, and `minAfter` the minimum that it could have with it.
 */
function describeCostToLaterAssignment(
  later: TermWork,
  mostBefore: number,
  fewestAfter: number,
  taken: number,
): string | null {
  const { assignment, adjustments, isHidden } = later;
  const lost = Math.min(taken, Math.min(mostBefore, mostUsableLateDays(later)) - fewestAfter);
  if (lost <= 0 || adjustments.override !== null || adjustments.excusal !== null) return null;
  const best = bestGradeWithLateDays(later, mostBefore);
  if (
    !isHidden &&
    best.status === "graded" &&
    isSameGrade(best, bestGradeWithLateDays(later, fewestAfter))
  )
    return null;
  return (
    `It may also leave you ${count(lost, "fewer late day")} for ${assignment.name}, which could then ` +
    `lose up to ${penaltyFor(assignment, lost)}% of its score.`
  );
}
