/**
 * Extracts the rule violations (failures) from test outcomes, ranks them by severity, and chooses
 * which to diagnose. A lapse is a violation after which the run can continue: either unfair
 * scheduling, or a minor error (a slip) such as an index outside an array.
 */
import { UNFAIRNESS, severityOf, parseWorkload, type Violation } from "#umix";
import type { FailingRun } from "./evidence.ts";
import type { Rulebook } from "./rulebook.ts";
import { failAtLapse, type RuleOutcome, type Test } from "./run-tests.ts";

/**
 * A rule that broke in a test. `operations` holds only the part of the workload that had run by
 * then.
 */
export interface TestFailure extends FailingRun<unknown, Violation> {
  test: Test;
}

/**
 * The severity of each sort of failure. A higher number is more severe, and slips, such as an index
 * outside an array, rank below all three.
 */
export const FAILURE_SEVERITY = { crash: 4, wrongResult: 3, unfairness: 2 };

export function failureOf(
  { grammar }: Rulebook,
  { test, run, violation }: RuleOutcome,
): TestFailure | null {
  if (run === null || violation === null) return null;
  return { test, run, violation, operations: parseWorkload(grammar, violation.workload) };
}

/** Returns every failure of a test. A run that went on past unfairness and then crashed has two. */
export function failuresIn(rulebook: Rulebook, outcome: RuleOutcome): TestFailure[] {
  const { test, run, violation } = outcome;
  if (run === null || violation === null) return [];
  const earlierLapses = violation.lapse === undefined ? run.lapses : [];
  const unfair = earlierLapses.filter(({ lapse }) => lapse === UNFAIRNESS);
  const outcomes = [outcome, ...unfair.map((lapse) => failAtLapse(test, run, lapse))];
  return outcomes.flatMap((one) => failureOf(rulebook, one) ?? []);
}

export function severityOfFailure(rulebook: Rulebook, { violation }: TestFailure): number {
  const { crashRules = [] } = rulebook;
  const { rule, lapse } = violation;
  if (lapse === UNFAIRNESS) return FAILURE_SEVERITY.unfairness;
  if (lapse !== undefined) return severityOf(violation);
  return rule === "halts" || crashRules.includes(rule)
    ? FAILURE_SEVERITY.crash
    : FAILURE_SEVERITY.wrongResult;
}

/**
 * Returns the name of the failure's group. The rulebook defines the groups, such as one for each
 * scheduling policy. Groups are examined separately, since they may have different mistakes. Each
 * sort of slip forms its own group, because a slip does not affect the rest of the run.
 */
export function groupOfFailure(rulebook: Rulebook, failure: TestFailure): string {
  const { operations, violation } = failure;
  if (severityOfFailure(rulebook, failure) < FAILURE_SEVERITY.unfairness)
    return `slip ${violation.lapse}`;
  return rulebook.groupOf?.(operations, violation.rule) ?? "";
}

/**
 * Chooses one failure for each combination of group and severity, and returns them with the most
 * severe first. A failure without a preemption is preferred, so that a plain mistake is not called
 * a race. Of several races the smallest is preferred, since shrinking only simplifies the race that
 * it is given, and would not find a smaller race elsewhere. Otherwise the failure that happens
 * earliest in its run is chosen.
 */
export function representatives(
  rulebook: Rulebook,
  failures: readonly TestFailure[],
): TestFailure[] {
  const preemptionRank = ({ operations }: TestFailure): number =>
    Number(rulebook.isPreempted?.(operations) === true);
  const sizeOfRace = (failure: TestFailure): number =>
    preemptionRank(failure) * rulebook.sizeOf(failure.operations);
  const ranked = failures.toSorted(
    (one, other) =>
      severityOfFailure(rulebook, other) - severityOfFailure(rulebook, one) ||
      preemptionRank(one) - preemptionRank(other) ||
      sizeOfRace(one) - sizeOfRace(other) ||
      one.violation.at - other.violation.at,
  );
  const byGroupAndSeverity = new Map<string, [TestFailure, ...TestFailure[]]>();
  for (const failure of ranked) {
    const key = `${severityOfFailure(rulebook, failure)} ${groupOfFailure(rulebook, failure)}`;
    const known = byGroupAndSeverity.get(key);
    if (known) known.push(failure);
    else byGroupAndSeverity.set(key, [failure]);
  }
  // If two groups of failures are equally severe, the larger group comes first.
  return [...byGroupAndSeverity.values()]
    .sort(
      (one, other) =>
        severityOfFailure(rulebook, other[0]) - severityOfFailure(rulebook, one[0]) ||
        other.length - one.length,
    )
    .map(([best]) => best);
}
