/**
 * Computes, from the grader's parameters, the numbers in the worked examples of the README that
 * students get with their starter files (the kit). The README's template names them by these keys.
 */
import type { KitValue } from "#grading";
import type { Parameters } from "../kind.ts";
import { minTicksFor } from "../system/referee.ts";

export function exampleValuesFor(rules: Parameters): Record<string, KitValue> {
  return {
    // The length, in ticks, of an example: the ticks before shares are first checked, plus four of
    // the windows in which they are checked. It is a string because the kit prints numbers with
    // commas, which a workload does not allow.
    longRun: String(rules.settleTicks + 4 * rules.windowTicks),
    /** The minimum number of ticks that a process with a share of 20% must get in a window. */
    leastTicksOfAFifth: Math.max(0, minTicksFor(20, rules.windowTicks, rules)),
    /** Each of three processes without a share must run at least once in this many ticks. */
    spareWaitOfThree: 3 * rules.spareWaitPerProcess,
  };
}
