/**
 * The rules that a thread package can break, and the facts that are recorded with a violation for
 * its diagnosis.
 */
import type { Violation } from "#umix";

/** The facts about a call of the package that returned the wrong id. */
export interface ResultFacts {
  /** What the call returned, or null if it ended without a result. */
  result: number | null;
  expectedResult: number;
  /** The thread that made the call. */
  caller: number;
  /** The thread id that had been allocated most recently before the latest MyCreateThread. */
  previouslyAllocatedId: number;
}

export interface WrongThreadFacts {
  /** The thread that the package resumed, or null if it started a new thread. */
  resumed: number | null;
  /** Whether the thread `resumed` had already exited. */
  hadExited: boolean;
  /** The thread that should have run, or null if the last thread had exited. */
  expectedThread: number | null;
  /** Whether the thread `expectedThread` should have been started, and not resumed. */
  isExpectedThreadNew: boolean;
  /** The thread that was running before the switch. */
  previous: number;
}

/**
 * A slip is a small mistake after which the run continues, so that the mistake fails only one test.
 * In this slip, the package does not call Exit when its last thread exits.
 */
export const LAST_EXIT_SLIP = "last-exit";
/** In this slip, MyGetThread returns the wrong id, or MyCreateThread returns nothing. */
export const RESULT_SLIP = "results";
/**
 * In this slip, a yield to a live thread does not return the id of the thread that resumed the
 * caller.
 */
export const YIELD_RESULT_SLIP = "yield-result";

export type BrokenRule =
  /** The package called Exit while a thread was live. */
  | { rule: "ends-early" }
  /** A thread started with the wrong function or argument. */
  | { rule: "wrong-start" }
  /** A thread's stack begins deeper than that of the first thread with its id. */
  | { rule: "stack-not-reused" }
  /** MyCreateThread ("ids"), MyGetThread ("running-id") or MyYieldThread returned a wrong id. */
  | { rule: "ids" | "running-id" | "yield-result"; facts: ResultFacts }
  | { rule: "wrong-thread"; facts: WrongThreadFacts }
  /** `distance` is the number of bytes between the bases of the two threads' stacks. */
  | { rule: "stacks-overlap"; facts: { one: number; other: number; distance: number } };

/** The state that a correct package would have when the rule broke. */
export interface State {
  running: number;
  /** The number of threads in the ready queue. */
  readyCount: number;
  /** Whether the running thread has yet to start. */
  isStarting: boolean;
}

export type ThreadsViolation = Violation<BrokenRule, State>;
