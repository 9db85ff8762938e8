/**
 * The model checker. It tries the scenarios of one test under every schedule, on a model of the
 * student's code for the road assignment, in which each car is a process. A failure in the model
 * alone never fails the test: the checker proposes a schedule, and the student's real code is then
 * run under that schedule. If a limit cuts the search off, a sample of schedules is run instead. A
 * scenario is a list of cars with their arrival times. A deviation is a choice, such as a
 * preemption, at which a schedule differs from the default one. A lapse is a broken rule after
 * which a run can continue.
 */
import type { CutOffReason, ScheduleSearch } from "#protocol";
import { System, hasFatalViolation, scheduleFromPids, scheduleFromDeviations } from "#umix";
import type { RunInputs, Breach, ProgramImage, Run, Schedule } from "#umix";
import { drive } from "../system/drive.ts";
import { runRandomSchedules, fewestDeviationsFirst } from "../system/sampling.ts";
import { printScenario, type Arrival } from "../workload.ts";
import { Automaton } from "./automaton.ts";
import { SearchBudget, SearchCutOffError } from "./budget.ts";
import { ExhaustiveSearch } from "./exhaustive-search.ts";
import { fewestDeviations, steerToFailure, type Counterexample } from "./fewest-preemptions.ts";
import { searchLimitsOf, type SearchLimits } from "./limits.ts";
import type { SearchProblem } from "./model.ts";
import { Sharing } from "./sharing.ts";

type Scenario = readonly Arrival[];

/** What the checker has learned about the student's code. It is valid for every scenario. */
interface LearnedModel {
  automaton: Automaton;
  /** Which values in shared memory the cars write, and which of those have data races. */
  sharing: Sharing;
}

/** Searches for a failing schedule. `precheck` tells only whether a failure may exist. */
type Finder = (problem: SearchProblem, precheck: ExhaustiveSearch) => Counterexample | null;

/**
 * Returns a failing schedule, or null if there is none. The schedule has the fewest possible
 * deviations, unless the search for the fewest is cut off by a limit.
 */
function findSimplestFailure(
  problem: SearchProblem,
  precheck: ExhaustiveSearch,
): Counterexample | null {
  if (!precheck.mayBreakRule()) return null;
  let found: Counterexample | null;
  try {
    found = fewestDeviations(problem, Infinity);
  } catch (thrown) {
    if (!(thrown instanceof SearchCutOffError)) throw thrown;
    found = steerToFailure(problem, precheck);
  }
  // The precheck predicted a failure that no real schedule has.
  if (found === null) throw new SearchCutOffError("model");
  return found;
}

/**
 * Returns a function that searches for a failing schedule with at most this many deviations. If
 * `deviations` is 0, the function skips `mayBreakRule`, because following the one default schedule
 * is quicker than that search.
 */
function finderWithMaxDeviations(deviations: number): Finder {
  return (problem, precheck) =>
    deviations === 0 || precheck.mayBreakRule() ? fewestDeviations(problem, deviations) : null;
}

export class Checker {
  readonly #inputs: RunInputs;
  readonly #program: ProgramImage;
  readonly #scenarios: readonly Scenario[];
  readonly #limits: SearchLimits;
  /** The steps that may be spent on running the student's code to build its model. */
  readonly #learningBudget: SearchBudget;
  readonly #searchBudget: SearchBudget;
  readonly #summary: ScheduleSearch;
  /**
   * A System that runs no code. It is used to find out whether a run continues after a given lapse,
   * and to make the placeholder run that `check` yields for a scenario that passes.
   */
  readonly #emptySystem: System;
  /**
   * The kinds of lapse that a real run has already shown. The search does not look for those again.
   */
  readonly #knownLapses = new Set<string | undefined>();
  #learned: LearnedModel | null = null;

  /**
   * `scenarios` lists every scenario that `check` will be called with, in the order of those calls.
   */
  constructor(inputs: RunInputs, program: ProgramImage, scenarios: readonly Scenario[]) {
    this.#inputs = inputs;
    this.#program = program;
    this.#scenarios = scenarios;
    this.#limits = searchLimitsOf(inputs, scenarios.length);
    this.#learningBudget = new SearchBudget(this.#limits.learningSteps, "steps");
    this.#searchBudget = new SearchBudget(this.#limits.searchSteps, "steps");
    this.#summary = { scenarios: 0, finished: 0, states: 0, sampledRuns: 0, cutOff: null };
    this.#emptySystem = new System(inputs, () => ({ at: 0, workload: "", state: {} }));
  }

  /**
   * Checks one scenario, and yields at least one run. The caller must stop at the first run that a
   * broken rule cut short.
   */
  *check(scenario: Scenario): Generator<Run> {
    this.#summary.scenarios++;
    try {
      yield* this.#failuresIn(scenario);
      this.#summary.finished++;
    } catch (thrown) {
      if (!(thrown instanceof SearchCutOffError)) throw thrown;
      yield* this.#sample(scenario, thrown.reason);
    }
    // A test with one scenario may have been typed by a student, who should see a real run even if
    // no rule was broken.
    const isOnlyScenario = this.#scenarios.length === 1;
    yield isOnlyScenario
      ? this.#runRealCode(scenario, scheduleFromDeviations([]))
      : this.#emptySystem.run(() => undefined);
  }

