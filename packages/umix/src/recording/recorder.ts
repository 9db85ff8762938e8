/**
 * The recorder records one window of time in a run. Code that was compiled for recording calls it
 * at each statement, after each read, and before and after each write. It reads every value from
 * the code's memory during such a call, so a recording shows only values that memory really held. A
 * table is a frame, the statics, an array or a struct, and a cell is one variable, element or field
 * in it. An entry is one statement or event of the recording.
 */
import type { Entry, RecordedFrame, RecordingWindow, RawRecording } from "#protocol";
import { Memory, type Copy } from "./memory.ts";
import type { LiveFrame, RecordedCode, Table } from "./recorded-code.ts";

/** One statement can fill a whole array. Changes past this number go into another entry. */
const MAX_CHANGES_PER_ENTRY = 2048;
/** Reads past this number are not recorded. */
const MAX_READS_PER_ENTRY = 64;

/** What the recorder asks of the system that it records. */
export interface RecordedSystem {
  /** Returns the number of the running process or thread, which becomes an entry's `pid`. */
  runningId(): number;
  /**
   * Returns a snapshot of Umix's state as plain data, from which the viewer draws the assignment's
   * diagram.
   */
  scene(): unknown;
  /** Ends the run. The recorder calls this when the window is over. */
  stop(): never;
}

/**
 * The entry to which reads and writes are now added, with the scopes in which their names are
 * looked up.
 */
interface OpenEntry {
  entry: Entry;
  scopes: Copy[];
  /**
   * The locals of the frame that began the entry. If the running frame has other locals, it needs a
   * new entry.
   */
  locals: Table | undefined;
}

export class Recorder {
  /** Whether the window has begun. Compiled code tests this before it makes any other call. */
  isOn = false;
  readonly #window: RecordingWindow;
  readonly #system: RecordedSystem;
  readonly #memory = new Memory();
  readonly #entries: Entry[] = [];
  readonly #fileNames: string[] = [];
  #openingScene: unknown;
  #endedBy: RawRecording["endedBy"] = "run";
  #now = 0;
  /**
   * How many entries are still to be skipped. It goes on falling below zero, and is then minus the
   * number of statements and events that have been recorded.
   */
  #toSkip: number;
  #open: OpenEntry | null = null;

  constructor(window: RecordingWindow, system: RecordedSystem) {
    this.#window = window;
    this.#system = system;
    this.#toSkip = window.skip;
    this.isOn = window.from === 0;
  }

  /**
   * The code that simulates the assignment calls this whenever simulated time has advanced. At the
   * end of the window, this ends the run.
   */
  advanceTo(now: number): void {
    const { from, length } = this.#window;
    this.#now = now;
    this.isOn = now >= from;
    if (now >= from + length) this.#stop("window");
  }

