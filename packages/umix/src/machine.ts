/** What kernel code and user code have in common, whatever language they are written in. */
import type { BlackBox } from "./black-box.ts";
import type { LibraryCall, Position } from "./compilation.ts";
import type { HaltCause } from "./halt.ts";
import type { Limits } from "./limits.ts";
import type { Meter } from "./meter.ts";
import type { RecordedCode } from "./recording/recorded-code.ts";
import type { Recorder } from "./recording/recorder.ts";

/** In place of a result: the code has given up the processor, and may be resumed later. */
export const SUSPENDED: unique symbol = Symbol("suspended");

/** What Umix does for each call that a kind declares. Each gives a result, or SUSPENDED. */
export type Calls = Record<string, (first: unknown, second: unknown) => unknown>;

export interface Variable {
  name: string;
  /** As it would be written in source, and cut short if long. */
  value: string;
}

export interface StaticSize {
  name: string;
  line: number;
  /** Of everything that the variable keeps alive. */
  bytes: number;
  /**
   * In TypeScript, a number that rises when a long table, string or chain in it gets longer. Adding
   * an entry to a table with one for each pid leaves it as it is.
   */
  extent?: number | undefined;
}

export interface RunningCode {
  readonly file: string | null;
  /** It is there only if the code was compiled for recording, and has begun to run. */
  readonly recorded?: RecordedCode | null;
  /** Where it is now, or where it threw. */
  position(): Position | null;
  /** Those of the running function and of its callers. */
  locals(): Variable[];
  statics(): Variable[];
}

/** Code to which the rules on time, space and library routines apply. */
export interface MeasuredCode extends RunningCode {
  staticSizes(): StaticSize[];
  /**
   * All that it remembers, in its statics and on the stacks of waiting processes. Two snapshots
   * with the same items mean the same state. Null if a part cannot be looked into.
   */
  snapshot(): ArrayLike<unknown> | null;
  /** Where most steps were taken in this run. */
  busiestPosition(): Position | null;
  /** Each routine once for each place that called it in this run. */
  libraryCalls(): LibraryCall[];
}

/** For Umix's own code, which has no source and no data to show. */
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

export interface Machine {
  readonly limits: Readonly<Limits>;
  readonly meter: Meter;
  /** The kind gives each its meaning, through the shortcuts of its calls. */
  readonly registers: Int32Array;
  readonly blackBox?: BlackBox | undefined;
  /** It is null unless the run is being recorded. */
  readonly recorder: Recorder | null;
  /** The lines of the student's file that have run. It is undefined unless the run notes them. */
  readonly linesRun?: Set<number> | undefined;
  readonly chosenEdit: number;
  /** Whether what the running code prints is debug output. */
  readonly printsAsDebug: boolean;
  print(text: string): void;
  /** Debug output is only put together when someone will read it. */
  debug(text: () => string): void;
  /** Notes something odd at the running code's position. Only the first of each name is kept. */
  remark(name: string, message: string, index?: number): void;
  /** Ends the run at the running code's position, by throwing HALTED. */
  halt(cause: HaltCause, message: string): never;
  hasHalted(): boolean;
}
