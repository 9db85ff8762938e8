import type { SchedulingPolicy } from "./kind.ts";

/**
 * A scene records which process ran in each of this many latest ticks. That is twice the default
 * `windowTicks`.
 */
export const RECENT_TICKS = 200;

/** Umix's own state at an event of a recording. */
export interface Scene {
  policy: SchedulingPolicy;
  /**
   * The number of ticks so far. `ticksSinceEvent` counts those since the last fork, exit or
   * request.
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
