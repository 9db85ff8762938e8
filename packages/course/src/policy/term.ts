/**
 * Computes one student's grades in all assignments of the academic term. Every page, command and
 * export shows the result of `gradeTerm`. The use of late days is computed here with the grades,
 * and is never stored.
 */
import type { Grade } from "#protocol";
import { createLatenessCalculator } from "./deadline.ts";
import { earnedGrade, withoutScore } from "./grade.ts";
import { explainLateDays, pendingGradeFor } from "./late-day-reasons.ts";
import { withMarks } from "./marks.ts";
import { inOrderOfSpending } from "./spending-order.ts";
import { timeOf, type TermWork } from "./work.ts";

/**
 * The lower and upper bounds on a number of late days. They differ while an earlier assignment's
 * score is unknown.
 */
interface Bounds {
  fewest: number;
  most: number;
}

/** The late days that an assignment can draw on, up to the assignment's own limit. */
interface Balance extends Bounds {
  /**
   * The late days that the assignment uses, or reserves while its grade is unknown. When the parts
   * of a multi-part assignment share a late day, it is counted for only one part.
   */
  spent: number;
}

export interface TermGrades {
  /** Keyed by the assignment's name. */
  grades: Map<string, Grade>;
  /** Each assignment's available and spent late days, keyed by the assignment's name. */
  balances: Map<string, Balance>;
  /**
   * The late days that are certain to be left. While a score is unknown, the true number may be
   * higher.
   */
  left: number;
}

/** The late days that are left for one assignment after the earlier ones have used theirs. */
interface LateDayContext {
  /** How many late days the student has for the whole term. */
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

/** Computes the grades of a student who has `lateDayAllowance` late days for the whole term. */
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
    const usedByGroup: Bounds = { fewest: 0, most: 0 };
    const unknown: TermWork[] = [];
    let spentByGroup = 0;
    for (const work of parts) {
      const available = withinCap(work, left);
      const { grade, uses, isKnown } = gradeAssignment(work, {
        allowed,
        available,
        unsettled,
        parts,
      });
      const spent = Math.max(0, Math.min(uses.most, left.fewest) - spentByGroup);
      spentByGroup += spent;
      grades.set(work.assignment.name, grade);
      balances.set(work.assignment.name, { fewest: available.fewest, most: available.most, spent });
      usedByGroup.fewest = Math.max(usedByGroup.fewest, uses.fewest);
      usedByGroup.most = Math.max(usedByGroup.most, uses.most);
      if (!isKnown && uses.most > 0) unknown.push(work);
    }
    if (usedByGroup.fewest < usedByGroup.most) unsettled.push(...unknown);
    left = { fewest: left.fewest - spentByGroup, most: left.most - usedByGroup.fewest };
  }
  return { grades, balances, left: left.fewest };
}

function withinCap({ assignment }: TermWork, bounds: Bounds): Bounds {
  const cap = assignment.mostLateDays ?? Infinity;
  return { fewest: Math.min(bounds.fewest, cap), most: Math.min(bounds.most, cap) };
}

/** Returns one assignment's grade, and the late days that it uses. */
function gradeAssignment(
  work: TermWork,
  { allowed, available, unsettled, parts }: LateDayContext,
): { grade: Grade; uses: Bounds; isKnown: boolean } {
  if (work.adjustments.excusal !== null) {
    return { grade: EXCUSED, uses: { fewest: 0, most: 0 }, isKnown: true };
  }
  const { fewest: minAvailable, most: maxAvailable } = available;
  const worst = bestGradeWithLateDays(work, minAvailable);
  const best = maxAvailable === minAvailable ? worst : bestGradeWithLateDays(work, maxAvailable);
  const isDecided = isSameGrade(worst, best);

  const { override, marks } = work.adjustments;
  const { items } = work.assignment;
  if (override !== null) {
    const replaced = isDecided ? withMarks(worst, items, marks).score : null;
    const grade = overridden(worst, override.score, replaced);
    return { grade, uses: { fewest: 0, most: 0 }, isKnown: true };
  }
  const earned = isDecided
    ? explainLateDays(worst, work, parts, allowed)
    : pendingGradeFor(unsettled);
  const grade = withMarks(earned, items, marks);
  const isKnown = !work.isHidden && best.status !== "pending" && best.status !== "error";
  const uses: Bounds = isKnown
    ? { fewest: worst.freeLateDays, most: best.freeLateDays }
    : { fewest: 0, most: Math.min(maxAvailable, mostUsableLateDays(work)) };
  return { grade, uses, isKnown };
}

export const isSameGrade = (one: Grade, other: Grade): boolean =>
  one.status === other.status && one.score === other.score;

/**
 * Returns the maximum number of late days that any of the work's turn-ins could use. Scores are not
 * consulted.
 */
export function mostUsableLateDays({ assignment, adjustments, turnIns }: TermWork): number {
  let latest = -Infinity;
  for (const turnIn of turnIns) {
    if (turnIn.status !== "rejected") latest = Math.max(latest, timeOf(turnIn));
  }
  const cap = assignment.mostLateDays ?? Infinity;
  return createLatenessCalculator(assignment, adjustments.extension, cap)(latest).freeLateDays;
}

/**
 * Returns the best grade that `available` late days allow. It uses the fewest late days that
 * produce that grade.
 */
export function bestGradeWithLateDays(work: TermWork, available: number): Grade {
  let best = earnedGrade(work, available);
  for (let days = best.freeLateDays - 1; days >= 0; days--) {
    const cheaper = earnedGrade(work, days);
    if (!isSameGrade(cheaper, best)) break;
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
