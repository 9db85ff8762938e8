import type { Position } from "./compilation.ts";

const LIMIT_CAUSES = [
  "switch-step-limit",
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
  /** The kernel's own call of Panic. */
  | "panic"
  | "uncaught-exception"
  | "division-by-zero"
  | "unsupported"
  | "bad-memory-access"
  | "system-call-in-kernel"
  /** The file called the built-in solution, which grading takes away. */
  | "builtin-unavailable"
  /** The window of a recording is over. */
  | "recorded"
  | "broken-rule"
  | "deadlock"
  /** A program was given to a kind that has only workloads. */
  | "no-programs"
  | (typeof LIMIT_CAUSES)[number];

/** A kind of assignment names the further mistakes that it catches. */
export type HaltCause = CommonCause | (string & Record<never, never>);

/** How a run ended. */
export interface Halt {
  cause: HaltCause;
  message: string;
  /** Whose code was running. Null when the halt is normal, or came from outside the run. */
  side: "kernel" | "program" | null;
  file: string | null;
  position: Position | null;
}

export function isLimit({ cause }: Halt): boolean {
  return LIMIT_CAUSES.some((limit) => limit === cause);
}

/** Whether the run was stopped from outside, which leaves no trace. */
export function isBackstop({ cause }: Halt): boolean {
  return cause === "memory-limit" || cause === "cpu-limit";
}

/** Thrown to get from a halt back to the run's loop. Student code is never allowed to catch it. */
export const HALTED: Error = Object.freeze(new Error("Umix has halted"));
