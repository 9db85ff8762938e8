/**
 * To find the line that causes a failure, the grader tries small edits of the kernel, and reruns a
 * test after each. This file supplies the test to rerun, and the check of whether it still fails.
 */
import type { EditTrial } from "#grading";
import { failed, scriptTest } from "./comparing/comparison.ts";
import { firstDifferenceOf } from "./comparing/first-difference.ts";
import { callsUpToDifference } from "./explaining/shrink.ts";
import type { SwitchOutcome } from "./run-suite.ts";

export function trialsOf({ comparison }: SwitchOutcome): EditTrial[] {
  const shouldTruncateTest = failed(comparison) && comparison.fault.at > 0;
  const { program, expected } = shouldTruncateTest
    ? scriptTest(callsUpToDifference(comparison))
    : comparison.test;
  return [
    { request: { program }, isFailingRun: (run) => firstDifferenceOf(expected, run) !== null },
  ];
}
