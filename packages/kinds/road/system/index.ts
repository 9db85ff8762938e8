/**
 * The simulator for the road assignment, in which each car is a process. It runs a workload's cars
 * under one or many schedules, and returns the first run that breaks a rule.
 */
import {
  linesOf,
  parseWorkload,
  scheduleFromDeviations,
  createWorkloadSystem,
  combineUntilFatalViolation,
} from "#umix";
import type { RunInputs, Deviation, KindSystem, ProgramImage, Run } from "#umix";
import { runProgram } from "../../semaphores/system/programs.ts";
import { Checker } from "../checker/checker.ts";
import {
  EVERY_SCHEDULE,
  arrivalsIn,
  asksForEverySchedule,
  deviationsIn,
  grammar,
  printScenario,
  sampledSearchesIn,
  type Operation,
} from "../workload.ts";
import { drive } from "./drive.ts";
import { runRandomSchedules, fewestDeviationsFirst, type RunSchedule } from "./sampling.ts";

/**
 * Adds a remark to the report if one of the workload's deviations never took effect. A deviation
 * forces a preemption at the nth point where a car can be preempted, and after an edit to the file
 * that point may be gone.
 */
function remarkOnUnusedDeviation(
  run: Run,
  requested: readonly Deviation[],
  taken: readonly Deviation[],
): void {
  const textOf = (deviation: Deviation): string => printScenario([], [deviation]);
  const used = new Set(taken.map(textOf));
  const unused = requested.map(textOf).find((word) => !used.has(word));
  if (unused === undefined) return;
  const message = `The preemption ${unused} never happened, probably because the file has changed, so this is not the schedule that failed. To search again, run umix test --workload with the same cars and no preemptions`;
  run.usage.remarks.push({ name: "unused-deviation", message, position: null });
}

function runWorkload(
  inputs: RunInputs,
  operations: readonly Operation[],
  solutionProgram: ProgramImage,
  checker: Checker,
): Run {
  const arrivals = arrivalsIn(operations);
  const deviations = deviationsIn(operations);
  const sampledSearches = sampledSearchesIn(operations).filter(({ runs }) => runs > 0);
  const usesModelChecker = asksForEverySchedule(operations);
  const runSchedule: RunSchedule = (schedule) =>
    drive(inputs, solutionProgram, arrivals, schedule).run;
  function* searchedRuns(): Generator<Run> {
    if (usesModelChecker) yield* checker.check(arrivals);
    for (const { kind, runs, seed } of sampledSearches) {
      yield* kind === "explore"
        ? fewestDeviationsFirst(runSchedule, deviations, runs)
        : runRandomSchedules(runSchedule, runs, seed);
    }
  }
  const isSearch = usesModelChecker || sampledSearches.length > 0;
  // A recording shows only one run, so no schedules are searched while recording. To record a
  // failure that a search found, record `violation.workload`, which lists the preemptions that
  // failed.
  if (isSearch && inputs.record === undefined) return combineUntilFatalViolation(searchedRuns());
  const { run, deviationsTaken } = drive(
    inputs,
    solutionProgram,
    arrivals,
    scheduleFromDeviations(deviations),
  );
  const isReplay = inputs.debugOutput === true || inputs.record !== undefined;
  if (isReplay && run.halt.cause === "normal")
    remarkOnUnusedDeviation(run, deviations, deviationsTaken);
  return run;
}

/**
 * All the workloads of one test share a model checker, so that the model of the student's cars is
 * built only once.
 */
export const system: KindSystem = (inputs) => {
  const { program, solution } = inputs;
  if (typeof program === "function") return runProgram(inputs, program);
  if (solution.program === undefined) throw new Error("A workload needs a solution");
  const scenarios = linesOf(String(program))
    .filter((line) => line.includes(EVERY_SCHEDULE))
    .map((line) => parseWorkload(grammar, line))
    .filter(asksForEverySchedule)
    .map(arrivalsIn);
  const checker = new Checker(inputs, solution.program, scenarios);
  const runTest = createWorkloadSystem("program", grammar, (_, operations, solutionProgram) =>
    runWorkload(inputs, operations, solutionProgram, checker),
  );
  return checker.withSummary(runTest(inputs));
};
