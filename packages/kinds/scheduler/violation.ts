/**
 * The rules that a scheduler can break, and the facts that are recorded with a violation for its
 * diagnosis.
 */
import type { Violation } from "#umix";
import type { SchedulingPolicy } from "./kind.ts";

/** These rules are about which process ran in each tick. */
export type TickRule =
  /** The CPU was idle, although a process should have run. */
  | "idle"
  /** FIFO or LIFO ran the wrong process. */
  | "order"
  /** ROUNDROBIN did not give the processes one tick each in turn. */
  | "turns"
  /** A process got less than the share of the CPU that it had reserved. */
  | "share"
  /** The unreserved time was split unevenly among the processes without a share. */
  | "unequal"
  /** A process waited too long. */
  | "starves";

export interface TickFacts {
  /**
   * The process that the violation is about, which is usually one that got too few ticks. It is 0
   * if there is none.
   */
  victim: number;
  /**
   * The process that has run the most since the last Fork, Exit or RequestCPUrate. The first ticks
   * after that call are not counted (see `settleTicks` in kind.ts).
   */
  busiest: number;
}

export interface RequestFacts {
  /** The share of the CPU that was requested. */
  percent: number;
  /** The caller's share before the request. */
  held: number;
  /** The total of the other processes' shares. */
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
 * In this slip, StartingProc or EndingProc has never returned 1, so the student has probably left
 * out `return 1`.
 */
export const RESULT_SLIP = "results";

export type Rule =
  /** StartingProc reported a failure when it should have succeeded. */
  | { rule: "refuses-a-process" }
  /** EndingProc reported a failure when it should have succeeded. */
  | { rule: "refuses-an-exit" }
  | { rule: "replaces-the-policy" }
  | { rule: "request-result"; facts: RequestFacts }
  | { rule: TickRule; facts: TickFacts };

/** The kinds of result from the kernel after which Umix cannot continue the run. */
export type BadDecision = "refuses-an-exit" | "chooses-a-dead-process" | "nobody-can-run";

/**
 * What the kernel has done so far. Each field whose name ends in `Line` is a line number in the
 * student's file, and is null until the event that the field describes has happened.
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
  timerInterval: number;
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
  lastSchedProcTick: number;
  /** Whether SchedProc has been called since the last fork. */
  hasCalledSchedProcSinceFork: boolean;
}

export function emptyHistory(): History {
  return {
    badDecision: null,
    hasReadPolicy: false,
    policyLine: null,
    timerInterval: 0,
    longestTimer: 0,
    timerLine: null,
    requestLine: null,
    decisionLine: null,
    lastSchedProcTick: 0,
    hasCalledSchedProcSinceFork: false,
  };
}

export interface State extends History {
  /** The policy that was set before the kernel started, in lower case as in a workload. */
  preset: Lowercase<SchedulingPolicy>;
  /**
   * The policy whose rules the run is judged by. Without a preset, it is the kernel's own choice.
   */
  policy: Lowercase<SchedulingPolicy>;
  /** The number of ticks that had passed at the last fork, exit or request. */
  lastEventTick: number;
  /** The process that is running, or 0. */
  running: number;
  isTimerRunning: boolean;
}

export type SchedulerViolation = Violation<Rule, State>;
