/**
 * Finds the names of the variables that hold a recorded program's semaphores, so that the viewer
 * can show a semaphore by name and not only by id.
 */
import type { Entry, RecordedChange, RecordedRead } from "#protocol";
import { kind } from "./kind.ts";

/** Maps a semaphore's id to the variable that holds it, such as `shm.mutex`. */
export type SemaphoreNames = ReadonlyMap<number, string>;

/**
 * The events of Wait ("blocks" if it blocks, and "passes" if not) and of Signal. Their value is the
 * semaphore's id.
 */
const WAIT_AND_SIGNAL_EVENTS = ["passes", "blocks", "signal"];

/** These events can come between a statement and the event of its call. */
const IGNORED_EVENTS = ["preempted", "returns"];

/**
 * The viewer asks for the names each time that it redraws, so they are found once for each
 * recording.
 */
const cache = new WeakMap<readonly Entry[], SemaphoreNames>();

function isInUserCode({ stack: [outermost] }: Entry): boolean {
  return outermost !== undefined && !kind.entryPoints.some(({ name }) => name === outermost.name);
}

function isLocal({ stack, statics }: Entry, { table }: RecordedRead | RecordedChange): boolean {
  return table !== statics && stack.some(({ locals }) => locals === table);
}

function findNames(entries: readonly Entry[]): SemaphoreNames {
  const assignedGlobals = new Map<number, string>();
  const assignedLocals = new Map<number, string>();
  const readGlobals = new Map<number, string>();
  const previousEntryByPid = new Map<number, Entry>();
  for (const entry of entries.filter(isInUserCode)) {
    if (entry.event !== undefined && IGNORED_EVENTS.includes(entry.event.kind)) continue;
    const previous = previousEntryByPid.get(entry.pid);
    previousEntryByPid.set(entry.pid, entry);
    if (previous?.line !== entry.line) continue;

    const [change] = entry.changes;
    if (previous.event?.kind === "seminit" && entry.isResumed && change !== undefined) {
      const assigned = isLocal(entry, change) ? assignedLocals : assignedGlobals;
      assigned.set(Number(change.after), change.name);
    }
    if (entry.event !== undefined && WAIT_AND_SIGNAL_EVENTS.includes(entry.event.kind)) {
      const id = Number(entry.event.value);
      const read = previous.reads.at(-1);
      if (read?.value === String(id) && !isLocal(previous, read) && !readGlobals.has(id))
        readGlobals.set(id, read.name);
    }
  }
  return new Map([...assignedLocals, ...readGlobals, ...assignedGlobals]);
}

/**
 * A semaphore is named after the global variable that was assigned the result of its Seminit. If
 * the recording does not show one, it is named after the first global that was passed to Wait or
 * Signal, or else after the local that was assigned the result.
 */
export function semaphoreNamesIn(entries: readonly Entry[]): SemaphoreNames {
  const names = cache.get(entries) ?? findNames(entries);
  cache.set(entries, names);
  return names;
}
