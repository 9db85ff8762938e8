/**
 * Samples the interleavings (schedules) of one set of car arrivals, by running the student's code
 * from the start under each schedule.
 */
import { Random, prioritySchedule, randomSchedule, scheduleFromDeviations } from "#umix";
import type { Choice, Deviation, Run, Schedule } from "#umix";

export type RunSchedule = (schedule: Schedule) => Run;

/**
 * Runs the default schedule, then every schedule with one deviation, then every one with two, as in
 * Musuvathi and Qadeer's preemption bounding. A deviation is a choice, such as a preemption, that
 * differs from the default. Cars can race only while the simulated clock stands still, so each
 * further deviation is tried only at the same simulated time as the one before it. Every schedule,
 * including the first, also has the `initialDeviations`.
 */
export function* fewestDeviationsFirst(
  runSchedule: RunSchedule,
  initialDeviations: Deviation[],
  maxRuns: number,
): Generator<Run> {
  // `lastDeviationTime` is null for the first schedule.
  const queue: { deviations: Deviation[]; lastDeviationTime: number | null }[] = [
    { deviations: initialDeviations, lastDeviationTime: null },
  ];
  // The loop also visits the schedules that its body adds to the queue.
  for (const { deviations, lastDeviationTime } of queue) {
    const schedule = scheduleFromDeviations(deviations);
    let deviationsLeft = lastDeviationTime === null ? 0 : deviations.length;
    const choose = (choice: Choice): number => {
      const chosen = schedule.choose(choice);
      if (deviationsLeft > 0) deviationsLeft -= Number(chosen !== choice.defaultPid);
      else if ((lastDeviationTime ?? choice.now) === choice.now) {
        for (const next of choice.ready) {
          if (next === chosen || queue.length >= maxRuns) continue;
          queue.push({
            deviations: [...deviations, { by: choice.by, point: choice.point, next }],
            lastDeviationTime: choice.now,
          });
        }
      }
      return chosen;
    };
    yield runSchedule({ choose });
  }
}

/**
 * Runs random schedules. About half of them preempt with a probability between 1/2 and 1/16 at each
 * point. The others give the cars priorities that change at random.
 */
export function* runRandomSchedules(
  runSchedule: RunSchedule,
  runs: number,
  seed: string,
): Generator<Run> {
  const random = new Random(seed);
  for (let left = runs; left > 0; left--) {
    const odds = 2 << random.below(4);
    yield runSchedule(
      random.below(2) === 0 ? randomSchedule(random, odds) : prioritySchedule(random, 2 * odds),
    );
  }
}
