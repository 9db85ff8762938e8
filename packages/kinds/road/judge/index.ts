import { chunkRemovals, judgeByRules } from "#grading";
import { kind } from "../kind.ts";
import { DRIVING_SLIP, type RoadViolation } from "../violation.ts";
import { arrivalsIn, deviationsIn, grammar, sampledSearchesIn, scenarioOf } from "../workload.ts";
import { asksForEverySchedule, type Operation } from "../workload.ts";
import { buildCharts } from "./chart.ts";
import { findIneffectiveOperation } from "./ineffective-operations.ts";
import { MISTAKES, hasSameCause, recognise, type MistakeId } from "./diagnosis/index.ts";
import { GENERATORS } from "./generators.ts";
import { narrator } from "./narrator.ts";
import { situationsIn } from "./situations.ts";

const fewestPreemptionsFirst = (runs: number): Operation => ({ kind: "explore", runs, seed: "" });
const randomSchedules = (runs: number): Operation => ({ kind: "random", runs, seed: "1" });
const EVERY_SCHEDULE: Operation = { kind: "all" };

/**
 * Shrinking searches every schedule only for scenarios with at most this many cars. With more, it
 * would be too slow.
 */
const MAX_CARS_FOR_EXHAUSTIVE_SEARCH = 4;

/**
 * Yields smaller workloads. A failing workload lists its cars and the preemptions (deviations) that
 * caused the failure. Those preemptions are invalid once a car is removed, so a workload with fewer
 * cars searches for a failing schedule again.
 */
function* smallerWorkloads(operations: readonly Operation[]): Generator<Operation[]> {
  const cars = arrivalsIn(operations);
  const deviations = deviationsIn(operations);
  const fewerCars = [...chunkRemovals(scenarioOf(cars))];
  yield* fewerCars;
  if (deviations.length === 0) return;
  for (const fewer of chunkRemovals(deviations)) yield scenarioOf(cars, fewer);
  for (const fewer of fewerCars) {
    if (fewer.length > MAX_CARS_FOR_EXHAUSTIVE_SEARCH)
      yield [...fewer, fewestPreemptionsFirst(100), randomSchedules(40)];
    else if (fewer.length > 1) yield [...fewer, EVERY_SCHEDULE];
  }
  const isShort = cars.length <= MAX_CARS_FOR_EXHAUSTIVE_SEARCH;
  if (deviations.length > 1)
    yield [...scenarioOf(cars), isShort ? EVERY_SCHEDULE : fewestPreemptionsFirst(600)];
}

/**
 * Returns the workloads that `umix test` runs for this workload. Unless the workload already asks
 * for a search, a search of every schedule is added, because saved preemption points may not match
 * the code after the student edits it.
 */
function expandForPractice(operations: readonly Operation[]): Operation[][] {
  if (asksForEverySchedule(operations) || sampledSearchesIn(operations).length > 0)
    return [[...operations]];
  const cars = operations.filter(({ kind }) => kind === "cars");
  const searched = [...cars, EVERY_SCHEDULE];
  return deviationsIn(operations).length > 0 ? [[...operations], searched] : [searched];
}

export const judge = judgeByRules<Operation, RoadViolation, MistakeId>({
  kind,
  runSettings: {
    schedule: {
      pattern: /^\w+$/,
      hint: "It is the seed of a random schedule. Use any number, as in schedule=1.",
    },
  },
  codeRules: null,
  // A slip is a small mistake after which the run continues.
  slips: [DRIVING_SLIP],
  crashRules: ["crash", "deadlock", "spins"],
  grammar,
  grammarHelp:
    'A workload is a list of cars, such as "0W40 122E40,60". Each word is an arrival time in seconds, an end of the road (W or E), and speeds in mph. "122E40,60" means that two cars arrive from the east at 122 s, at 40 and 60 mph.',
  findIneffectiveOperation,
  generators: GENERATORS,
  supersededGenerators: ["few-preemptions"],
  situationsIn,
  expandForPractice,
  shrinkCandidates: smallerWorkloads,
  sizeOf: (operations) =>
    1000 * arrivalsIn(operations).length + Math.min(deviationsIn(operations).length, 999),
  isPreempted: (operations) => deviationsIn(operations).length > 0,
  mistakes: MISTAKES,
  recognise,
  hasSameCause,
  narrator,
  // The chart shows the whole run, because the failing workload has been shrunk and is short.
  chartLength: Infinity,
  charts: buildCharts,
});
