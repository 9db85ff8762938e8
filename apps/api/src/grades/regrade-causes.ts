/**
 * Splits the change that a regrade makes to a grade into its causes, whose points add up to the
 * whole change.
 */
import { deductionsByRule, headingScores, scoreOf, toHundredths } from "#protocol";
import type { GradeChange, ReportScoreFields } from "#protocol";

type Causes = Pick<GradeChange, "tests" | "rules" | "otherCauses">;

export const NO_CAUSES: Causes = { tests: [], rules: [], otherCauses: [] };

const sumOf = (points: number[]): number => toHundredths(points.reduce((sum, one) => sum + one, 0));

function compareTests(before: ReportScoreFields, after: ReportScoreFields): GradeChange["tests"] {
  const earlier = new Map(before.tests.map((test) => [test.name, test]));
  const later = new Map(after.tests.map((test) => [test.name, test]));
  return [...new Set([...later.keys(), ...earlier.keys()])]
    .map((name) => ({
      name,
      before: earlier.get(name)?.status ?? null,
      after: later.get(name)?.status ?? null,
      delta: toHundredths((later.get(name)?.score ?? 0) - (earlier.get(name)?.score ?? 0)),
    }))
    .filter((test) => test.before !== test.after || test.delta !== 0);
}

function compareDeductions(
  before: ReportScoreFields,
  after: ReportScoreFields,
): GradeChange["rules"] {
  const earlier = deductionsByRule(before.findings);
  const later = deductionsByRule(after.findings);
  return [...new Set([...later.keys(), ...earlier.keys()])]
    .map((rule) => ({ rule, before: earlier.get(rule) ?? 0, after: later.get(rule) ?? 0 }))
    .filter((rule) => rule.before !== rule.after);
}

/**
 * Returns a report's efficiency points: the sum of the scores of its rubric's headings, minus the
 * sum of its tests' scores.
 */
function efficiencyPointsOf(report: ReportScoreFields): number {
  const headings = sumOf(headingScores(report).map(({ score }) => score));
  return headings - sumOf(report.tests.map(({ score }) => score));
}

/**
 * Names the cause of any change in the score that the tests, rules and efficiency do not explain.
 */
function nameOfRemainder(before: ReportScoreFields, after: ReportScoreFields): string {
  if (after.status === "rejected") return "The file is rejected";
  if (before.status === "rejected") return "The file is no longer rejected";
  return "The cap on total deductions, or the minimum score of 0";
}

/**
 * `before` and `after` are the reports that count without and with the regrade. `delta` is the
 * change in the grade, after any late penalty.
 */
export function causesOf(
  before: ReportScoreFields,
  after: ReportScoreFields,
  waivedRules: readonly string[],
  delta: number | null,
): Causes {
  const tests = compareTests(before, after);
  const rules = compareDeductions(before, after).filter(({ rule }) => !waivedRules.includes(rule));
  const efficiency = efficiencyPointsOf(after) - efficiencyPointsOf(before);
  const scoreDelta = scoreOf(after, waivedRules) - scoreOf(before, waivedRules);
  const explained = sumOf([
    ...tests.map((test) => test.delta),
    ...rules.map((rule) => rule.before - rule.after),
    efficiency,
  ]);
  const otherCauses = [
    { name: "Efficiency points", delta: toHundredths(efficiency) },
    { name: nameOfRemainder(before, after), delta: toHundredths(scoreDelta - explained) },
    { name: "The late penalty", delta: toHundredths((delta ?? scoreDelta) - scoreDelta) },
  ];
  return { tests, rules, otherCauses: otherCauses.filter((cause) => cause.delta !== 0) };
}
