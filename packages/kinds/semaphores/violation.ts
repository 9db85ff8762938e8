/** The rules that a student's semaphores can break. */
import type { Violation } from "#umix";

export type BrokenRule =
  /** MySeminit returned a wrong id. */
  | { rule: "ids" }
  /** A process stays blocked though the semaphore's value allows its Wait to return. */
  | { rule: "lost-wake-up" }
  /** A process was woken before another that had waited longer. */
  | { rule: "wake-order" }
  /** A Wait returned too soon. `wasBlocked` tells whether it had blocked first. */
  | { rule: "lets-through"; facts: { wasBlocked: boolean } };

/** Facts about the run that are saved with every violation, for its diagnosis. */
export interface State {
  /**
   * The argument of a call of Unblock, if it was an integer but not the pid of a blocked process.
   */
  wronglyUnblocked: number | null;
}

export type SemaphoresViolation = Violation<BrokenRule, State>;
