/** The rules that a thread package can break, and what its system tells a diagnosis. */
import type { Violation } from "#umix";

/** A call of the package returned the wrong id. */
export interface ResultFacts {
  /** It is null if the function ended without a result. */
  result: number | null;
  due: number;
  /** The thread that made the call. */
  caller: number;
  /** The last id that was given out before the latest MyCreateThread. */
  givenBefore: number;
}

export interface WrongThreadFacts {
  /** It is null if the package started a thread from its beginning. */
  resumed: number | null;
  hadExited: boolean;
  /** The thread that was to run. It is null if the last one had exited. */
  due: number | null;
  /** Whether that thread was to start, and not to resume. */
  isDueNew: boolean;
  previous: number;
}

/** The slip of a package that does anything but call Exit once its last thread has exited. */
export const LAST_EXIT_SLIP = "last-exit";
/** The slip of a MyGetThread that returns the wrong id, or of a MyCreateThread that returns nothing. */
export const RESULT_SLIP = "results";
/** The slip of a yield to a live thread that does not return the id of the thread that yielded back. */
export const YIELD_RESULT_SLIP = "yield-result";

export type Rule =
  | { rule: "ends-early" | "wrong-start" | "stack-not-reused" }
  | { rule: "ids" | "running-id" | "yield-result"; facts: ResultFacts }
  | { rule: "wrong-thread"; facts: WrongThreadFacts }
  /** `distance` is the number of bytes between the bases of the two threads' stacks. */
  | { rule: "stacks-overlap"; facts: { one: number; other: number; distance: number } };

/** How things would stand under a right package. */
export interface State {
  running: number;
  /** The length of the queue. */
  waiting: number;
  /** Whether the running thread has yet to start. */
  isStarting: boolean;
}

export type ThreadsViolation = Violation<Rule, State>;
