/**
 * Computes a score from a report alone, so that staff can waive a rule's deduction without grading
 * the file again.
 */
import type { Finding, Report, TestResult } from "./report.ts";

/** The parts of a report that decide its score. */
export type ReportScoreFields = Pick<Report, "status" | "tests" | "findings" | "maxDeduction"> & {
  efficiency: Pick<Report["efficiency"], "maxScore" | "needsPercent">;
};

export interface HeadingScore {
  heading: string;
  score: number;
  maxScore: number;
}

const EFFICIENCY_HEADING = "Efficiency";

export const toHundredths = (points: number): number => Math.round(points * 100) / 100;

/**
 * Returns whether enough tests passed for the efficiency points to be awarded. `needsPercent` is
 * the required percentage of the tests' points. Without it, every test must pass.
 */
export function qualifiesForEfficiencyPoints(
  tests: readonly Pick<TestResult, "status" | "score" | "maxScore">[],
  needsPercent: number | undefined,
): boolean {
  if (needsPercent === undefined) return tests.every(({ status }) => status === "passed");
  const earned = tests.reduce((sum, { score }) => sum + score, 0);
  const possible = tests.reduce((sum, { maxScore }) => sum + maxScore, 0);
  return toHundredths(earned * 100) >= toHundredths(possible * needsPercent);
}

/** Returns the sentence that tells a student what the efficiency points require. */
export function efficiencyRequirement({ needsPercent }: ReportScoreFields["efficiency"]): string {
  return needsPercent === undefined
    ? "To earn the efficiency points, you must pass every test."
    : `To earn the efficiency points, you must score at least ${needsPercent}% on the tests.`;
}

/**
 * Returns the points under each heading of the rubric, in order, followed by the efficiency points.
 * Deductions are not subtracted.
 */
export function headingScores({ tests, efficiency }: ReportScoreFields): HeadingScore[] {
  const headings = new Map<string, HeadingScore>();
  for (const { heading, score, maxScore } of tests) {
    const sum = headings.get(heading) ?? { heading, score: 0, maxScore: 0 };
    sum.score = toHundredths(sum.score + score);
    sum.maxScore = toHundredths(sum.maxScore + maxScore);
    headings.set(heading, sum);
  }
  if (tests.length === 0 || efficiency.maxScore === 0) return [...headings.values()];
  const { maxScore, needsPercent } = efficiency;
  const score = qualifiesForEfficiencyPoints(tests, needsPercent) ? maxScore : 0;
  return [...headings.values(), { heading: EFFICIENCY_HEADING, score, maxScore }];
}

/** Returns the points that each broken rule costs. These are the rules that staff can waive. */
export function deductionsByRule(findings: readonly Finding[]): Map<string, number> {
  const deducted = findings.filter((finding) => finding.consequence === "deduction");
  return new Map(deducted.map((finding) => [finding.rule, finding.points]));
}

/** Returns the total of the deductions that are not waived, up to the report's `maxDeduction`. */
export function deductionOf(
  report: ReportScoreFields,
  waivedRules: readonly string[] = [],
): number {
  let total = 0;
  for (const [rule, points] of deductionsByRule(report.findings)) {
    if (!waivedRules.includes(rule)) total += points;
  }
  return toHundredths(Math.min(total, report.maxDeduction));
}

export function scoreOf(report: ReportScoreFields, waivedRules: readonly string[] = []): number {
  if (report.status === "rejected") return 0;
  const earned = headingScores(report).reduce((sum, heading) => sum + heading.score, 0);
  return toHundredths(Math.max(0, earned - deductionOf(report, waivedRules)));
}
