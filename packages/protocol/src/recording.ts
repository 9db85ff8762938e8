/**
 * A recording holds what happened during one interval of a run, called its window: each statement
 * that was run, what it read and wrote, and Umix's own events. Runs are deterministic, so any other
 * window can be recorded by running again.
 *
 * Memory is a list of tables. A table is a frame, a file's statics, an array or a struct, and each
 * of its cells holds a value. `tables` has each table as it was when it first appeared. To get
 * memory after an entry, apply the changes of all entries up to and including that one.
 */
import * as z from "zod";

const index = z.int().nonnegative();

/** A value as it would be written in source, or the index of a table. */
const valueSchema = z.union([z.string(), index]);
export type RecordedValue = z.infer<typeof valueSchema>;

const tableSchema = z.object({
  /**
   * The cells of a `scope` are variables (see `variableNameOf`), those of a `list` are numbered,
   * and those of a `record` are named.
   */
  form: z.enum(["scope", "list", "record"]),
  cells: z.array(z.tuple([z.string(), valueSchema])),
  /** True if the table was truncated to keep the recording small. */
  isCut: z.boolean(),
});
export type RecordedTable = z.infer<typeof tableSchema>;

const cellLocationShape = {
  /** The cell as a student would write it, such as `shm.waiting[0]`. */
  name: z.string(),
  table: index,
  key: z.string(),
};

const readSchema = z.object({ ...cellLocationShape, value: z.string() });
export type RecordedRead = z.infer<typeof readSchema>;

const changeSchema = z.object({
  ...cellLocationShape,
  before: z.string(),
  after: z.string(),
  /**
   * This is set if the cell's new value is not the text in `after`. It is the index of the table
   * that the cell now refers to, or null if the cell was removed.
   */
  becomes: index.nullable().optional(),
});
export type RecordedChange = z.infer<typeof changeSchema>;

const frameSchema = z.object({
  /** The name of the function. */
  name: z.string(),
  /** An index into the recording's `files`. */
  file: index,
  line: z.int().nullable(),
  /** The index of the table that holds the frame's local variables. */
  locals: index,
});
export type RecordedFrame = z.infer<typeof frameSchema>;

const eventSchema = z.object({
  /**
   * The type of event, such as `tick` or `preempted`. Each kind of assignment has its own types,
   * and all kinds have `print`, `broken-rule` and `halt`.
   */
  kind: z.string(),
  /** The event's main value, such as the argument of a call or the process that runs next. */
  value: z.union([z.number(), z.string()]),
  /** What happened, as a sentence. The sandbox leaves it out, and the kind's judge adds it. */
  text: z.string().optional(),
  /**
   * A snapshot of Umix's own state after the event. Its form depends on the kind of assignment, and
   * only that kind's diagram in the viewer reads it.
   */
  scene: z.unknown().optional(),
});
export type RecordedEvent = z.infer<typeof eventSchema>;

/**
 * One statement of one process, or one event. A statement that a call or a preemption interrupts
 * has a further entry for what it does afterwards.
 */
export const entrySchema = z.object({
  /** The time, in the assignment's unit: events, ticks, calls or seconds. */
  at: index,
  /**
   * The running process, or 0 if there is none. In the threads assignment, it is the running
   * thread's id.
   */
  pid: z.int(),
  /** The file and the line of the innermost frame. They are null for an event outside all code. */
  file: index.nullable(),
  line: z.int().nullable(),
  /** The outermost frame comes first. */
  stack: z.array(frameSchema),
  /** The table of the running code's module-level variables. */
  statics: index.nullable(),
  reads: z.array(readSchema),
  changes: z.array(changeSchema),
  /** True if this entry continues a statement that began in an earlier entry. */
  isResumed: z.boolean().optional(),
  event: eventSchema.optional(),
});
export type Entry = z.infer<typeof entrySchema>;

/** The part of a run to record. */
export const recordingWindowSchema = z.object({
  /**
   * The window covers the times from `from` up to, but not including, `from + length`, in the
   * assignment's unit.
   */
  from: index,
  length: index,
  /**
   * How many of the window's statements and events to leave out at the start. This is used to page
   * through a long window.
   */
  skip: index,
  /**
   * The maximum number of statements and events to record. Entries that continue a statement do not
   * count towards this limit.
   */
  mostEntries: z.int().positive(),
});
export type RecordingWindow = z.infer<typeof recordingWindowSchema>;

/** The raw recording (or tape) that the sandbox makes, without source files or descriptions. */
export const rawRecordingSchema = z.object({
  /** An entry's `file` is an index into this list of names. */
  fileNames: z.array(z.string()),
  tables: z.array(tableSchema),
  /** A snapshot of Umix's own state when the window began. */
  scene: z.unknown().optional(),
  entries: z.array(entrySchema),
  /**
   * Why the recording ends: it was truncated at `mostEntries` (`full`), the window ended before the
   * run did (`window`), or the run ended (`run`).
   */
  endedBy: z.enum(["full", "window", "run"]),
});
export type RawRecording = z.infer<typeof rawRecordingSchema>;

/** A raw recording together with everything that is needed to show it. */
export const recordingSchema = rawRecordingSchema.omit({ fileNames: true }).extend({
  /** The name of the kind of assignment, which decides the diagram that the viewer draws. */
  kind: z.string(),
  /** The name of the program, or the text of the workload. */
  title: z.string(),
  /** What `at` counts, in the singular: "event", "tick", "call" or "second". */
  unit: z.string(),
  /** The assignment's word for what a `pid` identifies: "process", "car" or "thread". */
  actor: z.string(),
  /**
   * An entry's `file` is an index into this list. `isSolution` marks the student's solution, as
   * opposed to a test program.
   */
  files: z.array(z.object({ name: z.string(), text: z.string(), isSolution: z.boolean() })),
  window: recordingWindowSchema,
  /**
   * The events that a correct solution would produce in the same window. This is present only for a
   * kind of assignment in which exactly one run is correct.
   */
  expected: z.array(entrySchema).optional(),
  /** Sentences on anything that makes this run differ from the one that was asked for. */
  warnings: z.array(z.string()),
});
export type Recording = z.infer<typeof recordingSchema>;

/** Returns the window that continues a recording which was truncated at its limit of entries. */
export function windowAfter({
  window,
  entries,
}: Pick<Recording, "window" | "entries">): RecordingWindow {
  const from = entries.at(-1)?.at ?? window.from;
  const counted = entries.filter(({ at, isResumed }) => at === from && !isResumed).length;
  const skip = counted + (from === window.from ? window.skip : 0);
  return { ...window, from, length: window.from + window.length - from, skip };
}
