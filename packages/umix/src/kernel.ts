/** The interface through which Umix calls a compiled kernel, in either language. */
import type { Calls, Machine, MeasuredCode } from "./machine.ts";

/**
 * A saved position on one process's kernel stack. Locals are not saved with it: they stay on that
 * stack.
 */
export interface Context {
  /** Returns whether the function in which the context was saved has returned since. */
  isStale(): boolean;
  /**
   * Continues from the saved position, where the pending call returns `value`. Returns the entry
   * point's result, or SUSPENDED (see machine.ts) if the kernel switches contexts before it
   * returns. `onArrival` is called once the stack is restored, before any code runs.
   */
  resume(value: number | undefined, onArrival?: () => void): unknown;
}

/** Calls an entry point on the empty kernel stack of `pid`. Returns its result, or SUSPENDED. */
export type EntryPointCall = (pid: number, args: readonly number[]) => unknown;

export interface Kernel extends MeasuredCode {
  /** Initialises the kernel's statics. It must be called once, before any other method. */
  load(): void;
  /**
   * Looks up an entry point of a loaded kernel. The look-up is slow, so the caller should keep the
   * result.
   */
  entryPoint(name: string): EntryPointCall;
  /**
   * Returns how many parameters the entry point has in a C kernel, or null for a TypeScript kernel.
   * The number can differ between editions of the assignment's headers.
   */
  parameterCount(entryPoint: string): number | null;
  /**
   * Returns the context of the Umix function call that the kernel is now making, which is the
   * position to which that call will return. `pid` is the running process.
   */
  captureContext(pid: number): Context;
  /**
   * Returns whether the result of the Umix function that the kernel is now calling is used only to
   * build a message, such as debug output. This is always false for a C kernel.
   */
  isCallOnlyForOutput(): boolean;
}

/**
 * A kernel's image is a factory function. It creates the kernel with fresh statics, and runs none
 * of its code.
 */
export type KernelImage = (machine: Machine, calls: Calls) => Kernel;
