/**
 * Reconstructs the memory and the stacks as they were after any entry of a recording. An entry is
 * one recorded statement or event. A table is a recorded object, array or set of variables, and a
 * cell is one of its keys with its value.
 */
import { kindNamed } from "#kinds";
import type { Entry, RecordedChange, RecordedFrame, RecordedValue, Recording } from "#protocol";

export type Cells = ReadonlyMap<string, RecordedValue>;

export const cellKey = (table: number, key: string): string => `${table} ${key}`;

/** Returns a cell's value after a change, or null if the change removed the cell. */
const valueAfter = ({ after, becomes }: RecordedChange): RecordedValue | null =>
  becomes === undefined ? after : becomes;

export interface ProcessStack {
  pid: number;
  /** The outermost frame comes first. */
  frames: RecordedFrame[];
}

export class Playback {
  readonly recording: Recording;
  /**
   * The index of the entry at which the most serious rule was broken. If no rule was broken, it is
   * the index of the halt event, or -1 if there is none.
   */
  readonly faultIndex: number;
  /**
   * Maps each table's index to the changes made to that table, in order, each with the index of its
   * entry.
   */
  readonly #changes = new Map<number, { index: number; change: RecordedChange }[]>();

  constructor(recording: Recording) {
    this.recording = recording;
    const { entries } = recording;
    // A broken rule is recorded only if it is more serious than the earlier ones, so the last is
    // the most serious.
    const mostSeriousIndex = entries.findLastIndex(({ event }) => event?.kind === "broken-rule");
    this.faultIndex =
      mostSeriousIndex >= 0
        ? mostSeriousIndex
        : entries.findIndex(({ event }) => event?.kind === "halt");
    for (const [index, { changes }] of recording.entries.entries()) {
      for (const change of changes) {
        const ofTable = this.#changes.get(change.table) ?? [];
        ofTable.push({ index, change });
        this.#changes.set(change.table, ofTable);
      }
    }
  }

  /**
   * Returns what a table holds after the entry at `index`, by applying its changes from the start.
   */
  cellsOf(table: number, index: number): Cells {
    const cells = new Map(this.recording.tables[table]?.cells);
    for (const indexed of this.#changes.get(table) ?? []) {
      if (indexed.index > index) break;
      const value = valueAfter(indexed.change);
      if (value === null) cells.delete(indexed.change.key);
      else cells.set(indexed.change.key, value);
    }
    return cells;
  }

  /** Returns the index of the last entry up to `index` that wrote the cell, or null if none did. */
  lastWriter(table: number, key: string, index: number): number | null {
    const last = this.#changes
      .get(table)
      ?.findLast((indexed) => indexed.index <= index && indexed.change.key === key);
    return last?.index ?? null;
  }

  /**
   * Returns the data for the assignment's diagram at `index`, such as the positions of the cars on
   * the road.
   */
  sceneAt(index: number): unknown {
    const latest = this.#lastUpTo(index, ({ event }) => event?.scene !== undefined);
    return latest?.event?.scene ?? this.recording.scene;
  }

  /**
   * Returns the entry whose source line the viewer shows at `index`. An event inside Umix may have
   * no source line. The viewer then shows the last line that ran in the student's file, or failing
   * that, in any file.
   */
  lastEntryWithSource(index: number): Entry | undefined {
    const { entries, files } = this.recording;
    const isInCode = ({ file }: Entry): boolean => file !== null;
    const isInSolution = ({ file }: Entry): boolean => file !== null && !!files[file]?.isSolution;
    if (isInCode(entries[index] as Entry)) return entries[index];
    return (
      this.#lastUpTo(index, isInSolution) ??
      this.#lastUpTo(index, isInCode) ??
      entries.find(isInCode)
    );
  }

  /** Returns the stack of each process that has run so far, and has not exited. */
  stacksAt(index: number): ProcessStack[] {
    const { entries, files, kind } = this.recording;
    const hasKernel = kindNamed(kind).side === "kernel";
    const running = entries[index]?.pid;
    const stacks = new Map<number, { program: RecordedFrame[]; kernel: RecordedFrame[] }>();
    const exited = new Set<number>();
    for (const { pid, stack, event } of entries.slice(0, index + 1)) {
      const [outermost] = stack;
      const isKernel = hasKernel && outermost !== undefined && !!files[outermost.file]?.isSolution;
      const isProgram = outermost !== undefined && !isKernel;
      // A process can be suspended inside the kernel only at an event. If its last entry is a plain
      // statement of the kernel and another process now runs, then its kernel call has returned.
      const staysInKernel = isKernel && (event !== undefined || pid === running);
      const program = isProgram ? stack : (stacks.get(pid)?.program ?? []);
      stacks.set(pid, { program, kernel: staysInKernel ? stack : [] });
      if (event?.kind === "exit") exited.add(pid);
      else if (event?.kind === "fork" || event?.kind === "create") {
        exited.delete(Number(event.value));
        stacks.delete(Number(event.value));
      }
    }
    return [...stacks]
      .map(([pid, { program, kernel }]) => ({ pid, frames: [...program, ...kernel] }))
      .filter(({ pid, frames }) => pid === running || (frames.length > 0 && !exited.has(pid)))
      .sort((one, other) => one.pid - other.pid);
  }

  #lastUpTo(index: number, isWanted: (entry: Entry) => boolean): Entry | undefined {
    return this.recording.entries.findLast((entry, at) => at <= index && isWanted(entry));
  }
}
