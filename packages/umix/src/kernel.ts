/** How Umix sees a kernel. */
import type { Calls, Machine, MeasuredCode } from "./machine.ts";

/** A position on one process's kernel stack. It holds no locals: they stay on that stack. */
export interface Context {
  /** Whether the function that it lies in has returned since. */
  isStale(): boolean;
  /**
   * Makes the call at this position return `value`, and gives the entry point's result, or
   * SUSPENDED. `onArrival` is called once the stack is in place, before any code runs.
   */
  resume(value: number | undefined, onArrival?: () => void): unknown;
}

/** Calls an entry point on the empty kernel stack of `pid`. Gives its result, or SUSPENDED. */
export type EntryPointCall = (pid: number, args: readonly number[]) => unknown;

export interface Kernel extends MeasuredCode {
  /** Sets up the statics. Called once, before anything else. */
  load(): void;
  /** Looks an entry point up, once the kernel is loaded. That takes longer than many a call of it. */
  entryPoint(name: string): EntryPointCall;
  /** Null where the language has only one edition of the entry point. */
  parameterCount(entryPoint: string): number | null;
  /** While the kernel calls Umix: where that call returns to. `pid` is the running process. */
  here(pid: number): Context;
  /** While the kernel calls Umix: whether it does so only to word a message. */
  isInMessage(): boolean;
}

/** Gives a kernel with fresh statics, and runs none of its code. */
export type KernelImage = (machine: Machine, calls: Calls) => Kernel;
