/** The rules that a scheduler can break, and what its system tells a diagnosis. */
import type { Violation } from "#umix";
import type { Policy } from "./kind.ts";

/** These rules are about who had the ticks. */
export type TickRule = "idle" | "order" | "turns" | "share" | "unequal" | "starves";

export interface TickFacts {
  /** The process that was wronged, or 0 if none was. */
  victim: number;
  /** The victim's longest wait since the last event. */
  victimsWait: number;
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
  /** The longest that it has set the timer to, and where. */
  longestTimer: number;
  timerLine: number | null;
  /** Whether it left the timer standing after its last interrupt. */
  isTimerStopped: boolean;
  /** Where its last MyRequestCPUrate returned. */
  requestLine: number | null;
  hasDecidedSinceFork: boolean;
  hasForkedAfterExit: boolean;
  /** The process that was forked last, and the one that was last forked or made a request. */
  newest: number;
  lastCaller: number;
}

export interface State extends History {
  /** The policy that was set before the kernel started, in lower case as in a workload. */
  preset: Lowercase<Policy>;
  ticksBeforeEvent: number;
  ticksSinceEvent: number;
  isIdle: boolean;
  /** The ticks that the live processes have had in all. */
  ticksRun: number;
}

export type SchedulerViolation = Violation<Rule, State>;
