/** The rules that a student's semaphores can break. */
import type { Violation } from "#umix";

export type Rule =
  | { rule: "ids" | "lost-wake-up" | "wake-order" }
  /** `wasBlocked` tells whether the Wait that returned too soon had blocked first. */
  | { rule: "lets-through"; facts: { wasBlocked: boolean } };

export interface State {
  /**
   * The argument of a call of Unblock, if it was an integer but not the pid of a blocked process.
   */
  wronglyUnblocked: number | null;
}

export type SemaphoresViolation = Violation<Rule, State>;
