/**
 * The data that is sent into the isolate. Expected traces, seeds and scoring are never sent there.
 * The guest is the script that runs there, and a job asks the guest for one run.
 */
import type { CModule } from "#compiler-c/runtime";
import type { CompiledModule } from "#compiler/runtime";
import { Timesheet, type Limits, type Run, type RunOptions, type Script } from "#umix";

export type Code =
  { language: "typescript"; module: CompiledModule } | { language: "c"; module: CModule };

/** Only the first job that needs a piece of code carries the code. Later jobs carry just its id. */
export interface CodeReference {
  id: number;
  code?: Code;
}

export interface GuestSetup {
  allowBuiltin: boolean;
  limits: Limits;
}

export interface GuestJob {
  /**
   * The options for a whole session, which is all the runs of one student's file. Only the
   * session's first job has them.
   */
  setting?: GuestSetup;
  /** The student's code, or null if Umix's built-in kernel is to be used. */
  kernel: CodeReference | null;
  program: { script: Script } | CodeReference;
  options: RunOptions;
  /**
   * Shared memory for the run's position and output, which can be read even if the run is killed.
   */
  blackBox?: ArrayBufferLike;
}

/** The indexes in `SharedMemory.signals`. */
export const SIGNALS = { jobsDone: 0, shouldReport: 1, statesSearched: 2, mostStates: 3 } as const;

/**
 * The memory that the guest shares with the watchdog, which enforces the limits on CPU time and
 * memory from outside the isolate. One such memory serves a whole session.
 */
export interface SharedMemory {
  signals: Int32Array;
  timesheet: ArrayBufferLike;
}

export function newSharedMemory(newMemory: (bytes: number) => ArrayBufferLike): SharedMemory {
  const signalBytes = Object.keys(SIGNALS).length * Int32Array.BYTES_PER_ELEMENT;
  return {
    signals: new Int32Array(newMemory(signalBytes)),
    timesheet: newMemory(Timesheet.BYTES),
  };
}

/**
 * Runs the jobs in turn, and returns their runs. It returns early when the watchdog sets
 * `shouldReport`, so that few finished runs are lost if a later job has to be stopped.
 */
export type Guest = (jobs: GuestJob[], memory: SharedMemory) => Run[];
