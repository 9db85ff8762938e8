/**
 * Code that is compiled for recording calls a Probe, through the variable `$p`. The Probe tells the
 * recorder what one instance of a module does. The recorder sees a frame or an object as a table,
 * whose cells are its variables or properties.
 */
import { MAX_RECORDED_FRAMES } from "#umix";
import type { LiveFrame, RecordedCode, Recorder, Table } from "#umix";
import { siteAt } from "../compiled-module.ts";
import { NO_SOURCE, isObject, type Frame } from "../frame.ts";
import { nativeFunctions } from "../native-functions.ts";
import type { Stack } from "../stack.ts";
import { Tables } from "./tables.ts";

type ProbedRuntime = Stack & { readonly moduleFrame: Frame | null };

export class Probe implements RecordedCode {
  readonly tables = new Tables();
  /**
   * Nothing is recorded while this returns true, which it does while a forked child replays its
   * parent.
   */
  isMuted: () => boolean = () => false;
  readonly #runtime: ProbedRuntime;
  readonly #recorder: Recorder;

  constructor(runtime: ProbedRuntime, recorder: Recorder) {
    this.#runtime = runtime;
    this.#recorder = recorder;
  }

  /** Returns the table of a frame's variables. */
  scope(frame: Frame): Table {
    return this.tables.ofFrame(frame);
  }

  /** Returns the table of an object's properties, or null if the value has none to show. */
  object(value: unknown): Table | null {
    return this.tables.ofValue(value);
  }

  /** Records the start of a statement. */
  statement(): void {
    this.#recordUnlessMuted(() => this.#recorder.statement(this));
  }

  read(table: Table | null, key: unknown): void {
    if (table && isPlainKey(key))
      this.#recordUnlessMuted(() => this.#recorder.read(this, table, String(key)));
  }

  willWrite(table: Table | null, key: unknown): void {
    if (table === null) return;
    this.#recordUnlessMuted(() => {
      if (writesOneCell(table, key)) this.#recorder.willWrite(table, String(key));
      else this.#recorder.willChange(table);
    });
  }

  wrote(table: Table | null, key: unknown): void {
    if (table === null) return;
    this.#recordUnlessMuted(() => {
      if (writesOneCell(table, key)) this.#recorder.wrote(this, table, String(key));
      else this.#recorder.mayHaveChanged(this, table);
    });
  }

  /** `willCall` and `called` surround a call, to record the changes that a built-in makes. */
  willCall(callee: unknown, self: unknown, args: unknown[]): void {
    for (const table of this.#targetsOf(callee, self, args))
      this.#recordUnlessMuted(() => this.#recorder.willChange(table));
  }

  called(callee: unknown, self: unknown, args: unknown[]): void {
    for (const table of this.#targetsOf(callee, self, args)) this.mayHaveChanged(table);
  }

  mayHaveChanged(table: Table | null): void {
    if (table) this.#recordUnlessMuted(() => this.#recorder.mayHaveChanged(this, table));
  }

  frames(): LiveFrame[] {
    const { module } = this.#runtime;
    const frames: LiveFrame[] = [];
    let frame = nearestStudentFrame(this.#runtime.top);
    for (
      ;
      frame && frames.length < MAX_RECORDED_FRAMES;
      frame = nearestStudentFrame(frame.parent)
    ) {
      const line = siteAt(module, frame.at)?.line ?? null;
      frames.unshift({ name: frame.info.name, file: module.file, line, locals: this.scope(frame) });
    }
    return frames;
  }

  innermostLocals(): Table | undefined {
    const frame = nearestStudentFrame(this.#runtime.top);
    return frame ? this.scope(frame) : undefined;
  }

  staticTable(): Table | null {
    const { moduleFrame } = this.#runtime;
    return moduleFrame && this.scope(moduleFrame);
  }

  /**
   * Returns the tables that a call may change, if the callee is a built-in. These are its `this`,
   * as for `push`, and its first argument, as for `Object.assign`.
   */
  #targetsOf(callee: unknown, self: unknown, [first]: unknown[]): Table[] {
    if (!isObject(callee) || !nativeFunctions().has(callee)) return [];
    return [self, first].flatMap((value) => this.object(value) ?? []);
  }

  #recordUnlessMuted(record: () => void): void {
    if (!this.isMuted()) this.#runtime.inspect(record);
  }
}

/**
 * Returns whether the key can be converted to text safely. Converting an object would run its
 * toString.
 */
const isPlainKey = (key: unknown): boolean => !isObject(key) && typeof key !== "symbol";

/**
 * Returns whether assigning to the key changes only one cell. Setting an array's length can remove
 * many.
 */
const writesOneCell = (table: Table, key: unknown): boolean =>
  isPlainKey(key) && !(table.form === "list" && key === "length");

/**
 * Returns the innermost frame that is the student's, skipping the frames of the runtime's own
 * functions.
 */
function nearestStudentFrame(top: Frame | null): Frame | null {
  let frame = top;
  while (frame !== null && frame.info === NO_SOURCE) frame = frame.parent;
  return frame;
}
