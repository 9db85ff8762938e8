import type { Policy } from "./kind.ts";

/** Umix's own state at an event of a recording. */
export interface Scene {
  policy: Policy;
  /** The ticks that are left on the timer. */
  timer: number;
  /** How many steady ticks have passed since the last event, and how many of those the rules' window has. */
  steadyTicks: number;
  windowTicks: number;
  /** The live processes, the oldest first. */
  processes: {
    pid: number;
    /** The percentage that it has reserved. */
    share: number;
    /** The ticks that it has had in all, among the steady ones, and in the window. */
    ticks: number;
    inStretch: number;
    inWindow: number;
  }[];
}