  /** Returns the result of the whole test, with the searches' summary and their steps added. */
  withSummary(run: Run): Run {
    if (this.#summary.scenarios === 0) return run;
    const steps =
      run.usage.steps + this.#searchBudget.spent + Math.ceil(this.#learningBudget.spent);
    return { ...run, usage: { ...run.usage, steps }, search: this.#summary };
  }

  /**
   * Yields a real run for each new kind of lapse that the search finds. It ends when the search
   * finds nothing more, or when the caller stops at a run that was cut short.
   */
  *#failuresIn(scenario: Scenario): Generator<Run> {
    for (;;) {
      const first = this.#search(scenario, findSimplestFailure);
      if (first === null) return;
      const { arrivals, choices } = this.#withFewestDeviations(first);
      const lapsesBefore = this.#knownLapses.size;
      const run = this.#runRealCode(arrivals, scheduleFromPids(choices));
      // The model predicted a failure that the real code does not have.
      if (!hasFatalViolation(run) && this.#knownLapses.size === lapsesBefore)
        throw new SearchCutOffError("model");
      yield run;
    }
  }

  /**
   * Returns a failure with fewer deviations than `first`, if a later scenario with the same number
   * of cars has one. Otherwise it returns `first`.
   */
  #withFewestDeviations(first: Counterexample): Counterexample {
    let best = first;
    for (const other of this.#scenarios.slice(this.#summary.scenarios)) {
      // The search for fewer deviations stops once half of the budget is spent. The rest is kept
      // for finding more serious failures.
      if (best.deviations === 0 || this.#searchBudget.spent > this.#limits.searchSteps / 2) break;
      if (other.length !== first.arrivals.length) continue;
      try {
        best = this.#search(other, finderWithMaxDeviations(best.deviations - 1)) ?? best;
      } catch (thrown) {
        if (!(thrown instanceof SearchCutOffError)) throw thrown;
      }
    }
    return best;
  }

  #search(arrivals: Scenario, find: Finder): Counterexample | null {
    const limits = this.#limits;
    const { automaton, sharing } = this.#learn();
    const problem: SearchProblem = {
      automaton,
      arrivals,
      isSearchTarget: (breach) => this.#isSearchTarget(breach),
      stepsPerInstant: limits.stepsPerInstant,
      maxStates: limits.states,
      maxBytes: limits.bytes,
      stepBudget: this.#searchBudget,
      onProgress: this.#inputs.onSearchProgress,
    };
    const precheck = new ExhaustiveSearch({ ...problem, maxStates: limits.shareOfStates }, sharing);
    try {
      return find(problem, precheck);
    } finally {
      this.#summary.states += precheck.visitedStateCount;
      automaton.dropProcesses();
    }
  }

  #isSearchTarget({ lapse }: Pick<Breach, "lapse">): boolean {
    return !this.#emptySystem.continuesAfter(lapse) || !this.#knownLapses.has(lapse);
  }

  #learn(): LearnedModel {
    if (this.#learned !== null) return this.#learned;
    const automaton = new Automaton(this.#inputs, this.#program, this.#learningBudget);
    this.#learned = { automaton, sharing: new Sharing(automaton.initialCells.length) };
    return this.#learned;
  }

  *#sample(scenario: Scenario, reason: CutOffReason): Generator<Run> {
    const summary = this.#summary;
    summary.cutOff ??= { workload: printScenario(scenario), reason };
    // Keeping kernel events and debug output is slow. The samples run without them, and only a run
    // that finds a new failure is repeated with them.
    const inputsWithoutEvents = { ...this.#inputs, kernelEvents: 0, debugOutput: false };
    const runSchedule = (schedule: Schedule): Run => {
      summary.sampledRuns++;
      const { run, deviationsTaken } = drive(
        inputsWithoutEvents,
        this.#program,
        scenario,
        schedule,
      );
      const isNewFailure =
        hasFatalViolation(run) || run.lapses.some((lapse) => this.#isSearchTarget(lapse));
      return isNewFailure
        ? this.#runRealCode(scenario, scheduleFromDeviations(deviationsTaken))
        : run;
    };
    const half = Math.ceil(this.#limits.sampledRuns / 2);
    yield* fewestDeviationsFirst(runSchedule, [], half);
    yield* runRandomSchedules(runSchedule, half, String(summary.scenarios));
  }

  #runRealCode(scenario: Scenario, schedule: Schedule): Run {
    const { run } = drive(this.#inputs, this.#program, scenario, schedule);
    for (const { lapse } of run.lapses) this.#knownLapses.add(lapse);
    return run;
  }
}
