/**
 * The data that is sent into the isolate. Expected traces, seeds and scoring are never sent there.
 * The guest is the script that runs there, and a job asks the guest for one run.
 */
import type { CModule } from "#compiler-c/runtime";
import type { CompiledModule } from "#compiler/runtime";
import { WatchdogAllowance, type Limits, type Run, type RunOptions, type Script } from "#umix";

export type Code =
  { language: "typescript"; module: CompiledModule } | { language: "c"; module: CModule };

/** Only the first job that needs a piece of code carries the code. Later jobs carry just its id. */
export interface CodeReference {
  id: number;
  code?: Code;
}

export interface GuestSetup {
  /** Whether the student's code may call Umix's built-in solution. */
  allowBuiltin: boolean;
  limits: Limits;
}

export interface GuestJob {
  /**
   * The options for a whole session, which is all the runs of one student's file. Only the
   * session's first job has them.
   */
  setup?: GuestSetup;
  /** The student's code, or null if Umix's built-in kernel is to be used. */
  kernel: CodeReference | null;
  program: { script: Script } | CodeReference;
  options: RunOptions;
  /**
   * Shared memory in which the run keeps its current source position and its output, so that they
   * can be read after the run is killed.
   */
  crashLogMemory?: ArrayBufferLike;
}

/** The indexes in `SharedMemory.status`. */
export const STATUS_SLOTS = {
  /** How many jobs of the current batch have finished. */
  jobsDone: 0,
  /** The watchdog sets this to 1 to make the guest return after its current job. */
  shouldReturnEarly: 1,
  /** How many states the model checker has visited, and its limit on them. */
  statesSearched: 2,
  maxStates: 3,
} as const;

/**
 * The memory that the guest shares with the watchdog, which enforces the limits on CPU time and
 * memory from outside the isolate. One such memory serves a whole session.
 */
export interface SharedMemory {
  status: Int32Array;
  /**
   * Tells the watchdog whether the student's code is running, and how much CPU time it is allowed.
   */
  allowance: ArrayBufferLike;
}

export function newSharedMemory(newMemory: (bytes: number) => ArrayBufferLike): SharedMemory {
  const statusBytes = Object.keys(STATUS_SLOTS).length * Int32Array.BYTES_PER_ELEMENT;
  return {
    status: new Int32Array(newMemory(statusBytes)),
    allowance: newMemory(WatchdogAllowance.BYTES),
  };
}

/**
 * Runs the jobs in turn, and returns their runs. It returns early when the watchdog sets
 * `shouldReturnEarly`, so that few finished runs are lost if a later job has to be stopped.
 */
export type Guest = (jobs: GuestJob[], memory: SharedMemory) => Run[];
