/** Who runs, wherever more than one process could. */
import { MAXPROCS } from "./process-table.ts";
import type { Random } from "./random.ts";

export interface Choice {
  /** The process that has reached a point of choice, or 0 after a jump of the clock. */
  by: number;
  /** How many such points it has reached. */
  point: number;
  now: number;
  /** The running process if it can go on, or else the one that has been ready longest. */
  usual: number;
  ready: readonly number[];
}

export interface Schedule {
  /** Gives `usual`, or one of `ready`. */
  choose(choice: Choice): number;
}

/** At the given point of choice of the process `by`, the process `next` runs, and not the usual one. */
export interface Deviation {
  by: number;
  point: number;
  next: number;
}

/** The usual schedule, but for these deviations. One that names a process not ready is ignored. */
export function scheduleWith(deviations: readonly Deviation[]): Schedule {
  const keyOf = (by: number, point: number): number => point * (MAXPROCS + 1) + by;
  const chosen = new Map(deviations.map(({ by, point, next }) => [keyOf(by, point), next]));
  return {
    choose({ by, point, usual, ready }) {
      const next = chosen.get(keyOf(by, point));
      return next !== undefined && ready.includes(next) ? next : usual;
    },
  };
}

/** Runs these pids at the first points of choice, and then follows the usual schedule. */
export function scheduleOf(pids: readonly number[]): Schedule {
  let made = 0;
  return {
    choose({ usual, ready }) {
      const next = pids[made];
      made++;
      return next !== undefined && ready.includes(next) ? next : usual;
    },
  };
}

/** Preempts at one point in `odds`, and picks at random among those that are ready. */
export function randomSchedule(random: Random, odds: number): Schedule {
  return {
    choose: ({ by, usual, ready }) =>
      usual === by && random.below(odds) > 0 ? usual : random.pick(ready),
  };
}

/**
 * Burckhardt's PCT: the process of highest priority runs, and at one point in `odds` the running one
 * drops below all others. That holds a process back for long, which even odds seldom do.
 */
export function prioritySchedule(random: Random, odds: number): Schedule {
  const priorities = random.shuffled(Array.from({ length: MAXPROCS + 1 }, (_, index) => index));
  let lowest = 0;
  const higher = (one: number, other: number): number =>
    (priorities[other] ?? 0) > (priorities[one] ?? 0) ? other : one;
  return {
    choose({ by, usual, ready }) {
      if (random.below(odds) === 0) priorities[by] = --lowest;
      return ready.reduce(higher, usual);
    },
  };
}
