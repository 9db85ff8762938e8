/** How far the checker goes in one script. Its data must stay well inside the run's limit of memory. */
import { DEFAULT_LIMITS, type Boot } from "#umix";

export interface SearchLimits {
  /** These two are for one search of one scenario. */
  states: number;
  bytes: number;
  /** The states for a scenario that is not yet suspected of a failure. */
  shareOfStates: number;
  /** These two are for all scenarios together. */
  learningSteps: number;
  searchSteps: number;
  /** How many schedules are sampled for each scenario whose search is cut off. */
  sampledRuns: number;
  stepsPerInstant: number;
}

/** A run with more memory may search further. */
const FOR_A_MIB = {
  states: 4000,
  bytes: 2 ** 20 / 4,
  learningSteps: 200_000,
  searchSteps: 500_000,
};

/** Among many scenarios, each may have at least this share of the states that one alone may. */
const LEAST_SHARE = 1 / 16;

const SAMPLED_RUNS = { inAll: 4000, most: 1000, least: 8 };

export function searchLimitsOf(boot: Boot, scenarioCount: number): SearchLimits {
  const { memoryMiB, stepsPerSwitch } = boot.limits ?? DEFAULT_LIMITS;
  const { inAll, most, least } = SAMPLED_RUNS;
  const states = FOR_A_MIB.states * memoryMiB;
  return {
    states,
    bytes: FOR_A_MIB.bytes * memoryMiB,
    shareOfStates: Math.ceil(states * Math.max(1 / scenarioCount, LEAST_SHARE)),
    learningSteps: FOR_A_MIB.learningSteps * memoryMiB,
    searchSteps: FOR_A_MIB.searchSteps * memoryMiB,
    sampledRuns: Math.max(least, Math.min(Math.floor(inAll / scenarioCount), most)),
    stepsPerInstant: stepsPerSwitch,
  };
}
