/** Computes the numbers in the kit's worked examples from the grader's parameters. */
import type { KitValue } from "#grading";
import type { Parameters } from "../kind.ts";
import { leastTicksFor } from "../system/referee.ts";

export function examplesUnder(rules: Parameters): Record<string, KitValue> {
  return {
    // This is a string because the kit prints numbers with commas, which a workload does not allow.
    longRun: String(rules.settleTicks + 4 * rules.windowTicks),
    /** The fewest ticks that a process with a share of 20% must get in a window. */
    leastTicksOfAFifth: Math.max(0, leastTicksFor(20, rules.windowTicks, rules)),
    /** Each of three processes without a share must run at least once in this many ticks. */
    spareWaitOfThree: 3 * rules.spareWaitPerProcess,
  };
}
