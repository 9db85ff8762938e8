/**
 * A lapse is a broken rule that a run can go on past: a slip, such as a missing Delay, or unfairness.
 * A kind's system says which of its breaches are lapses, and a run's options say which it goes on past.
 */
import { STRAY_INDEX, type Run, type Violation } from "./run.ts";

/** The lapse of every rule of fairness. Each other lapse is a slip, with a name of its own. */
export const UNFAIRNESS = "unfairness";

/** What ends a run is graver than unfairness, and unfairness is graver than a slip. */
export function gravityOf({ lapse }: Violation): number {
  if (lapse === undefined) return 3;
  if (lapse === UNFAIRNESS) return 2;
  return lapse === STRAY_INDEX ? 0 : 1;
}

export function isSlip({ lapse }: Violation): boolean {
  return lapse !== undefined && lapse !== UNFAIRNESS;
}

/** Returns whether `violation` displaces `earlier` as the one that a run reports. A stray index never does. */
export function outweighs(violation: Violation, earlier: Violation | null): boolean {
  return gravityOf(violation) > (earlier === null ? 0 : gravityOf(earlier));
}

/** Returns whether the run had to end at a broken rule, so that further runs would add nothing. */
export function isCutShort({ violation }: Run): boolean {
  return violation !== null && violation.lapse === undefined;
}

/** Returns the rules that a run broke, in order: those that it went on past, and the one that ended it. */
export function violationsIn(run: Run): Violation[] {
  const lapses = run.lapses.filter(({ lapse }) => lapse !== STRAY_INDEX);
  return run.violation !== null && isCutShort(run) ? [...lapses, run.violation] : lapses;
}

/** Returns whether `lapses` has one of the same sort and rule. A run keeps only the first of each. */
export function hasLike(
  lapses: readonly Violation[],
  { lapse, rule }: Pick<Violation, "lapse" | "rule">,
): boolean {
  return lapses.some((kept) => kept.lapse === lapse && kept.rule === rule);
}
