/** How Umix and a user process see each other. */
import type { Calls, Machine, RunningCode, Variable } from "./machine.ts";

/** The most bytes that a process can share. */
export const MAXSHM = 1024;

/** The contents of a shared region: a cell for each value in TypeScript, or each word in C. */
export interface SharedCells {
  readonly length: number;
  [cell: number]: unknown;
}

export interface Process extends RunningCode {
  /** Calls an entry point, once the last has returned. Gives SUSPENDED unless this one does. */
  call(entryPoint: string, args: readonly number[]): unknown;
  /** Goes on after SUSPENDED. `result` is that of the pending system call, if there is one. */
  resume(result: unknown): unknown;
  /** Null where the language has only one edition of the entry point. */
  parameterCount(entryPoint: string): number | null;
  /** A child that is at the same place, with its own memory but for the shared region. */
  copy(): Process;
  /** Called once, when it exits. */
  end(): void;
  /** False inside code that cannot be left and entered again, such as a getter. */
  canSuspend(): boolean;
  /** The region's contents, which `statics` leaves out. */
  sharedVariables(): Variable[];
  /** While it is at an access to the region: what it is about to read or write. */
  sharedName(): string;
  /** The one object that all sharers have, or null. It may be changed while none of them runs. */
  sharedCells(): SharedCells | null;
  /**
   * From now on, calls `onTouch` for each cell that it may have read or written. That includes the
   * accesses at which nobody can be preempted, such as those of a library routine.
   */
  watchShared(onTouch: (cell: number) => void): void;
  /**
   * While it is suspended: a text for all that it remembers outside the region. Two processes with
   * one key do the same from here on. It is null if a part cannot be looked into.
   */
  stateKey(): string | null;
}

export interface ProcessHost {
  machine: Machine;
  calls: Calls;
  /** Asked at a loop's turn once the meter's alarm is reached. True suspends the process. */
  onAlarm?: () => boolean;
  /** Asked before each read or write of the shared region. True suspends the process. */
  onSharedAccess?: (isWrite: boolean) => boolean;
  /** It must be true if `stateKey` is to be called, which makes a process a little slower. */
  wantsStateKeys?: boolean;
}

/** Gives a process with fresh memory, and runs none of its code. */
export type ProgramImage = (host: ProcessHost) => Process;
