/** Assignment 2: a scheduler with five policies. */
import { EXIT, FORK, GETPID, GET_CUR_PROC, PANIC, PRINTING, PROCESS_CONSTANTS } from "#umix";
import type { Api, Call, Kind } from "#umix";

/** A policy's number is its index. */
export const POLICIES = [
  "NOSCHEDPOLICY",
  "ARBITRARY",
  "FIFO",
  "LIFO",
  "ROUNDROBIN",
  "PROPORTIONAL",
] as const;

export type SchedulingPolicy = (typeof POLICIES)[number];

/**
 * The default thresholds of the checks on a scheduler's decisions. A manifest can override them. An
 * event is a fork, an exit or a request for a share of the CPU. See docs/pa2.md.
 */
export const DEFAULT_PARAMETERS = {
  /** The number of ticks after an event before shares and round-robin order are checked. */
  settleTicks: 100,
  /** The length of the sliding window in which shares are checked. */
  windowTicks: 100,
  /** The percentage of its reserved share that a process must get. */
  tolerancePercent: 90,
  /** The maximum number of ticks that a process may wait under ROUNDROBIN. */
  longestTurnWait: 100,
  /** Each of k processes without a share must run at least once in k times this many ticks. */
  spareWaitPerProcess: 110,
  /** The maximum difference between the ticks that two processes without a share get. */
  spareSpread: 2,
};

/**
 * The average number of steps that a kernel may take for each tick and event without a deduction. A
 * manifest can override these.
 */
export const DEFAULT_STEP_ALLOWANCE = { tick: 300, event: 5000 };
/** What a step allowance applies to: a tick, or an event. */
export type Unit = keyof typeof DEFAULT_STEP_ALLOWANCE;
/**
 * `zeroCancels` is true if RequestCPUrate(0) cancels the caller's share. If it is false, that
 * request must be refused.
 */
export type Parameters = typeof DEFAULT_PARAMETERS & { zeroCancels: boolean };

const MEANINGS: Record<SchedulingPolicy, string> = {
  NOSCHEDPOLICY: "No policy has been set yet.",
  ARBITRARY: "Any live process runs.",
  FIFO: "The oldest process runs.",
  LIFO: "The youngest process runs.",
  ROUNDROBIN: "The processes take turns, a tick each.",
  PROPORTIONAL: "Each process gets the share that it has reserved.",
};

const POLICY_CONSTANTS: Api["constants"] = Object.fromEntries(
  POLICIES.map((name, number) => [name, [number, MEANINGS[name]]]),
);

/**
 * Registers are integers that compiled code reads and writes directly, to avoid a call into Umix.
 * These are their indexes. The policy's register is filled only after the kernel's first
 * GetSchedPolicy, so that the first call does reach Umix. `longestTimer` is the largest value
 * passed to SetTimer so far. DoSched sets `isDecisionDue`, which makes Umix call SchedProc.
 */
export const REGISTERS = { policy: 0, timer: 1, longestTimer: 2, isDecisionDue: 3 } as const;

const GET_SCHED_POLICY: Call = {
  name: "GetSchedPolicy",
  doc: "Returns the current scheduling policy.",
  ts: "(): number",
  c: "int GetSchedPolicy ();",
  isAllowedInDeadCode: true,
};

const GET_TIMER: Call = {
  name: "GetTimer",
  doc: "Returns the number of ticks until the next timer interrupt.",
  ts: "(): number",
  c: "int GetTimer ();",
  isAllowedInDeadCode: true,
};

export const kind: Kind = {
  name: "scheduler",
  grader: "pa2",
  number: 2,
  noun: "kernel",
  fileNames: ["mykernel2.ts", "mykernel2.c", "mycode2.c"],
  side: "kernel",
  entryPoints: [
    { name: "InitSched", ts: "(): void", c: "void InitSched ();" },
    { name: "StartingProc", ts: "(p: number): number", c: "int StartingProc ();" },
    { name: "EndingProc", ts: "(p: number): number", c: "int EndingProc ();" },
    { name: "SchedProc", ts: "(): number", c: "int SchedProc ();" },
    { name: "HandleTimerIntr", ts: "(): void", c: "void HandleTimerIntr ();" },
    {
      name: "MyRequestCPUrate",
      ts: "(p: number, n: number): number",
      c: "int MyRequestCPUrate ();",
    },
  ],
  program: {
    calls: [
      FORK,
      EXIT,
      GETPID,
      {
        name: "RequestCPUrate",
        doc: "Reserves n percent of the processor, replacing the caller's old share. Returns 0, or -1 if refused.",
        ts: "(n: number): number",
        c: "int RequestCPUrate ();",
        switches: true,
      },
      {
        name: "Delay",
        doc: "Uses the processor for that many milliseconds. A tick is 10 milliseconds.",
        ts: "(ms: number): void",
        c: "int Delay ();",
        switches: true,
      },
      {
        name: "Gettime",
        doc: "Returns the simulated time in milliseconds.",
        ts: "(): number",
        c: "int Gettime ();",
      },
      {
        name: "SlowPrintf",
        doc: "Like Printf, but uses the processor for 2^(n - 7) seconds after each character. n is 0 to 9.",
        ts: "(n: number, format: string, ...values: unknown[]): void",
        c: "void SlowPrintf (int n, const char *format, ...);",
        switches: true,
        formats: true,
      },
      GET_SCHED_POLICY,
      GET_TIMER,
      ...PRINTING,
    ],
    constants: { ...PROCESS_CONSTANTS, ...POLICY_CONSTANTS },
  },
  kernel: {
    calls: [
      {
        name: "SetSchedPolicy",
        doc: "Sets the scheduling policy. Returns 1, or 0 for an unknown policy.",
        ts: "(policy: number): number",
        c: "int SetSchedPolicy (int policy);",
      },
      { ...GET_SCHED_POLICY, shortcut: { kind: "get", register: REGISTERS.policy } },
      {
        name: "SetTimer",
        doc: "Makes Umix call HandleTimerIntr once, after that many ticks.",
        ts: "(ticks: number): void",
        c: "void SetTimer (int ticks);",
        shortcut: { kind: "set", register: REGISTERS.timer, limitRegister: REGISTERS.longestTimer },
      },
      { ...GET_TIMER, shortcut: { kind: "get", register: REGISTERS.timer } },
      {
        name: "DoSched",
        doc: "Makes Umix call SchedProc as soon as your current kernel function has returned to Umix.",
        ts: "(): void",
        c: "void DoSched ();",
        shortcut: { kind: "raise", register: REGISTERS.isDecisionDue },
      },
      GET_CUR_PROC,
      PANIC,
      ...PRINTING,
    ],
    constants: { ...PROCESS_CONSTANTS, ...POLICY_CONSTANTS },
  },
  preempts: true,
  c: { headers: ["mykernel2.h", "mycode2.h", "mycode3.h"], toleratesOutOfBoundsIndexes: true },
};
