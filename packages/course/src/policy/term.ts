/**
 * Computes one student's grades in all assignments of the academic term. Every page, command and
 * export shows the result of `gradeTerm`. The use of late days is computed here with the grades,
 * and is never stored.
 */
import type { Grade } from "#protocol";
import { createLatenessJudge } from "./deadline.ts";
import { earnedGrade, withoutScore } from "./grade.ts";
import { explainLateDays, waitingFor } from "./late-day-reasons.ts";
import { withMarks } from "./marks.ts";
import { inOrderOfSpending } from "./spending-order.ts";
import { timeOf, type TermWork } from "./work.ts";

/**
 * The fewest and most that a number of late days can be. They differ while an earlier assignment's
 * score is unknown.
 */
interface Bounds {
  fewest: number;
  most: number;
}

/** The late days that an assignment can draw on, within its cap. */
interface Balance extends Bounds {
  /**
   * The late days that the assignment uses, or reserves while its grade is unknown. A day that two
   * parts share is counted for only one of them.
   */
  spent: number;
}

export interface TermGrades {
  /** Keyed by the assignment's name. */
  grades: Map<string, Grade>;
  /** Keyed by the assignment's name. */
  balances: Map<string, Balance>;
  /** The late days that are certain to be left. More may be, while a score is unknown. */
  left: number;
}

/** The late days that are left for one assignment after the earlier ones have used theirs. */
interface Situation {
  allowed: number;
  available: Bounds;
  /** The earlier assignments whose use of late days is unknown. */
  unsettled: readonly TermWork[];
  /** The assignments that share these late days, this one included. */
  parts: readonly TermWork[];
}

const EXCUSED: Grade = {
  ...withoutScore("missing", "Staff excused this assignment, so it does not count."),
  excused: true,
};

export function gradeTerm(allowed: number, works: Iterable<TermWork>): TermGrades {
  return gradeInOrder(allowed, inOrderOfSpending(works));
}

/**
 * Computes the grades of the groups in order. A group is a single assignment, or the parts of one
 * that share the same late days. Each group may use the late days that the earlier groups leave.
 */
export function gradeInOrder(allowed: number, groups: readonly TermWork[][]): TermGrades {
  const grades = new Map<string, Grade>();
  const balances = new Map<string, Balance>();
  const unsettled: TermWork[] = [];
  let left: Bounds = { fewest: allowed, most: allowed };

  for (const parts of groups) {
    const taken: Bounds = { fewest: 0, most: 0 };
    const unknown: TermWork[] = [];
    let listed = 0;
    for (const work of parts) {
      const available = withinCap(work, left);
      const { grade, takes, isKnown } = assess(work, { allowed, available, unsettled, parts });
      const spent = Math.max(0, Math.min(takes.most, left.fewest) - listed);
      listed += spent;
      grades.set(work.assignment.name, grade);
      balances.set(work.assignment.name, { fewest: available.fewest, most: available.most, spent });
      taken.fewest = Math.max(taken.fewest, takes.fewest);
      taken.most = Math.max(taken.most, takes.most);
      if (!isKnown && takes.most > 0) unknown.push(work);
    }
    if (taken.fewest < taken.most) unsettled.push(...unknown);
    left = { fewest: left.fewest - listed, most: left.most - taken.fewest };
  }
  return { grades, balances, left: left.fewest };
}

function withinCap({ assignment }: TermWork, { fewest, most }: Bounds): Bounds {
  const cap = assignment.mostLateDays ?? Infinity;
  return { fewest: Math.min(fewest, cap), most: Math.min(most, cap) };
}

/** Returns one assignment's grade, and the late days that it uses. */
function assess(
  work: TermWork,
  { allowed, available, unsettled, parts }: Situation,
): { grade: Grade; takes: Bounds; isKnown: boolean } {
  if (work.adjustments.excusal !== null) {
    return { grade: EXCUSED, takes: { fewest: 0, most: 0 }, isKnown: true };
  }
  const { fewest, most } = available;
  const worst = bestWithin(work, fewest);
  const best = most === fewest ? worst : bestWithin(work, most);
  const isDecided = isSame(worst, best);

  const { override, marks } = work.adjustments;
  const { items } = work.assignment;
  if (override !== null) {
    const replaced = isDecided ? withMarks(worst, items, marks).score : null;
    const grade = overridden(worst, override.score, replaced);
    return { grade, takes: { fewest: 0, most: 0 }, isKnown: true };
  }
  const earned = isDecided ? explainLateDays(worst, work, parts, allowed) : waitingFor(unsettled);
  const grade = withMarks(earned, items, marks);
  const isKnown = !work.isHidden && best.status !== "pending" && best.status !== "error";
  const takes = isKnown
    ? { fewest: worst.freeLateDays, most: best.freeLateDays }
    : { fewest: 0, most: Math.min(most, usefulLateDays(work)) };
  return { grade, takes, isKnown };
}

export const isSame = (one: Grade, other: Grade): boolean =>
  one.status === other.status && one.score === other.score;

/**
 * Returns the most late days that any of the work's turn-ins could use. Scores are not consulted.
 */
export function usefulLateDays({ assignment, adjustments, turnIns }: TermWork): number {
  let latest = -Infinity;
  for (const turnIn of turnIns) {
    if (turnIn.status !== "rejected") latest = Math.max(latest, timeOf(turnIn));
  }
  const cap = assignment.mostLateDays ?? Infinity;
  return createLatenessJudge(assignment, adjustments.extension, cap)(latest).freeLateDays;
}

/**
 * Returns the best grade that `available` late days allow, using as few of them as give that grade.
 */
export function bestWithin(work: TermWork, available: number): Grade {
  let best = earnedGrade(work, available);
  for (let days = best.freeLateDays - 1; days >= 0; days--) {
    const cheaper = earnedGrade(work, days);
    if (!isSame(cheaper, best)) break;
    best = cheaper;
  }
  return best;
}

/**
 * Returns the grade that staff set by hand (an override). It has no late penalty and uses no late
 * days, so the days that the turn-in would have used stay available.
 */
function overridden(earned: Grade, score: number, replaced: number | null): Grade {
  const reason =
    replaced === null ? "Staff set this grade." : `Staff set this grade, in place of ${replaced}.`;
  const uncharged = { freeLateDays: 0, penaltyPercent: 0 };
  return { ...earned, ...uncharged, status: "graded", score, reason, overridden: true };
}
