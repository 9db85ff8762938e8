import type { Grade } from "#protocol";
import { count } from "#umix";

/** Null for a grade that lateness has no part in. */
export function describeLateMark({ lateDays, penaltyPercent, overridden }: Grade): string | null {
  if (lateDays === 0 || overridden) return null;
  const lateness = `${count(lateDays, "day")} late`;
  return penaltyPercent > 0 ? `${lateness}, −${penaltyPercent}%` : lateness;
}

/**
 * `spent` is what this assignment took from the student's late days. Days that another part paid
 * for are counted only there, so that a row adds up to what the student has used.
 */
export function describeSpending({ score, freeLateDays }: Grade, spent: number): string | null {
  if (spent === 0) return freeLateDays > 0 ? "Shares late days" : null;
  return `${count(spent, "late day")} ${score === null ? "held" : "used"}`;
}
