/** The numbers in the kit's worked examples, which follow from the rules' own. */
import type { KitValue } from "#grading";
import type { Parameters } from "../kind.ts";
import { leastTicksFor } from "../system/referee.ts";

export function examplesUnder(rules: Parameters): Record<string, KitValue> {
  return {
    // It is text because it stands in workloads, where a number may have no commas.
    longRun: String(rules.settleTicks + 4 * rules.windowTicks),
    leastTicksOfAFifth: Math.max(0, leastTicksFor(20, rules.windowTicks, rules)),
    spareWaitOfThree: 3 * rules.spareWaitPerProcess,
  };
}
