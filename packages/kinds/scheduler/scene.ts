import type { Policy } from "./kind.ts";

/** A scene remembers who had this many ticks. That is the rules' usual window, and as many before it. */
export const RECENT_TICKS = 200;

/** Umix's own state at an event of a recording. */
export interface Scene {
  policy: Policy;
  /** How many ticks have been given out, in all and since the last fork, exit or request. */
  ticks: number;
  ticksSinceEvent: number;
  /** How many steady ticks the rules' window holds so far. */
  windowTicks: number;
  /** The pid that had each of the latest ticks, the oldest first. */
  recentTicks: number[];
  /** The live processes, the oldest first, each with the percentage that it has reserved. */
  processes: { pid: number; share: number }[];
}
