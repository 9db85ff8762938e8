/**
 * The search for a cause edits the kernel, and reruns a test to see whether the edit fixed it. This
 * supplies that rerun.
 */
import type { EditTrial } from "#grading";
import { failed, scriptTest } from "./comparing/comparison.ts";
import { faultOf } from "./comparing/fault.ts";
import { callsUpToFault } from "./explaining/shrink.ts";
import type { SwitchOutcome } from "./run-suite.ts";

export function trialsOf({ comparison }: SwitchOutcome): EditTrial[] {
  const isCutShort = failed(comparison) && comparison.fault.at > 0;
  const { program, expected } = isCutShort
    ? scriptTest(callsUpToFault(comparison))
    : comparison.test;
  return [{ request: { program }, isFailedBy: (run) => faultOf(expected, run) !== null }];
}
