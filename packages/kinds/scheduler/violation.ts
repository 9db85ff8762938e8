/** The rules that a scheduler can break, and what its system tells a diagnosis. */
import type { Violation } from "#umix";
import type { Policy } from "./kind.ts";

/** These rules are about who had the ticks. */
export type TickRule = "idle" | "order" | "turns" | "share" | "unequal" | "starves";

export interface TickFacts {
  /** The process that was wronged, or 0 if none was. */
  victim: number;
  /** The process that has had the most steady ticks since the last event. */
  busiest: number;
}

export interface RequestFacts {
  percent: number;
  /** The caller's share before the request, and the total of the others' shares. */
  held: number;
  others: number;
  /** The result that the request should have had. */
  due: 0 | -1;
  /** Whether its result was the other of 0 and -1, and not some third value. */
  isOpposite: boolean;
}

/** The slip of a kernel that replaces the policy which the test has set. Umix then keeps the test's. */
export const POLICY_SLIP = "policy";
/** The slip of a StartingProc or an EndingProc that does not return 1, from its very first call on. */
export const RESULT_SLIP = "results";

export type Rule =
  | { rule: "refuses-a-process" }
  | { rule: "refuses-an-exit" }
  | { rule: "replaces-the-policy" }
  | { rule: "request-result"; facts: RequestFacts }
  | { rule: TickRule; facts: TickFacts };

/** The ways in which a kernel's answer leaves Umix unable to go on. */
export type BadDecision = "refuses-an-exit" | "chooses-a-dead-process" | "nobody-can-run";

/** What the kernel has done so far. A line is null until the kernel has made that call. */
export interface History {
  badDecision: BadDecision | null;
  hasReadPolicy: boolean;
  /** Where it replaced a policy that was set already. */
  policyLine: number | null;
  /** What the timer was left at by the last interrupt, or else by InitSched. */
  interval: number;
  /** The most that it has set the timer to, or 0 if it never has, and where. */
  longestTimer: number;
  timerLine: number | null;
  /** Where its last MyRequestCPUrate returned. */
  requestLine: number | null;
  /** Where its last SchedProc returned. This is known only in a run that keeps its events. */
  decisionLine: number | null;
  /** How many ticks had passed at its last decision. */
  decidedAt: number;
  hasDecidedSinceFork: boolean;
}

export interface State extends History {
  /** The policy that was set before the kernel started, in lower case as in a workload. */
  preset: Lowercase<Policy>;
  ticksBeforeEvent: number;
  /** The process that is running, or 0. */
  running: number;
  isTimerRunning: boolean;
}

export type SchedulerViolation = Violation<Rule, State>;
