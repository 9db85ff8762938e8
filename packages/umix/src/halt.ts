import type { Position } from "./compilation.ts";

/** Mistakes that Umix catches in a kernel, and `panic` for the kernel's own call of Panic. */
export const PANIC_CAUSES = [
  "panic",
  "saved-another-pid",
  "restored-dead-pid",
  "restored-unsaved-context",
  "restored-stale-context",
  "system-call-in-kernel",
  "returned-into-exited-process",
  "builtin-switch-unavailable",
  "bad-memory-access",
] as const;

export const LIMIT_CAUSES = [
  "switch-step-limit",
  "load-step-limit",
  "run-step-limit",
  "call-depth-limit",
  "trace-limit",
  "output-limit",
  "memory-limit",
  "cpu-limit",
] as const;

export const HALT_CAUSES = [
  "normal",
  "uncaught-exception",
  "unsupported",
  ...PANIC_CAUSES,
  ...LIMIT_CAUSES,
] as const;

export type HaltCause = (typeof HALT_CAUSES)[number];

/** How a run ended. */
export interface Halt {
  cause: HaltCause;
  message: string;
  /** Whose code was running. Null when the halt is normal, or came from outside the run. */
  side: "kernel" | "program" | null;
  file: string | null;
  position: Position | null;
}

/** Thrown to get from a halt back to the run's loop. Student code is never allowed to catch it. */
export const HALTED: Error = Object.freeze(new Error("Umix has halted"));
