/**
 * The search for a failure's cause tries small edits of the student's file. A trial is a test case
 * that is used to check an edit. It is all or part of a test that was already run on the unedited
 * file. A repair is an edit that fixes the mistake.
 */
import type { Diagnosis } from "#protocol";
import { isLimit, isSlip, type Run } from "#umix";
import type { Judge, Outcome, EditTrial } from "../judge.ts";
import { OVERHEAD_STEPS_PER_RUN, estimatedStepsOf } from "./budget.ts";

export interface CostedTrial extends EditTrial {
  /** An estimate of the steps that the trial takes. */
  cost: number;
  /**
   * A repair has to pass a "must-pass" trial. A "may-fail" trial comes from a test that the
   * unedited file did not pass, perhaps because of another mistake.
   */
  requirement: "must-pass" | "may-fail";
  /** Whether the unedited file failed the test that this trial is taken from. */
  failedBeforeEdit: boolean;
  /**
   * Whether `cost` was measured on a run of this trial. It starts as false for a failed test, whose
   * trial is only the part up to the failure. Until that part has been run, `cost` is that of the
   * whole test.
   */
  isCostKnown: boolean;
}

/** What an edit has to achieve for one diagnosis. */
export interface Goal {
  diagnosis: Diagnosis;
  /**
   * The first trial is the shrunk failing test. Any variants of it follow, and then the trials of
   * all the tests, with failing and passing ones interleaved.
   */
  trials: [CostedTrial, ...CostedTrial[]];
  /**
   * The names of the tests that a repair must pass: those that passed before, and those that failed
   * because of this mistake.
   */
  required: Set<string>;
  /**
   * Minor rules that the unedited file already breaks for unrelated reasons, without ending the
   * run. An edited file may still break them.
   */
  toleratedSlips: Set<string>;
}

/**
 * If a run was stopped at a limit, as in an endless loop, its steps do not show what it would cost
 * once fixed. Each call of the student's code is then assumed to take this many steps.
 */
const ASSUMED_STEPS_PER_CALL = 200;

function costOf(run: Run): number {
  if (!isLimit(run.halt)) return estimatedStepsOf(run);
  return Math.min(
    estimatedStepsOf(run),
    OVERHEAD_STEPS_PER_RUN + run.usage.calls * ASSUMED_STEPS_PER_CALL,
  );
}

/**
 * Returns the steps after which a trial is taken to loop for ever: several times its expected cost.
 */
export const stepLimitFor = ({ cost }: CostedTrial): number =>
  10_000 + 4 * (cost - OVERHEAD_STEPS_PER_RUN);

export function updateCost(trial: CostedTrial, run: Run): void {
  trial.cost = costOf(run);
  trial.isCostKnown = true;
}

export function costedTrialsOf(
  judge: Judge,
  outcome: Outcome,
  requirement: CostedTrial["requirement"],
  shrunk?: Diagnosis["replay"],
): CostedTrial[] {
  const { run, status } = outcome;
  if (run === null) return [];
  return judge.trialsOf(outcome, shrunk?.workload).map((trial) => ({
    ...trial,
    cost: costOf(run),
    requirement,
    failedBeforeEdit: status === "failed",
    isCostKnown: status !== "failed",
  }));
}

export function passesTrial(trial: EditTrial, run: Run, { toleratedSlips }: Goal): boolean {
  return !trial.isFailingRun(run) && run.lapses.every(({ rule }) => toleratedSlips.has(rule));
}

/**
 * Alternates the trials that failed because of the diagnosed mistake with the other trials. Both
 * groups should be tried early: a wrong edit that passes the first trial usually fails another
 * failing trial, and otherwise breaks a test that had passed.
 */
function interleaved(trials: readonly CostedTrial[]): CostedTrial[] {
  const failures = trials.filter(
    ({ failedBeforeEdit, requirement }) => failedBeforeEdit && requirement === "must-pass",
  );
  const others = trials.filter((trial) => !failures.includes(trial));
  const paired = failures.flatMap((failure, index) => [failure, ...others.slice(index, index + 1)]);
  return [...paired, ...others.slice(failures.length)];
}

/** Returns null if the test in which the mistake was found cannot be run again. */
export function goalOf(
  judge: Judge,
  outcomes: readonly Outcome[],
  diagnosis: Diagnosis,
  diagnoses: readonly Diagnosis[],
): Goal | null {
  const failures = outcomes.filter(({ status }) => status === "failed");
  const failedTestOf = ({ test }: Diagnosis): Outcome | undefined =>
    failures.find(({ name }) => name === test);
  const failedTest = failedTestOf(diagnosis) ?? failures[0];
  if (failedTest === undefined) return null;
  const groupOf = (outcome: Outcome | undefined): string | undefined =>
    outcome && judge.groupOf?.(outcome);
  const others = diagnoses.filter((other) => other !== diagnosis);

  /**
   * If the report has one mistake, a repair must pass every test. Otherwise it must pass those that
   * passed before, and those that broke the same rule as this mistake in the same part of the
   * assignment, such as one scheduling policy.
   */
  function isRequired(outcome: Outcome): boolean {
    if (outcome.status === "passed" || others.length === 0) return true;
    if (outcome.status === "skipped" || groupOf(outcome) !== groupOf(failedTest)) return false;
    return outcome === failedTest || outcome.difference?.rule === failedTest?.difference?.rule;
  }

  const trials = outcomes
    .flatMap((outcome) =>
      costedTrialsOf(judge, outcome, isRequired(outcome) ? "must-pass" : "may-fail"),
    )
    .sort((one, other) => one.cost - other.cost);
  const [shrunk, ...variants] = costedTrialsOf(judge, failedTest, "must-pass", diagnosis.replay);
  if (shrunk === undefined) return null;
  const slips = outcomes
    .flatMap(({ run }) => run?.lapses.filter(isSlip) ?? [])
    .map(({ rule }) => rule);
  return {
    diagnosis,
    trials: [shrunk, ...variants, ...interleaved(trials)],
    required: new Set(outcomes.filter(isRequired).map(({ name }) => name)),
    toleratedSlips: new Set(slips.filter((rule) => rule !== failedTest.difference?.rule)),
  };
}
