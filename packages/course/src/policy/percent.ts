import { toHundredths } from "#protocol";

interface Weighted {
  /** Null for an assignment that has no number, as when it is excused. */
  score: number | null;
  maxScore: number;
  weight: number;
}

/** The weighted mean of the assignments that have a number, each as a percentage of its full marks. */
export function weightedPercent(assignments: readonly Weighted[]): number | null {
  let sum = 0;
  let weights = 0;
  for (const { score, maxScore, weight } of assignments) {
    if (score === null || maxScore === 0) continue;
    sum += (100 * weight * score) / maxScore;
    weights += weight;
  }
  return weights === 0 ? null : toHundredths(sum / weights);
}
