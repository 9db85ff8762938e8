/** How Umix and a user process see each other. */
import type { Machine, RunningCode } from "./machine.ts";

/** The system calls that take the processor away from their caller. */
export type Trap = { call: "yield"; pid: unknown } | { call: "exit" };

export const EXIT: Trap = { call: "exit" };

export interface Process extends RunningCode {
  /**
   * Runs until the next trap. `result` is what the pending system call returns: 0 for a child's
   * Fork, and otherwise an integer or a WrongValue for Yield. Pid 1 ignores the first one.
   */
  resume(result: unknown): Trap;
}

/** The system calls that return at once. */
export interface SystemCalls extends Machine {
  getpid(): number;
  /** Gives the child's pid, or -1. `copy` is called only if a pid is free. */
  fork(copy: () => Process): number;
}

/** Gives the process that will run `Main` as pid 1, and runs none of its code. */
export type ProgramImage = (system: SystemCalls) => Process;
