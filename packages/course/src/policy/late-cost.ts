/**
 * Describes what a late turn-in would cost a student. The text depends only on times, so it reveals
 * no hidden result.
 */
import type { Policy } from "#protocol";
import { getOrThrow } from "../get-or-throw.ts";
import { count } from "../wording.ts";
import { latenessOf, penaltyFor } from "./deadline.ts";
import { describeCap, describeSharing } from "./late-day-reasons.ts";
import { inOrderOfSpending } from "./spending-order.ts";
import { bestGradeWithLateDays, gradeTerm, isSameGrade, maxUsableLateDays } from "./term.ts";
import { asSeenBy } from "./visibility.ts";
import type { AssignmentWork, TurnIn } from "./work.ts";

/**
 * Returns the sentences that tell a student how late days apply to the assignment, or null if the
 * student was given no late days.
 */
export function describeLateDayRule(policy: Policy, lateDayAllowance: number): string | null {
  const { latePenaltyPercent, mostLateDays: cap } = policy;
  if (lateDayAllowance === 0) return null;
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
export function describeLateCost(
  lateDayAllowance: number,
  term: readonly AssignmentWork[],
  name: string,
  now: string,
): string | null {
  const works = new Map(term.map((work) => [work.assignment.name, asSeenBy("student", work)]));
  const work = getOrThrow(works, name);
  const { assignment, adjustments, turnIns } = work;
  const balancesBefore = gradeTerm(lateDayAllowance, works.values()).balances;
  const { min: minBalance, max: maxBalance } = getOrThrow(balancesBefore, name);
  const { lateDays: daysLate, penaltyPercent } = latenessOf(
    assignment,
    adjustments.extension,
    now,
    minBalance,
  );
  if (daysLate === 0) return null;
  const lateDaysUsed = latenessOf(assignment, adjustments.extension, now, maxBalance).freeLateDays;

  const groups = inOrderOfSpending(works.values());
  const groupIndex = groups.findIndex((group) => group.includes(work));
  const [ownGroup = [], ...laterGroups] = groups.slice(groupIndex);
  const sentences = [
    `A turn-in now is ${count(daysLate, "day")} late.`,
    describeOwnCost(lateDaysUsed, penaltyPercent),
  ];
  if (lateDayAllowance > 0 && penaltyPercent > 0 && lateDaysUsed === assignment.mostLateDays) {
    sentences.push(describeCap(lateDaysUsed));
  }
  if (lateDaysUsed > 0 && ownGroup.length > 1) sentences.push(describeSharing(work, ownGroup));

  const turnIn: TurnIn = { id: "", number: 0, receivedAt: now, status: "queued", score: null };
  works.set(name, { ...work, turnIns: [...turnIns, turnIn] });
  const balancesAfter = gradeTerm(lateDayAllowance, works.values()).balances;
  for (const later of laterGroups.flat()) {
    const maxBefore = getOrThrow(balancesBefore, later.assignment.name).max;
    const minAfter = getOrThrow(balancesAfter, later.assignment.name).min;
    const laterCost = describeCostToLaterAssignment(later, maxBefore, minAfter, lateDaysUsed);
    if (laterCost !== null) sentences.push(laterCost);
  }
  return sentences.join(" ");
}

function describeOwnCost(lateDaysUsed: number, percent: number): string {
  if (lateDaysUsed === 0) {
    return percent === 0
      ? "It counts only if it raises your grade. If it counts, there is no penalty."
      : `It counts only if it raises your grade. If it counts, it loses ${percent}% of its score.`;
  }
  return percent === 0
    ? `It counts only if it raises your grade. If it counts, it uses at most ${lateDaysUsed} of your late days.`
    : `It counts only if it raises your grade. If it counts, it uses at most ${lateDaysUsed} of your late days, and loses at most ${percent}% of its score.`;
}

/**
 * Describes what a later assignment could lose if the new turn-in uses `taken` late days, or
 * returns null if its grade cannot fall. `maxBefore` is the most late days that could be left for
 * the later assignment without the turn-in, and `minAfter` the fewest with the turn-in.
 */
function describeCostToLaterAssignment(
  later: AssignmentWork,
  maxBefore: number,
  minAfter: number,
  taken: number,
): string | null {
  const { assignment, adjustments, areScoresHidden } = later;
  const lost = Math.min(taken, Math.min(maxBefore, maxUsableLateDays(later)) - minAfter);
  if (lost <= 0 || adjustments.override !== null || adjustments.excusal !== null) return null;
  const best = bestGradeWithLateDays(later, maxBefore);
  if (
    !areScoresHidden &&
    best.status === "graded" &&
    isSameGrade(best, bestGradeWithLateDays(later, minAfter))
  )
    return null;
  return (
    `It may also leave you ${count(lost, "fewer late day")} for ${assignment.name}, which could then ` +
    `lose up to ${penaltyFor(assignment, lost)}% of its score.`
  );
}