  /** A statement of `code` begins. */
  statement(code: RecordedCode): void {
    if (this.#shouldRecordNext()) this.#begin(code);
  }

  /** Records an event of Umix's. `code` is the code that was running, or null if there was none. */
  event(kind: string, value: number | string, code: RecordedCode | null): void {
    if (!this.#shouldRecordNext()) return;
    const { entry } = this.#begin(code);
    entry.event = { kind, value, scene: this.#system.scene() };
    this.#open = null;
  }

  /** `code` has read a cell. */
  read(code: RecordedCode, table: Table, key: string): void {
    if (!this.#hasEntries()) return;
    const tableCopy = this.#memory.copyOf(table);
    const value = this.#memory.valueIn(tableCopy, key);
    // The cell may have changed without a recorded write, for example through a second typed array
    // on the same buffer.
    if (tableCopy.cells.has(key) && tableCopy.cells.get(key) !== value)
      this.wrote(code, table, key);
    // Reads of tables and functions are not shown. Code reads a table only to reach a cell, and a
    // function only to call it. In `value`, a number is the index of a table, and undefined in a
    // scope is a function.
    if (typeof value === "number" || (value === undefined && table.form === "scope")) return;
    const { entry, scopes } = this.#entryOf(code);
    const isKnown = entry.reads.some((read) => read.table === tableCopy.index && read.key === key);
    if (isKnown || entry.reads.length === MAX_READS_PER_ENTRY) return;
    const name = this.#memory.nameOf(tableCopy, key, scopes);
    entry.reads.push({ name, table: tableCopy.index, key, value: this.#memory.describe(value) });
  }

  /** A cell is about to be written, so the recorder must learn what it holds now. */
  willWrite(table: Table, key: string): void {
    if (!this.#hasEntries()) return;
    const tableCopy = this.#memory.copyOf(table);
    const value = this.#memory.valueIn(tableCopy, key);
    if (value !== undefined) tableCopy.cells.set(key, value);
  }

  /** `code` has written a cell, perhaps with the value that it held already. */
  wrote(code: RecordedCode, table: Table, key: string): void {
    if (!this.#hasEntries()) return;
    const memory = this.#memory;
    const tableCopy = memory.copyOf(table);
    const before = tableCopy.cells.get(key);
    const after = memory.valueIn(tableCopy, key);
    // The assignment of a function to a variable is not recorded.
    if (after === undefined && (before === undefined || table.form === "scope")) return;
    if (this.#open?.entry.changes.length === MAX_CHANGES_PER_ENTRY) this.#open = null;
    const { entry, scopes } = this.#entryOf(code);
    entry.changes.push({
      name: memory.nameOf(tableCopy, key, scopes),
      table: tableCopy.index,
      key,
      before: memory.describe(before),
      after: memory.describe(after),
      ...(typeof after !== "string" && { becomes: after ?? null }),
    });
    if (after === undefined) tableCopy.cells.delete(key);
    else tableCopy.cells.set(key, after);
  }

  /** The table is about to be passed to a library function, so the recorder must copy it now. */
  willChange(table: Table): void {
    if (this.#hasEntries()) this.#memory.copyOf(table);
  }

  /**
   * A library function may have changed any cell of the table. Those that differ count as written.
   */
  mayHaveChanged(code: RecordedCode, table: Table): void {
    if (!this.#hasEntries()) return;
    const tableCopy = this.#memory.copyOf(table);
    for (const key of this.#memory.keysOf(tableCopy)) {
      if (tableCopy.cells.get(key) !== this.#memory.valueIn(tableCopy, key))
        this.wrote(code, table, key);
    }
  }

  finish(): RawRecording {
    return {
      fileNames: this.#fileNames,
      tables: this.#memory.tables,
      scene: this.#openingScene,
      entries: this.#entries,
      endedBy: this.#endedBy,
    };
  }

  #hasEntries(): boolean {
    return this.#entries.length > 0;
  }

  /**
   * Counts a statement or event that begins now, and returns whether it is to be recorded. A long
   * recording is fetched in parts. Entries that continue a statement are not counted, so that
   * `window.skip` can skip the earlier parts without reading the program's memory.
   */
  #shouldRecordNext(): boolean {
    if (!this.isOn || this.#endedBy !== "run") return false;
    this.#toSkip--;
    if (this.#toSkip >= 0) return false;
    if (-this.#toSkip > this.#window.mostEntries) this.#stop("full");
    return true;
  }

  #stop(reason: RawRecording["endedBy"]): never {
    this.#endedBy = reason;
    return this.#system.stop();
  }

  /**
   * Returns the entry of the statement that `code` is in. If a call or an event has interrupted
   * that statement, this begins a new entry that continues it.
   */
  #entryOf(code: RecordedCode): OpenEntry {
    const open = this.#open;
    if (open !== null && open.locals === code.innermostLocals()) return open;
    const resumed = this.#begin(code);
    resumed.entry.isResumed = true;
    return resumed;
  }

  #begin(code: RecordedCode | null): OpenEntry {
    if (!this.#hasEntries()) this.#openingScene = this.#system.scene();
    const frames = code?.frames() ?? [];
    const staticTable = code?.staticTable();
    const statics = staticTable ? this.#memory.copyOf(staticTable) : null;
    const stack = this.#stackOf(frames);
    const entry: Entry = {
      at: this.#now,
      pid: this.#system.runningId(),
      file: stack.at(-1)?.file ?? null,
      line: stack.at(-1)?.line ?? null,
      stack,
      statics: statics?.index ?? null,
      reads: [],
      changes: [],
    };
    this.#entries.push(entry);
    const locals = frames.map((frame) => this.#memory.copyOf(frame.locals));
    const scopes = [...(statics ? [statics] : []), ...locals.reverse()];
    this.#open = { entry, scopes, locals: frames.at(-1)?.locals };
    return this.#open;
  }

  #stackOf(frames: readonly LiveFrame[]): RecordedFrame[] {
    return frames.map(({ name, file, line, locals }) => {
      if (!this.#fileNames.includes(file)) this.#fileNames.push(file);
      const index = this.#memory.copyOf(locals).index;
      return { name, file: this.#fileNames.indexOf(file), line, locals: index };
    });
  }
}
