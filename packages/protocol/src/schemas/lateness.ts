/**
 * How late a turn-in is and what that costs, and the text in which all pages and commands say so.
 */
import * as z from "zod";

export const lateCostSchema = z.object({
  /**
   * The number of days after the student's deadline, rounded up. It is 0 for a turn-in that is on
   * time.
   */
  lateDays: z.int(),
  /**
   * How many of the `lateDays` are paid for from the student's allowance, and so carry no penalty.
   */
  freeLateDays: z.int().default(0),
  /** The percentage of the score that is deducted for the remaining `lateDays`. */
  penaltyPercent: z.number(),
  /**
   * True if the turn-in came after the student's closing time. It then counts only if staff choose
   * (pin) it.
   */
  tooLate: z.boolean(),
  /**
   * True if the turn-in is late and is known to count, so that the late days and the penalty above
   * have been applied. Otherwise they are what it would cost if it counted.
   */
  charged: z.boolean().default(false),
});
export type LateCost = z.infer<typeof lateCostSchema>;
export type Lateness = Omit<LateCost, "charged">;

/**
 * Returns, for example, "on time" or "3 days late (1 late day used, -20%)". A Grade has no field
 * `charged`, and its cost is described as already applied.
 */
export function describeLateness(late: Omit<Lateness, "tooLate"> & Partial<LateCost>): string {
  const { lateDays, freeLateDays, penaltyPercent, tooLate = false, charged = true } = late;
  if (tooLate && !charged) return "too late to count";
  if (lateDays === 0) return "on time";
  const lateness = lateDays === 1 ? "1 day late" : `${lateDays} days late`;
  const costs: string[] = [];
  if (freeLateDays > 0) {
    const days = freeLateDays === 1 ? "1 late day" : `${freeLateDays} late days`;
    costs.push(charged ? `${days} used` : `uses ${days}`);
  }
  if (penaltyPercent > 0) costs.push(charged ? `-${penaltyPercent}%` : `loses ${penaltyPercent}%`);
  if (costs.length === 0) return lateness;
  return charged
    ? `${lateness} (${costs.join(", ")})`
    : `${lateness} (if it counts, it ${costs.join(" and ")})`;
}
