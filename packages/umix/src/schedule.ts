/**
 * A schedule decides which process runs at each choice point. A choice point is a moment at which
 * more than one process could run.
 */
import { MAXPROCS } from "./process-table.ts";
import type { Random } from "./random.ts";
import { required } from "./required.ts";

export interface Choice {
  /**
   * The pid of the process that has reached the choice point. It is 0 if no process was running, as
   * when the clock has advanced to the next wake-up time.
   */
  by: number;
  /** How many choice points `by` has reached, including this one. */
  point: number;
  /** The simulated time, in seconds. */
  now: number;
  /**
   * The default choice. It is the running process if that can continue, and otherwise the one that
   * has been ready longest.
   */
  defaultPid: number;
  /** The pids that are waiting for the processor. The running process is not among them. */
  ready: readonly number[];
}

export interface Schedule {
  /** Returns the pid to run, which is `defaultPid` or one of `ready`. */
  choose(choice: Choice): number;
}

/**
 * A departure from the default choice. When the process `by` reaches its choice point number
 * `point`, the process `next` runs.
 */
export interface Deviation {
  by: number;
  point: number;
  next: number;
}

const DEFAULT_SCHEDULE: Schedule = { choose: ({ defaultPid }) => defaultPid };

/**
 * Returns a schedule that makes the default choice except at these deviations. A deviation is
 * ignored if its `next` is not ready.
 */
export function scheduleFromDeviations(deviations: readonly Deviation[]): Schedule {
  if (deviations.length === 0) return DEFAULT_SCHEDULE;
  const keyOf = (by: number, point: number): number => point * (MAXPROCS + 1) + by;
  const chosen = new Map(deviations.map(({ by, point, next }) => [keyOf(by, point), next]));
  return {
    choose({ by, point, defaultPid, ready }) {
      const next = chosen.get(keyOf(by, point));
      return next !== undefined && ready.includes(next) ? next : defaultPid;
    },
  };
}

/**
 * Returns a schedule that runs these pids at the first choice points, and makes the default choice
 * after that.
 */
export function scheduleFromPids(pids: readonly number[]): Schedule {
  let made = 0;
  return {
    choose({ defaultPid, ready }) {
      const next = pids[made];
      made++;
      return next !== undefined && ready.includes(next) ? next : defaultPid;
    },
  };
}

/**
 * Returns a schedule that preempts with a probability of 1 in `odds` at each choice point, and
 * picks a ready process at random.
 */
export function randomSchedule(random: Random, odds: number): Schedule {
  return {
    choose: ({ by, defaultPid, ready }) =>
      defaultPid === by && random.below(odds) > 0 ? defaultPid : random.pick(ready),
  };
}

/**
 * Returns a schedule that follows Burckhardt's PCT algorithm. The process with the highest priority
 * runs. At each choice point, with a probability of 1 in `odds`, the running process gets the
 * lowest priority. This can hold one process back for a long time, which `randomSchedule` seldom
 * does.
 */
export function prioritySchedule(random: Random, odds: number): Schedule {
  const priorities = random.shuffled(Array.from({ length: MAXPROCS + 1 }, (_, index) => index));
  let lowest = 0;
  const priorityOf = (pid: number): number => required(priorities[pid], "a process's priority");
  const higher = (one: number, other: number): number =>
    priorityOf(other) > priorityOf(one) ? other : one;
  return {
    choose({ by, defaultPid, ready }) {
      if (random.below(odds) === 0) priorities[by] = --lowest;
      return ready.reduce(higher, defaultPid);
    },
  };
}
