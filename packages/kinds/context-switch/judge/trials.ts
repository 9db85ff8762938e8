/**
 * To find the line that causes a failure, the grader tries small edits of the kernel, and reruns a
 * test after each. This file supplies the test to rerun, and the check of whether it still fails.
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
