/**
 * The search for a failure's cause tries edited copies of the student's file on a few runs, called
 * trials. This file makes the trials from a test's outcome, for the kinds of assignment whose runs
 * are checked against rules.
 */
import { isBackstop, isCutShort, parseWorkload, printWorkload, type Run } from "#umix";
import type { EditTrial } from "../judge.ts";
import { testWithOptionsOf } from "./evidence.ts";
import type { Rulebook } from "./rulebook.ts";
import { requestOf, type RuleOutcome, type Test } from "./run-tests.ts";

const isFailedBy = (run: Run): boolean => isCutShort(run) || isBackstop(run.halt);

function trialOf(test: Test): EditTrial {
  return { request: { ...requestOf(test), measureStatics: false }, isFailedBy };
}

export function trialsOf(rulebook: Rulebook, outcome: RuleOutcome, smallest?: string): EditTrial[] {
  const { test, violation } = outcome;
  const workload = smallest ?? violation?.workload ?? "";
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
  const isFragile = rulebook.isPreempted?.(operations) === true;
  const forms = (isFragile ? rulebook.expandForPractice?.(operations) : undefined) ?? [operations];
  return forms.map((form) => trialOf(testWithOptionsOf(test, printWorkload(grammar, form))));
}
