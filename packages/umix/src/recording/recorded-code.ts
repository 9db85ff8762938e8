/**
 * The interfaces through which the recorder looks at running code. No method may run a student's
 * code, or add to the run's count of steps.
 */
import type { RecordedTable } from "#protocol";

/** Only the innermost frames of a deep recursion are shown. */
export const MAX_RECORDED_FRAMES = 24;

/**
 * What a variable, element or field holds: a value as it would be written in source, or a reference
 * to a Table.
 */
export type Content = string | Table;

/**
 * A live view of a frame, of the statics, or of an array or struct. Its cells are the variables,
 * elements or fields. The same memory is always represented by the same Table object.
 */
export interface Table {
  /** Whether the table is a scope, an array ("list"), or a struct or object ("record"). */
  readonly form: RecordedTable["form"];
  /** Returns the keys of the first `limit` cells. */
  keys(limit: number): string[];
  /** Returns what the cell holds now, or undefined if there is no such cell. */
  get(key: string): Content | undefined;
}

export interface LiveFrame {
  /** The name of the function. */
  name: string;
  /** The name of the function's source file. */
  file: string;
  line: number | null;
  locals: Table;
}

/** A kernel or a process that was compiled for recording. */
export interface RecordedCode {
  /**
   * Returns up to MAX_RECORDED_FRAMES frames from the top of the running stack, the outermost
   * first.
   */
  frames(): LiveFrame[];
  /** Returns the locals of the innermost frame. It is called at each access, and must be quick. */
  innermostLocals(): Table | undefined;
  /** Returns the module-level variables, or null before they exist. */
  staticTable(): Table | null;
}

/**
 * Returns the variable's name for a key in a scope. If two variables have the same name, the second
 * has a key such as `i:12`.
 */
export function variableNameOf(key: string): string {
  return key.split(":", 1)[0] ?? key;
}
