/**
 * The interfaces between Umix and the code that it runs. They are shared by kernels and programs,
 * in TypeScript and in C.
 */
import type { CrashLog } from "./crash-log.ts";
import type { LibraryCall, Position } from "./compilation.ts";
import type { HaltCause } from "./halt.ts";
import type { Limits } from "./limits.ts";
import type { Meter } from "./meter.ts";
import type { RecordedCode } from "./recording/recorded-code.ts";
import type { Recorder } from "./recording/recorder.ts";

/**
 * This is returned instead of a result when the code has given up the processor. The code may be
 * resumed later.
 */
export const SUSPENDED: unique symbol = Symbol("suspended");

/**
 * Umix's implementation of each call that a kind of assignment declares, by name. Each returns a
 * result, or SUSPENDED.
 */
export type Calls = Record<string, (first: unknown, second: unknown) => unknown>;

export interface Variable {
  name: string;
  /** The value as it would be written in source, shortened if it is long. */
  value: string;
}

/** The memory that one global or static variable uses. */
export interface StaticSize {
  name: string;
  line: number;
  /** The size of all the data that the variable keeps alive. */
  bytes: number;
  /**
   * A number that rises when a long array, string or linked list in the variable gets longer, and
   * so reveals data that keeps growing. Arrays, strings and lists that have only about one entry
   * per pid are not counted. This is measured only in TypeScript.
   */
  extent?: number | undefined;
}

export interface RunningCode {
  readonly file: string | null;
  /**
   * The recorder's view of the code. It exists only if the code was compiled for recording, and has
   * begun to run.
   */
  readonly recorded?: RecordedCode | null;
  /** Returns the source position that the code has reached, or at which it threw an exception. */
  position(): Position | null;
  /** Returns the local variables of the running function and of its callers. */
  locals(): Variable[];
  statics(): Variable[];
}

/** Code to which the grader's rules on time, space and library routines apply. */
export interface MeasuredCode extends RunningCode {
  staticSizes(): StaticSize[];
  /**
   * Returns all of the code's state, from its statics and from the stacks of waiting processes. Two
   * snapshots with the same items mean the same state. Returns null if some of the state cannot be
   * inspected.
   */
  snapshot(): ArrayLike<unknown> | null;
  /** Returns the source position at which the most steps were taken in this run. */
  busiestPosition(): Position | null;
  /**
   * Returns the library routines that were called in this run, with one entry for each place that
   * called one.
   */
  libraryCalls(): LibraryCall[];
}

/** This stands in for Umix's own code, which has no source position and no variables to show. */
export const NO_CODE: MeasuredCode = {
  file: null,
  position: () => null,
  locals: () => [],
  statics: () => [],
  staticSizes: () => [],
  snapshot: () => [],
  busiestPosition: () => null,
  libraryCalls: () => [],
};

/** The services that Umix provides to a language's runtime. `System` implements them. */
export interface Machine {
  readonly limits: Readonly<Limits>;
  readonly meter: Meter;
  /**
   * The integers that compiled code reads and writes directly, to avoid a call of Umix. Each kind
   * decides what they mean. See registers.ts.
   */
  readonly registers: Int32Array;
  /** Keeps the run's output and last source position, in case the sandbox kills the run. */
  readonly crashLog?: CrashLog | undefined;
  /** The recorder is null unless the run is being recorded. */
  readonly recorder: Recorder | null;
  /**
   * Line coverage: the lines of the student's file that have run. The set exists only if
   * `RunOptions.measuresCoverage` is set.
   */
  readonly linesRun?: Set<number> | undefined;
  /**
   * The search for a failure's cause tries small edits of the student's file. This is the number of
   * the edit that is active, or 0 for none. See `RunOptions.chosenEdit`.
   */
  readonly chosenEdit: number;
  /** Whether Printf now writes to the debug output, and not to the run's normal output. */
  readonly printsAsDebug: boolean;
  print(text: string): void;
  /** Adds debug output. `text` is called only if the run keeps debug output. */
  debug(text: () => string): void;
  /**
   * Notes something suspicious at the running code's position. Only the first remark with each name
   * is kept. For a remark about an index outside an array, `index` is that index. Such a remark
   * also breaks a rule, and may halt the run.
   */
  remark(name: string, message: string, index?: number): void;
  /** Ends the run at the running code's position, by throwing HALTED. */
  halt(cause: HaltCause, message: string): never;
  hasHalted(): boolean;
}
