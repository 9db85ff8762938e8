/**
 * Computes a dynamic slice: starting from the last statements of a failing run, it follows each
 * value that they read back to the statement that wrote it.
 */
import type { Diagnosis, Entry, RawRecording } from "#protocol";
import { shorten } from "#umix";
import { safeLine } from "../text.ts";
import { variableOrFieldOf } from "./source/operands.ts";

export type Write = NonNullable<Diagnosis["lastWrites"]>[number];

export interface Slice {
  /**
   * The distance of each line in the slice from the failure, which is the length of the shortest
   * chain of dependencies between them.
   */
  distances: Map<number, number>;
  /**
   * The last write to each non-local location that the failing run's final statements read, the
   * latest first.
   */
  lastWrites: Write[];
  /**
   * For each variable or field that the slice reads, the distance of the nearest statement that
   * reads it. `table[2].next` counts as `next`.
   */
  variableDistances: Map<string, number>;
  /** The last write that each line made, whether or not the line is in the slice. */
  lastWriteByLine: Map<number, Write>;
}

export function emptySlice(): Slice {
  return {
    distances: new Map(),
    variableDistances: new Map(),
    lastWrites: [],
    lastWriteByLine: new Map(),
  };
}

/**
 * The seeds, from which the slice starts, are all statements since the last event that Umix
 * recorded. If there are fewer than this many, statements before that event are seeds too.
 */
const MIN_SEEDS = 4;
const MAX_SHOWN_CHARACTERS = 60;

/**
 * A recording identifies a memory location by a table (a frame, array or struct) and a key in it.
 */
const locationOf = ({ table, key }: { table: number; key: string }): string => `${table} ${key}`;

function writeOf(line: number, { name, after }: Entry["changes"][number]): Write {
  const shown = (text: string): string => safeLine(shorten(text, MAX_SHOWN_CHARACTERS));
  return { name: shown(name), value: shown(after), line };
}

/**
 * A statement that writes nothing is taken to be a condition, on which the later statements of its
 * function depend.
 */
const isCondition = ({ changes }: Entry): boolean => changes.length === 0;

/** Identifies the innermost function call of an entry, by the index of its table of locals. */
const frameOf = ({ stack }: Entry): number | undefined => stack.at(-1)?.locals;

function setToMinimum<Key>(distances: Map<Key, number>, key: Key, distance: number): void {
  distances.set(key, Math.min(distance, distances.get(key) ?? Infinity));
}

export function sliceOf({ entries, fileNames }: RawRecording, fileName: string): Slice {
  const slice = emptySlice();
  const neededLocations = new Map<string, number>();
  const frameDistances = new Map<number | undefined, number>();
  let seeds = 0;
  let isSeeding = true;
  for (const entry of entries.toReversed()) {
    const { line, file, event, changes, reads } = entry;
    if (event !== undefined && seeds >= MIN_SEEDS) isSeeding = false;
    if (event !== undefined || line === null || fileNames[file ?? -1] !== fileName) continue;
    const [first] = changes;
    if (first && !slice.lastWriteByLine.has(line))
      slice.lastWriteByLine.set(line, writeOf(line, first));

    const needed = changes.filter((change) => neededLocations.has(locationOf(change)));
    const distance = Math.min(
      isSeeding ? 0 : Infinity,
      isCondition(entry) ? (frameDistances.get(frameOf(entry)) ?? Infinity) + 1 : Infinity,
      ...needed.map((change) => (neededLocations.get(locationOf(change)) as number) + 1),
    );
    if (distance === Infinity) continue;
    seeds++;
    for (const change of needed) {
      const isLocal = change.table === frameOf(entry);
      if (neededLocations.get(locationOf(change)) === 0 && !isLocal)
        slice.lastWrites.push(writeOf(line, change));
      neededLocations.delete(locationOf(change));
    }
    for (const location of reads.map(locationOf)) setToMinimum(neededLocations, location, distance);
    for (const { name } of reads) {
      const variable = variableOrFieldOf(name.replaceAll("->", ".").replace(/\[[^[\]]*\]/g, ""));
      setToMinimum(slice.variableDistances, variable, distance);
    }
    setToMinimum(frameDistances, frameOf(entry), distance);
    setToMinimum(slice.distances, line, distance);
  }
  return slice;
}
