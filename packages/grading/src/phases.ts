/** Runs a file's public tests and then its hidden ones. Grading and `umix test` both do this. */
import { qualifiesForEfficiencyPoints, type Efficiency, type Finding } from "#protocol";
import type { GradingTerms } from "./grader/terms.ts";
import type { TestExecution, Judge, Outcome, FileUnderTest, TestDefinition } from "./judge.ts";
import { hasRejectingFinding } from "./rules/finding.ts";
import { findingsOf, passed, runsOf } from "./rules/findings.ts";
import { judgeEfficiency } from "./rules/resources.ts";

interface PhaseResults {
  findings: Finding[];
  publicOutcomes: Outcome[];
  /** The outcomes of all tests. It is null if the file was rejected before the hidden tests ran. */
  outcomes: Outcome[] | null;
  /** The steps and the memory that the file used. It is null if efficiency was not judged. */
  measured: Efficiency["measured"];
}

interface Criteria {
  judge: Judge;
  /** The assignment's rules and limits. */
  terms: GradingTerms;
  /**
   * The rubric's tests, for their points. It is absent for a student's own tests, which then count
   * one point each.
   */
  tests?: readonly TestDefinition[];
}

function isEfficiencyJudged(
  { terms, tests = [] }: Criteria,
  outcomes: readonly Outcome[],
): boolean {
  const points = new Map(tests.map((test) => [test.name, test.points]));
  const results = outcomes.map(({ name, status, fractionEarned }) => {
    const maxScore = points.get(name) ?? 1;
    return { status, maxScore, score: maxScore * fractionEarned };
  });
  return qualifiesForEfficiencyPoints(results, terms.efficiencyNeedsPercent);
}

/**
 * Runs the public phase and then the hidden phase. `afterPublicPhase` is called once, even for a
 * rejected file, and is awaited before any hidden test runs.
 */
export async function runPhases(
  { facts }: FileUnderTest,
  execution: TestExecution,
  criteria: Criteria,
  afterPublicPhase?: (findings: Finding[], outcomes: Outcome[]) => void | Promise<void>,
): Promise<PhaseResults> {
  const { judge, terms } = criteria;
  const rules = judge.codeRules(terms, facts);
  const findingsIn = (outcomes: Outcome[]): Finding[] =>
    findingsOf(judge.kind, terms, facts, outcomes, rules);

  const publicOutcomes = hasRejectingFinding(findingsIn([])) ? [] : await execution.runPublic();
  const publicFindings = findingsIn(publicOutcomes);
  await afterPublicPhase?.(publicFindings, publicOutcomes);
  if (hasRejectingFinding(publicFindings))
    return { findings: publicFindings, publicOutcomes, outcomes: null, measured: null };

  const outcomes = await execution.runHidden();
  const findings = findingsIn(outcomes);
  if (rules === null || !isEfficiencyJudged(criteria, outcomes))
    return { findings, publicOutcomes, outcomes, measured: null };
  const { findings: efficiencyFindings, measured } = judgeEfficiency(
    runsOf(outcomes.filter(passed)),
    rules,
  );
  return { findings: [...efficiencyFindings, ...findings], publicOutcomes, outcomes, measured };
}
