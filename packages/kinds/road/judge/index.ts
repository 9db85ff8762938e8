import { chunkRemovals, judgeByRules } from "#grading";
import { kind } from "../kind.ts";
import { DRIVING_SLIP, type RoadViolation } from "../violation.ts";
import { arrivalsIn, deviationsIn, grammar, samplingsIn, scenarioOf } from "../workload.ts";
import { asksForEverySchedule, type Operation } from "../workload.ts";
import { charts } from "./chart.ts";
import { findDeadOperation } from "./dead-operations.ts";
import { MISTAKES, hasSameCause, recognise, type MistakeId } from "./diagnosis/index.ts";
import { GENERATORS } from "./generators.ts";
import { narrator } from "./narrator.ts";
import { situationsIn } from "./situations.ts";

const explore = (runs: number): Operation => ({ kind: "explore", runs, seed: "" });
const atRandom = (runs: number): Operation => ({ kind: "random", runs, seed: "1" });
const EVERY_SCHEDULE: Operation = { kind: "all" };

/** With more cars than this, a search of every schedule is too slow to be made again and again. */
const MOST_CARS_WHILE_SHRINKING = 4;

/** A schedule is of no use once a car is gone, so the smaller scenario is searched afresh. */
function* smaller(operations: readonly Operation[]): Generator<Operation[]> {
  const cars = arrivalsIn(operations);
  const deviations = deviationsIn(operations);
  const fewerCars = [...chunkRemovals(scenarioOf(cars))];
  yield* fewerCars;
  if (deviations.length === 0) return;
  for (const fewer of chunkRemovals(deviations)) yield scenarioOf(cars, fewer);
  for (const fewer of fewerCars) {
    if (fewer.length > MOST_CARS_WHILE_SHRINKING) yield [...fewer, explore(100), atRandom(40)];
    else if (fewer.length > 1) yield [...fewer, EVERY_SCHEDULE];
  }
  const isShort = cars.length <= MOST_CARS_WHILE_SHRINKING;
  if (deviations.length > 1) yield [...scenarioOf(cars), isShort ? EVERY_SCHEDULE : explore(600)];
}

/** A saved failure's preemptions may fit nothing once the file has changed, so its cars are searched too. */
function practiceForms(operations: readonly Operation[]): Operation[][] {
  if (asksForEverySchedule(operations) || samplingsIn(operations).length > 0)
    return [[...operations]];
  const cars = operations.filter(({ kind }) => kind === "cars");
  const searched = [...cars, EVERY_SCHEDULE];
  return deviationsIn(operations).length > 0 ? [[...operations], searched] : [searched];
}

export const judge = judgeByRules<Operation, RoadViolation, MistakeId>({
  kind,
  runSettings: { schedule: /^\w+$/ },
  codeRules: null,
  slips: [DRIVING_SLIP],
  crashRules: ["crash", "deadlock", "spins"],
  grammar,
  grammarHelp:
    'It is a list of cars, as in "0W40 122E40,60": the second of arrival, the end, and the speed of each car that comes then.',
  findDeadOperation,
  generators: GENERATORS,
  supersededGenerators: ["few-preemptions"],
  situationsIn,
  practiceForms,
  smaller,
  sizeOf: (operations) =>
    1000 * arrivalsIn(operations).length + Math.min(deviationsIn(operations).length, 999),
  isPreempted: (operations) => deviationsIn(operations).length > 0,
  mistakes: MISTAKES,
  recognise,
  hasSameCause,
  narrator,
  // The whole run is drawn, which is short once it has been shrunk.
  chartLength: Infinity,
  charts,
});
