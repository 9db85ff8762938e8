/** A failed test of a kind that has a rulebook, and which of several are worth examining. */
import { UNFAIRNESS, gravityOf, parseWorkload, type Violation } from "#umix";
import type { Sighting } from "./evidence.ts";
import type { Rulebook } from "./rulebook.ts";
import { failAtLapse, type RuleOutcome, type Test } from "./run-tests.ts";

/** Its `operations` are the part of the workload that had been played when the rule broke. */
export interface Failure extends Sighting<unknown, Violation> {
  test: Test;
}

/** A higher number is graver. Slips, such as a stray index, come below all of these. */
export const GRAVITY = { crash: 4, wrongResult: 3, unfairness: 2 };

export function failureOf(
  { grammar }: Rulebook,
  { test, run, violation }: RuleOutcome,
): Failure | null {
  if (run === null || violation === null) return null;
  return { test, run, violation, operations: parseWorkload(grammar, violation.workload) };
}

/** A run that went on past unfairness, and then crashed, holds two failures. */
export function failuresIn(rulebook: Rulebook, outcome: RuleOutcome): Failure[] {
  const { test, run, violation } = outcome;
  if (run === null || violation === null) return [];
  const passedBy = violation.lapse === undefined ? run.lapses : [];
  const unfair = passedBy.filter(({ lapse }) => lapse === UNFAIRNESS);
  const outcomes = [outcome, ...unfair.map((lapse) => failAtLapse(test, run, lapse))];
  return outcomes.flatMap((one) => failureOf(rulebook, one) ?? []);
}

export function gravityIn(rulebook: Rulebook, { violation }: Failure): number {
  const { crashRules = [] } = rulebook;
  const { rule, lapse } = violation;
  if (lapse === UNFAIRNESS) return GRAVITY.unfairness;
  if (lapse !== undefined) return gravityOf(violation);
  return rule === "halts" || crashRules.includes(rule) ? GRAVITY.crash : GRAVITY.wrongResult;
}

/** Each sort of slip is a group of its own, since a run goes on past it unharmed. */
export function groupIn(rulebook: Rulebook, failure: Failure): string {
  const { operations, violation } = failure;
  if (gravityIn(rulebook, failure) < GRAVITY.unfairness) return `slip ${violation.lapse}`;
  return rulebook.groupOf?.(operations, violation.rule) ?? "";
}

/**
 * Returns the failure that shows soonest for each group and gravity, the gravest first. A failure in
 * the usual order comes before one that needed a preemption, so that a plain mistake is not called a race.
 * Among races the smallest comes first, since shrinking cannot move one to other cars or calls.
 */
export function representatives(rulebook: Rulebook, failures: readonly Failure[]): Failure[] {
  const preempted = ({ operations }: Failure): number =>
    Number(rulebook.isPreempted?.(operations) === true);
  const sizeOfRace = (failure: Failure): number =>
    preempted(failure) * rulebook.sizeOf(failure.operations);
  const ranked = failures.toSorted(
    (one, other) =>
      gravityIn(rulebook, other) - gravityIn(rulebook, one) ||
      preempted(one) - preempted(other) ||
      sizeOfRace(one) - sizeOfRace(other) ||
      one.violation.at - other.violation.at,
  );
  const alike = new Map<string, [Failure, ...Failure[]]>();
  for (const failure of ranked) {
    const key = `${gravityIn(rulebook, failure)} ${groupIn(rulebook, failure)}`;
    const known = alike.get(key);
    if (known) known.push(failure);
    else alike.set(key, [failure]);
  }
  // Of two that are equally grave, the one that fails more tests comes first.
  return [...alike.values()]
    .sort(
      (one, other) =>
        gravityIn(rulebook, other[0]) - gravityIn(rulebook, one[0]) || other.length - one.length,
    )
    .map(([soonest]) => soonest);
}
