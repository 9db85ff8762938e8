/**
 * The search for a failure's cause tries edited copies of the student's file on a few runs, called
 * trials. This file makes the trials from a test's outcome, for the kinds of assignment whose runs
 * are checked against rules.
 */
import {
  wasKilledBySandbox,
  hasFatalViolation,
  parseWorkload,
  printWorkload,
  type Run,
} from "#umix";
import type { EditTrial } from "../judge.ts";
import { testWithOptionsOf } from "./evidence.ts";
import type { Rulebook } from "./rulebook.ts";
import { requestOf, type RuleOutcome, type Test } from "./run-tests.ts";

const isFailingRun = (run: Run): boolean => hasFatalViolation(run) || wasKilledBySandbox(run.halt);

function trialOf(test: Test): EditTrial {
  return { request: { ...requestOf(test), measureStatics: false }, isFailingRun };
}

export function trialsOf(
  rulebook: Rulebook,
  outcome: RuleOutcome,
  shrunkWorkload?: string,
): EditTrial[] {
  const { test, violation } = outcome;
  const workload = shrunkWorkload ?? violation?.workload ?? "";
  if (test.program.kind === "file") {
    const settings = {
      ...test.options.settings,
      ...(violation && rulebook.settingsOfFailure?.(violation)),
    };
    return [trialOf({ ...test, options: { ...test.options, settings } })];
  }
  if (workload === "") return [trialOf(test)];
  const { grammar } = rulebook;
  const operations = parseWorkload(grammar, workload);
  // An edit shifts the points of preemption, so a race may vanish from one schedule by chance. A
  // preempted workload is therefore expanded into many schedules.
  const hasPreemptions = rulebook.isPreempted?.(operations) === true;
  const variants = (hasPreemptions ? rulebook.expandForPractice?.(operations) : undefined) ?? [
    operations,
  ];
  return variants.map((variant) =>
    trialOf(testWithOptionsOf(test, printWorkload(grammar, variant))),
  );
}
