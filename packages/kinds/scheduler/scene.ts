import type { SchedulingPolicy } from "./kind.ts";

/**
 * The maximum length of `Scene.recentTicks`. It is twice the default length of the window over
 * which CPU shares are checked.
 */
export const RECENT_TICKS = 200;

/**
 * The simulator's scheduling state at one event of a recorded run. It holds none of the student's
 * variables. The viewer draws it with picture.ts.
 */
export interface Scene {
  policy: SchedulingPolicy;
  /**
   * The number of ticks so far. `ticksSinceEvent` counts those since the last Fork, Exit or
   * RequestCPUrate.
   */
  ticks: number;
  ticksSinceEvent: number;
  /**
   * The number of ticks so far in the sliding window over which shares are checked. It is 0 for the
   * first few ticks after each fork, exit or request (the parameter `settleTicks`), when shares are
   * not checked.
   */
  windowTicks: number;
  /** The pid that ran in each of the latest ticks, the oldest first. */
  recentTicks: number[];
  /** The live processes, the oldest first, each with the percentage that it has reserved. */
  processes: { pid: number; share: number }[];
}
