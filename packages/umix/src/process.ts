/** The interfaces between Umix and a compiled user process, in either language. */
import type { Calls, Machine, RunningCode, Variable } from "./machine.ts";

/** The maximum number of bytes that a process can share. */
export const MAXSHM = 1024;

/** The contents of a shared region: a cell for each value in TypeScript, or each word in C. */
export interface SharedCells {
  readonly length: number;
  [cell: number]: unknown;
}

export interface Process extends RunningCode {
  /**
   * Calls an entry point. Any earlier call must have returned. Returns SUSPENDED if the process
   * stops before the entry point returns.
   */
  call(entryPoint: string, args: readonly number[]): unknown;
  /** Continues a suspended process. If it stopped in a system call, that call returns `result`. */
  resume(result: unknown): unknown;
  /**
   * Returns the number of parameters of a C entry point. The number differs between versions of the
   * assignment's headers. Returns null in TypeScript.
   */
  parameterCount(entryPoint: string): number | null;
  /**
   * Returns a child for Fork. The child is suspended at the same point in the code, and has its own
   * copy of all memory except the shared region.
   */
  copy(): Process;
  /** Releases the process's resources. It is called once, when the process exits. */
  dispose(): void;
  /** Returns false while the process is in code that cannot be suspended, such as a getter. */
  canSuspend(): boolean;
  /** Returns the variables in the shared region, which the inherited `statics()` does not list. */
  sharedVariables(): Variable[];
  /** Returns the name of the shared variable that the process is about to read or write. */
  accessedSharedVariableName(): string;
  /**
   * Returns the contents of the shared region, or null if there is none. All processes that share
   * the region return the same object. The caller may change it while none of them is running.
   */
  sharedCells(): SharedCells | null;
  /**
   * From now on, calls `onTouch` for each shared cell that the process may have read or written.
   * That includes accesses at which it cannot be preempted, such as those inside a library
   * function.
   */
  watchShared(onTouch: (cell: number) => void): void;
  /**
   * Returns a string that encodes all of a suspended process's state outside the shared region. Two
   * processes with the same key behave the same from here on. Returns null if some of the state
   * cannot be inspected.
   */
  stateKey(): string | null;
}

export interface ProcessHost {
  machine: Machine;
  calls: Calls;
  /**
   * Called at each iteration of a loop once `Meter.fuel`, the number of steps left, is down to
   * `Meter.alarm`. Returning true suspends the process.
   */
  onAlarm?: () => boolean;
  /** Called before each read or write of the shared region. Returning true suspends the process. */
  onSharedAccess?: (isWrite: boolean) => boolean;
  /** This must be true if `stateKey` will be called. It makes the process a little slower. */
  wantsStateKeys?: boolean;
}

/** Creates a process with fresh memory, and runs none of its code. */
export type ProgramImage = (host: ProcessHost) => Process;
