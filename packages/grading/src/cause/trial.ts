/** A trial is one run on which an edit is tried, taken from a test that the file has been through. */
import type { Diagnosis } from "#protocol";
import { isLimit, isSlip, type Run } from "#umix";
import type { Judge, Outcome, EditTrial } from "../judge.ts";
import { stepsOf } from "./budget.ts";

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
  /** The smallest failure comes first. The rest are in rising order of cost. */
  trials: WeighedTrial[];
  /**
   * The names of the tests that a repair must pass: those that passed before, and those that failed
   * because of this mistake.
   */
  required: Set<string>;
  /** The rules of the file's other slips, which a run may still break and go on past. */
  toleratedSlips: Set<string>;
}

/**
 * The cost that is assumed for a run that met a limit, whose own steps do not show what it would
 * take once mended.
 */
const COST_OF_A_RUNAWAY = 20_000;

function costOf(run: Run): number {
  return isLimit(run.halt) ? Math.min(stepsOf(run), COST_OF_A_RUNAWAY) : stepsOf(run);
}

/**
 * Returns the steps after which a trial is taken to loop for ever: several times its expected cost.
 */
export const stepLimitFor = ({ cost }: WeighedTrial): number => 20_000 + 4 * cost;

export function noteCost(trial: WeighedTrial, run: Run): void {
  trial.cost = Math.min(trial.cost, stepsOf(run));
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
  const smallest = weighedTrialsOf(judge, source, "must-pass", diagnosis.replay);
  if (smallest.length === 0) return null;
  const slips = outcomes
    .flatMap(({ run }) => run?.lapses.filter(isSlip) ?? [])
    .map(({ rule }) => rule);
  return {
    diagnosis,
    trials: [...smallest, ...trials],
    required: new Set(outcomes.filter(isRequired).map(({ name }) => name)),
    toleratedSlips: new Set(slips.filter((rule) => rule !== source.difference?.rule)),
  };
}
