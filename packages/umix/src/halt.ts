import type { Position } from "./compilation.ts";

const LIMIT_CAUSES = [
  // One call of the kernel, such as a context switch, took too many steps.
  "switch-step-limit",
  // The kernel took too many steps while it was being loaded or initialised.
  "load-step-limit",
  "run-step-limit",
  "call-depth-limit",
  "trace-limit",
  "output-limit",
  "memory-limit",
  "cpu-limit",
] as const;

type CommonCause =
  | "normal"
  /** The kernel called Panic. */
  | "panic"
  | "uncaught-exception"
  | "division-by-zero"
  /** The code did something that Umix does not support. */
  | "unsupported"
  | "bad-memory-access"
  | "system-call-in-kernel"
  /** The student's file called Umix's built-in solution, which is not available in grading. */
  | "builtin-unavailable"
  /** The run was being recorded, and has reached the end of the recording's window. */
  | "recorded"
  | "broken-rule"
  | "deadlock"
  /**
   * The run was given a program, but this kind of assignment runs only workloads, which are lists
   * of operations and not source code.
   */
  | "no-programs"
  | (typeof LIMIT_CAUSES)[number];

/** Why a run ended. A kind of assignment may add causes of its own, so any string is allowed. */
export type HaltCause = CommonCause | (string & Record<never, never>);

/** How a run ended. */
export interface Halt {
  cause: HaltCause;
  message: string;
  /** Whose code was running. It is null if the run ended normally, or was stopped from outside. */
  side: "kernel" | "program" | null;
  file: string | null;
  position: Position | null;
}

export function isLimit({ cause }: Halt): boolean {
  return LIMIT_CAUSES.some((limit) => limit === cause);
}

/**
 * Returns whether the sandbox killed the run for its memory or CPU time. Such a run has no trace.
 */
export function wasKilledBySandbox({ cause }: Halt): boolean {
  return cause === "memory-limit" || cause === "cpu-limit";
}

/**
 * This is thrown at a halt, to unwind the stack to `System.run`. Student code can never catch it.
 */
export const HALTED: Error = Object.freeze(new Error("Umix has halted"));
