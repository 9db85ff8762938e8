/**
 * The rules that a scheduler can break, and the facts that are recorded with a violation for its
 * diagnosis.
 */
import type { Violation } from "#umix";
import type { SchedulingPolicy } from "./kind.ts";

/** These rules are about which process ran in each tick. */
export type TickRule = "idle" | "order" | "turns" | "share" | "unequal" | "starves";

export interface TickFacts {
  /**
   * The process that the violation is about, which is usually one that got too few ticks. It is 0
   * if there is none.
   */
  victim: number;
  /**
   * The process that has run the most since the last fork, exit or request, not counting the first
   * `settleTicks` ticks after it, during which shares are not checked.
   */
  busiest: number;
}

export interface RequestFacts {
  percent: number;
  /**
   * The caller's share before the request. `others` is the total of the other processes' shares.
   */
  held: number;
  others: number;
  /** The result that the request should have had. */
  due: 0 | -1;
  /** Whether the kernel returned 0 in place of -1 or the reverse, and not some third value. */
  isOpposite: boolean;
}

/**
 * A slip is a small mistake that a run can continue after. In this one, the kernel replaces the
 * policy that the test has set. Umix keeps the test's policy.
 */
export const POLICY_SLIP = "policy";
/**
 * In this slip, StartingProc or EndingProc has never returned 1, so the student has probably just
 * forgotten the result.
 */
export const RESULT_SLIP = "results";

export type Rule =
  | { rule: "refuses-a-process" }
  | { rule: "refuses-an-exit" }
  | { rule: "replaces-the-policy" }
  | { rule: "request-result"; facts: RequestFacts }
  | { rule: TickRule; facts: TickFacts };

/** The ways in which a result that the kernel returns leaves Umix unable to continue the run. */
export type BadDecision = "refuses-an-exit" | "chooses-a-dead-process" | "nobody-can-run";

/**
 * What the kernel has done so far. Each field whose name ends in `Line` is a line number in the
 * student's file, and is null until the kernel has made the call in question.
 */
export interface History {
  badDecision: BadDecision | null;
  hasReadPolicy: boolean;
  /** The line at which the kernel replaced a policy that was already set. */
  policyLine: number | null;
  /**
   * The timer's value after the last interrupt was handled, or after InitSched if there has been no
   * interrupt.
   */
  interval: number;
  /**
   * The largest value that the kernel has passed to SetTimer, or 0. `timerLine` is the line of that
   * call.
   */
  longestTimer: number;
  timerLine: number | null;
  /** The line at which MyRequestCPUrate last returned. */
  requestLine: number | null;
  /**
   * The line at which SchedProc last returned. It is known only in a run that records kernel
   * events.
   */
  decisionLine: number | null;
  /** The number of ticks that had passed when SchedProc was last called. */
  decidedAt: number;
  hasDecidedSinceFork: boolean;
}

export interface State extends History {
  /** The policy that was set before the kernel started, in lower case as in a workload. */
  preset: Lowercase<SchedulingPolicy>;
  /** The policy whose rules the run is judged by. Without a preset, it is the kernel's own choice. */
  policy: Lowercase<SchedulingPolicy>;
  /** The number of ticks that had passed at the last fork, exit or request. */
  ticksBeforeEvent: number;
  /** The process that is running, or 0. */
  running: number;
  isTimerRunning: boolean;
}

export type SchedulerViolation = Violation<Rule, State>;
