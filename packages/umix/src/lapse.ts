/**
 * A lapse is a broken rule after which a run can still continue. It is either unfairness or a slip,
 * which is a small mistake such as a missing Delay. The simulator for each kind of assignment
 * decides which broken rules are lapses, and `RunOptions.nonFatalLapses` lists the lapses that do
 * not end a particular run.
 */
import { STRAY_INDEX, type Run, type Violation } from "./run.ts";

/**
 * The value of `Violation.lapse` for every broken rule of fairness. Each slip has a value of its
 * own.
 */
export const UNFAIRNESS = "unfairness";

/**
 * Ranks a violation. One that ends the run ranks highest, then unfairness, then the slips. The
 * lowest slip is a stray index, which is an index outside a C array.
 */
export function severityOf({ lapse }: Violation): number {
  if (lapse === undefined) return 3;
  if (lapse === UNFAIRNESS) return 2;
  return lapse === STRAY_INDEX ? 0 : 1;
}

export function isSlip({ lapse }: Violation): boolean {
  return lapse !== undefined && lapse !== UNFAIRNESS;
}

/**
 * Returns whether a run should report `violation` instead of `earlier`. It returns false if
 * `violation` is a stray index, even if `earlier` is null.
 */
export function isMoreSevere(violation: Violation, earlier: Violation | null): boolean {
  return severityOf(violation) > (earlier === null ? 0 : severityOf(earlier));
}

/** Returns whether the run broke a rule that it could not continue after. */
export function hasFatalViolation({ violation }: Run): boolean {
  return violation !== null && violation.lapse === undefined;
}

/**
 * Returns the rules that a run broke, in order: its lapses, except stray indexes, and then the
 * violation that ended it.
 */
export function violationsIn(run: Run): Violation[] {
  const lapses = run.lapses.filter(({ lapse }) => lapse !== STRAY_INDEX);
  return run.violation !== null && hasFatalViolation(run) ? [...lapses, run.violation] : lapses;
}

/**
 * Returns whether `lapses` already has a violation with the same `lapse` and `rule`. A run keeps
 * only the first violation with each such pair.
 */
export function hasSameLapse(
  lapses: readonly Violation[],
  { lapse, rule }: Pick<Violation, "lapse" | "rule">,
): boolean {
  return lapses.some((kept) => kept.lapse === lapse && kept.rule === rule);
}
