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
import { timeOf, type AssignmentWork } from "./work.ts";

/**
 * The lower and upper bounds on a number of late days. They differ while an earlier assignment's
 * score is unknown.
 */
interface Bounds {
  min: number;
  max: number;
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
  lateDayAllowance: number;
  available: Bounds;
  /** The earlier assignments whose use of late days is unknown. */
  earlierUnknownWork: readonly AssignmentWork[];
  /** The assignments that share these late days, this one included. */
  parts: readonly AssignmentWork[];
}

const EXCUSED: Grade = {
  ...withoutScore("missing", "Staff excused this assignment, so it does not count."),
  excused: true,
};

/** Computes the grades of a student who has `lateDayAllowance` late days for the whole term. */
export function gradeTerm(lateDayAllowance: number, works: Iterable<AssignmentWork>): TermGrades {
  return gradeInOrder(lateDayAllowance, inOrderOfSpending(works));
}

/**
 * Computes the grades of the groups in order. A group is a single assignment, or the parts of a
 * multi-part assignment, which share their late days. Each group may use the late days that the
 * earlier groups leave.
 */
export function gradeInOrder(
  lateDayAllowance: number,
  groups: readonly AssignmentWork[][],
): TermGrades {
  const grades = new Map<string, Grade>();
  const balances = new Map<string, Balance>();
  const earlierUnknownWork: AssignmentWork[] = [];
  let remaining: Bounds = { min: lateDayAllowance, max: lateDayAllowance };

  for (const parts of groups) {
    const usedByGroup: Bounds = { min: 0, max: 0 };
    const unknownParts: AssignmentWork[] = [];
    let spentByGroup = 0;
    for (const work of parts) {
      const available = withinCap(work, remaining);
      const { grade, lateDaysUsed, isLateDayUseKnown } = gradeAssignment(work, {
        lateDayAllowance,
        available,
        earlierUnknownWork,
        parts,
      });
      const spent = Math.max(0, Math.min(lateDaysUsed.max, remaining.min) - spentByGroup);
      spentByGroup += spent;
      grades.set(work.assignment.name, grade);
      balances.set(work.assignment.name, { min: available.min, max: available.max, spent });
      usedByGroup.min = Math.max(usedByGroup.min, lateDaysUsed.min);
      usedByGroup.max = Math.max(usedByGroup.max, lateDaysUsed.max);
      if (!isLateDayUseKnown && lateDaysUsed.max > 0) unknownParts.push(work);
    }
    if (usedByGroup.min < usedByGroup.max) earlierUnknownWork.push(...unknownParts);
    remaining = { min: remaining.min - spentByGroup, max: remaining.max - usedByGroup.min };
  }
  return { grades, balances, left: remaining.min };
}

function withinCap({ assignment }: AssignmentWork, bounds: Bounds): Bounds {
  const cap = assignment.mostLateDays ?? Infinity;
  return { min: Math.min(bounds.min, cap), max: Math.min(bounds.max, cap) };
}

/** Returns one assignment's grade, and the late days that it uses. */
function gradeAssignment(
  work: AssignmentWork,
  { lateDayAllowance, available, earlierUnknownWork, parts }: LateDayContext,
): { grade: Grade; lateDaysUsed: Bounds; isLateDayUseKnown: boolean } {
  if (work.adjustments.excusal !== null) {
    return { grade: EXCUSED, lateDaysUsed: { min: 0, max: 0 }, isLateDayUseKnown: true };
  }
  const { min: minAvailable, max: maxAvailable } = available;
  const worst = bestGradeWithLateDays(work, minAvailable);
  const best = maxAvailable === minAvailable ? worst : bestGradeWithLateDays(work, maxAvailable);
  const isIndependentOfEarlierWork = isSameGrade(worst, best);

  const { override, marks } = work.adjustments;
  const { items } = work.assignment;
  if (override !== null) {
    const replaced = isIndependentOfEarlierWork ? withMarks(worst, items, marks).score : null;
    const grade = overridden(worst, override.score, replaced);
    return { grade, lateDaysUsed: { min: 0, max: 0 }, isLateDayUseKnown: true };
  }
  const earned = isIndependentOfEarlierWork
    ? explainLateDays(worst, work, parts, lateDayAllowance)
    : pendingGradeFor(earlierUnknownWork);
  const grade = withMarks(earned, items, marks);
  const isLateDayUseKnown =
    !work.areScoresHidden && best.status !== "pending" && best.status !== "error";
  const lateDaysUsed: Bounds = isLateDayUseKnown
    ? { min: worst.freeLateDays, max: best.freeLateDays }
    : { min: 0, max: maxUsableLateDays(work, maxAvailable) };
  return { grade, lateDaysUsed, isLateDayUseKnown };
}

export const isSameGrade = (one: Grade, other: Grade): boolean =>
  one.status === other.status && one.score === other.score;

/**
 * Returns the most late days that any of the work's turn-ins could use, out of `available`. Scores
 * are not consulted. A turn-in uses none if it would lose its whole score even with them. A turn-in
 * after the closing time may use some, because staff can choose it without the student seeing that.
 */
export function maxUsableLateDays(
  { assignment, adjustments, turnIns }: AssignmentWork,
  available: number = Infinity,
): number {
  const cap = Math.min(available, assignment.mostLateDays ?? Infinity);
  const latenessAt = createLatenessCalculator(assignment, adjustments.extension, cap);
  let most = 0;
  for (const turnIn of turnIns) {
    if (turnIn.status === "rejected") continue;
    const { freeLateDays, penaltyPercent } = latenessAt(timeOf(turnIn));
    if (penaltyPercent < 100) most = Math.max(most, freeLateDays);
  }
  return most;
}

/**
 * Returns the best grade that `available` late days allow. It uses the fewest late days that
 * produce that grade.
 */
export function bestGradeWithLateDays(work: AssignmentWork, available: number): Grade {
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
