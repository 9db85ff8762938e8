/** A trial is one run on which an edit is tried, taken from a test that the file has been through. */
import type { Diagnosis } from "#protocol";
import { isLimit, isSlip, type Run } from "#umix";
import type { Judge, Outcome, EditTrial } from "../judge.ts";
import { STEPS_FOR_A_RUN, stepsOf } from "./budget.ts";

export interface WeighedTrial extends EditTrial {
  /** An estimate of the steps that the trial takes. */
  cost: number;
  /**
   * A repair has to pass a "must-pass" trial. A "may-fail" trial failed before, perhaps because of
   * another mistake.
   */
  demand: "must-pass" | "may-fail";
  hasFailed: boolean;
  /**
   * A failure's trial ends where the failure happened. Until it has been run this is false, and
   * `cost` is that of the whole test.
   */
  isCostKnown: boolean;
}

/** What an edit has to achieve for one diagnosis. */
export interface Goal {
  diagnosis: Diagnosis;
  /** The smallest failure comes first. The rest are in the order that `inTurns` gives them. */
  trials: [WeighedTrial, ...WeighedTrial[]];
  /**
   * The names of the tests that a repair must pass: those that passed before, and those that failed
   * because of this mistake.
   */
  required: Set<string>;
  /**
   * The rules that the file's other small mistakes (slips) break. A run may still break these and
   * go on.
   */
  toleratedSlips: Set<string>;
}

/**
 * The steps that are assumed for each call of a run that met a limit. That run's own steps do not
 * show what it would take once mended.
 */
const STEPS_FOR_A_MENDED_CALL = 200;

function costOf(run: Run): number {
  if (!isLimit(run.halt)) return stepsOf(run);
  return Math.min(stepsOf(run), STEPS_FOR_A_RUN + run.usage.calls * STEPS_FOR_A_MENDED_CALL);
}

/**
 * Returns the steps after which a trial is taken to loop for ever: several times its expected cost.
 */
export const stepLimitFor = ({ cost }: WeighedTrial): number =>
  10_000 + 4 * (cost - STEPS_FOR_A_RUN);

export function noteCost(trial: WeighedTrial, run: Run): void {
  trial.cost = costOf(run);
  trial.isCostKnown = true;
}

export function weighedTrialsOf(
  judge: Judge,
  outcome: Outcome,
  demand: WeighedTrial["demand"],
  smallest?: Diagnosis["replay"],
): WeighedTrial[] {
  const { run, status } = outcome;
  if (run === null) return [];
  return judge.trialsOf(outcome, smallest?.workload).map((trial) => ({
    ...trial,
    cost: costOf(run),
    demand,
    hasFailed: status === "failed",
    isCostKnown: status !== "failed",
  }));
}

export function passesTrial(trial: EditTrial, run: Run, { toleratedSlips }: Goal): boolean {
  return !trial.isFailedBy(run) && run.lapses.every(({ rule }) => toleratedSlips.has(rule));
}

/**
 * Orders the trials so that those which this mistake fails take turns with the others. Most edits
 * that mend the smallest failure by luck are refuted by a second failure, and the rest by a test
 * that passed. Within each of the two sorts the order stays as it is.
 */
function inTurns(trials: readonly WeighedTrial[]): WeighedTrial[] {
  const failures = trials.filter(({ hasFailed, demand }) => hasFailed && demand === "must-pass");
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
  const sourceOf = ({ test }: Diagnosis): Outcome | undefined =>
    failures.find(({ name }) => name === test);
  const source = sourceOf(diagnosis) ?? failures[0];
  if (source === undefined) return null;
  const groupOf = (outcome: Outcome | undefined): string | undefined =>
    outcome && judge.groupOf?.(outcome);
  const others = diagnoses.filter((other) => other !== diagnosis);

  /**
   * If the report has one mistake, a repair must pass every test. Otherwise it must pass those that
   * passed before, and those that broke the same rule in the same group.
   */
  function isRequired(outcome: Outcome): boolean {
    if (outcome.status === "passed" || others.length === 0) return true;
    if (outcome.status === "skipped" || groupOf(outcome) !== groupOf(source)) return false;
    return outcome === source || outcome.difference?.rule === source?.difference?.rule;
  }

  const trials = outcomes
    .flatMap((outcome) =>
      weighedTrialsOf(judge, outcome, isRequired(outcome) ? "must-pass" : "may-fail"),
    )
    .sort((one, other) => one.cost - other.cost);
  const [smallest, ...itsOtherForms] = weighedTrialsOf(
    judge,
    source,
    "must-pass",
    diagnosis.replay,
  );
  if (smallest === undefined) return null;
  const slips = outcomes
    .flatMap(({ run }) => run?.lapses.filter(isSlip) ?? [])
    .map(({ rule }) => rule);
  return {
    diagnosis,
    trials: [smallest, ...itsOtherForms, ...inTurns(trials)],
    required: new Set(outcomes.filter(isRequired).map(({ name }) => name)),
    toleratedSlips: new Set(slips.filter((rule) => rule !== source.difference?.rule)),
  };
}
