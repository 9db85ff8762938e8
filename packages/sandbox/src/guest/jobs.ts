/** What crosses into the isolate. Expected traces, seeds and scoring never do. */
import type { CModule } from "#compiler-c/runtime";
import type { CompiledModule } from "#compiler/runtime";
import { Timesheet, type Limits, type Run, type RunOptions, type Script } from "#umix";

export type Code =
  { language: "typescript"; module: CompiledModule } | { language: "c"; module: CModule };

/** Code comes with the first job that needs it, and after that only its number. */
export interface CodeReference {
  id: number;
  code?: Code;
}

export interface Setting {
  allowBuiltin: boolean;
  limits: Limits;
}

export interface Job {
  /** Given with a session's first job. */
  setting?: Setting;
  /** It is null for what Umix has built in. */
  kernel: CodeReference | null;
  program: { script: Script } | CodeReference;
  options: RunOptions;
  blackBox?: ArrayBufferLike;
}

/** The indexes in `SharedMemory.signals`. */
export const SIGNALS = { jobsDone: 0, shouldReport: 1, statesSearched: 2, mostStates: 3 } as const;

/** What the guest shares with the watchdog outside. It is the same for a whole session. */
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

/** Runs the jobs in turn. It stops early if asked to report, so that a backstop loses little. */
export type Guest = (jobs: Job[], memory: SharedMemory) => Run[];
