import { toHundredths } from "#protocol";

interface WeightedScore {
  /** The score is null if the assignment has none, as when the student is excused from it. */
  score: number | null;
  maxScore: number;
  weight: number;
}

/**
 * Returns the weighted mean of the scores, each as a percentage of its assignment's full marks.
 * Assignments without a score are left out.
 */
export function weightedPercent(assignments: readonly WeightedScore[]): number | null {
  let sum = 0;
  let weights = 0;
  for (const { score, maxScore, weight } of assignments) {
    if (score === null || maxScore === 0) continue;
    sum += (100 * weight * score) / maxScore;
    weights += weight;
  }
  return weights === 0 ? null : toHundredths(sum / weights);
}
