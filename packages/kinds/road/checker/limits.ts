/**
 * The limits of the model checker for one script, which is a test with one or more scenarios of
 * cars. The limits keep the checker's data well inside the run's memory limit.
 */
import { DEFAULT_LIMITS, type RunInputs } from "#umix";

export interface SearchLimits {
  /** The maximum number of states, and of bytes of memory, for one search of one scenario. */
  states: number;
  bytes: number;
  /**
   * One scenario's share of `states`. It limits the scenario's first search, which only finds out
   * whether a failure may exist.
   */
  shareOfStates: number;
  /**
   * The checker builds a model of the student's code by running it. This is the maximum number of
   * steps for that, over all scenarios.
   */
  learningSteps: number;
  /** The maximum steps of searching, over all scenarios. */
  searchSteps: number;
  /** How many schedules are sampled for each scenario whose search is cut off. */
  sampledRuns: number;
  /** The maximum steps that the cars may take without the simulated clock moving. */
  stepsPerInstant: number;
}

/**
 * The limits for each MiB of the run's memory limit, so that a run with more memory may search
 * further.
 */
const LIMITS_PER_MIB = {
  states: 4000,
  bytes: 2 ** 20 / 4,
  learningSteps: 200_000,
  searchSteps: 500_000,
};

/**
 * The scenarios of a script divide the limit on states among them, but each gets at least this
 * fraction of it.
 */
const MIN_SHARE_OF_STATES = 1 / 16;

const SAMPLED_RUNS = { total: 4000, maxPerScenario: 1000, minPerScenario: 8 };

export function searchLimitsOf(inputs: RunInputs, scenarioCount: number): SearchLimits {
  const { memoryMiB, stepsPerSwitch } = inputs.limits ?? DEFAULT_LIMITS;
  const { total, maxPerScenario, minPerScenario } = SAMPLED_RUNS;
  const states = LIMITS_PER_MIB.states * memoryMiB;
  return {
    states,
    bytes: LIMITS_PER_MIB.bytes * memoryMiB,
    shareOfStates: Math.ceil(states * Math.max(1 / scenarioCount, MIN_SHARE_OF_STATES)),
    learningSteps: LIMITS_PER_MIB.learningSteps * memoryMiB,
    searchSteps: LIMITS_PER_MIB.searchSteps * memoryMiB,
    sampledRuns: Math.max(
      minPerScenario,
      Math.min(Math.floor(total / scenarioCount), maxPerScenario),
    ),
    stepsPerInstant: stepsPerSwitch,
  };
}
