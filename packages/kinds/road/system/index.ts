/** Tries many schedules of the same cars, in the isolate, and gives the first that breaks a rule. */
import {
  Random,
  deviationWord,
  prioritySchedule,
  randomSchedule,
  scheduleWith,
  systemByRules,
  untilBroken,
} from "#umix";
import type { Boot, Choice, KindSystem, ProgramImage, Run, Schedule } from "#umix";
import { runProgram } from "../../semaphores/system/programs.ts";
import { SEARCH, arrivalsIn, deviationsIn } from "../scenario.ts";
import { drive } from "./drive.ts";

type Attempt = (schedule: Schedule) => Run;

/**
 * The usual schedule, then each with one deviation, then each with two, as in Musuvathi and Qadeer's
 * preemption bounding. Cars race only within an instant, so a further deviation is tried only in
 * the instant of the last.
 */
function* fewestDeviationsFirst(
  attempt: Attempt,
  given: string[],
  mostRuns: number,
): Generator<Run> {
  const queue: { deviations: string[]; instant: number | null }[] = [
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
            deviations: [...deviations, deviationWord(choice, next)],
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

function playWorkload(boot: Boot, words: readonly string[], road: ProgramImage): Run {
  const [arrivals, deviations] = [arrivalsIn(words), deviationsIn(words)];
  const attempt: Attempt = (schedule) => drive(boot, road, arrivals, schedule);
  const searches = words.flatMap((word) => {
    const [, how, runs, seed = ""] = SEARCH.exec(word) ?? [];
    if (how === undefined || Number(runs) === 0) return [];
    return [
      how === "explore"
        ? fewestDeviationsFirst(attempt, deviations, Number(runs))
        : atRandom(attempt, Number(runs), seed),
    ];
  });
  function* runs(): Generator<Run> {
    for (const search of searches) yield* search;
  }
  return searches.length > 0 ? untilBroken(runs()) : attempt(scheduleWith(deviations));
}

export const system: KindSystem = systemByRules("program", playWorkload, runProgram);
