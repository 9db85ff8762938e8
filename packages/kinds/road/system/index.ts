/** Tries many schedules of the same cars, in the isolate, and gives the first that breaks a rule. */
import {
  Random,
  prioritySchedule,
  randomSchedule,
  scheduleWith,
  systemByRules,
  untilBroken,
} from "#umix";
import type { Boot, Choice, Deviation, KindSystem, ProgramImage, Run, Schedule } from "#umix";
import { runProgram } from "../../semaphores/system/programs.ts";
import {
  arrivalsIn,
  deviationsIn,
  grammar,
  printScenario,
  searchesIn,
  type Operation,
} from "../workload.ts";
import { drive } from "./drive.ts";

type Attempt = (schedule: Schedule) => Run;

/**
 * The usual schedule, then each with one deviation, then each with two, as in Musuvathi and Qadeer's
 * preemption bounding. Cars race only within an instant, so a further deviation is tried only in
 * the instant of the last.
 */
function* fewestDeviationsFirst(
  attempt: Attempt,
  given: Deviation[],
  mostRuns: number,
): Generator<Run> {
  const queue: { deviations: Deviation[]; instant: number | null }[] = [
    { deviations: given, instant: null },
  ];
  // The loop also visits the schedules that it adds.
  for (const { deviations, instant } of queue) {
    const schedule = scheduleWith(deviations);
    let ahead = instant === null ? 0 : deviations.length;
    const choose = (choice: Choice): number => {
      const chosen = schedule.choose(choice);
      if (ahead > 0) ahead -= Number(chosen !== choice.usual);
      else if ((instant ?? choice.now) === choice.now) {
        for (const next of choice.ready) {
          if (next === chosen || queue.length >= mostRuns) continue;
          queue.push({
            deviations: [...deviations, { by: choice.by, point: choice.point, next }],
            instant: choice.now,
          });
        }
      }
      return chosen;
    };
    yield attempt({ choose });
  }
}

/** Half of these runs preempt at one point in 2 to 16. The rest use priorities that change at random. */
function* atRandom(attempt: Attempt, runs: number, seed: string): Generator<Run> {
  const random = new Random(seed);
  for (let left = runs; left > 0; left--) {
    const odds = 2 << random.below(4);
    yield attempt(
      random.below(2) === 0 ? randomSchedule(random, odds) : prioritySchedule(random, 2 * odds),
    );
  }
}

/** A deviation counts a car's points of choice, so a change to the file can leave it pointing at nothing. */
function remarkOnUnused(run: Run, given: readonly Deviation[], taken: readonly Deviation[]): void {
  const wordOf = (deviation: Deviation): string => printScenario([], [deviation]);
  const used = new Set(taken.map(wordOf));
  const unused = given.map(wordOf).find((word) => !used.has(word));
  if (unused === undefined) return;
  const message = `The preemption ${unused} does not apply to this file, so this is not the schedule that failed. Run umix test with these cars to search again`;
  run.usage.remarks.push({ name: "unused-deviation", message, position: null });
}

function playWorkload(boot: Boot, operations: readonly Operation[], road: ProgramImage): Run {
  const arrivals = arrivalsIn(operations);
  const deviations = deviationsIn(operations);
  const searches = searchesIn(operations).filter(({ runs }) => runs > 0);
  const attempt: Attempt = (schedule) => drive(boot, road, arrivals, schedule).run;
  function* searchedRuns(): Generator<Run> {
    for (const { kind, runs, seed } of searches) {
      yield* kind === "explore"
        ? fewestDeviationsFirst(attempt, deviations, runs)
        : atRandom(attempt, runs, seed);
    }
  }
  // A recording is of one run. Whoever wants that of a search's failure records its workload.
  if (searches.length > 0 && boot.record === undefined) return untilBroken(searchedRuns());
  const { run, taken } = drive(boot, road, arrivals, scheduleWith(deviations));
  const isReplay = boot.debugOutput === true || boot.record !== undefined;
  if (isReplay && run.halt.cause === "normal") remarkOnUnused(run, deviations, taken);
  return run;
}

export const system: KindSystem = systemByRules("program", grammar, playWorkload, runProgram);
