/** The ways to move through a recording. Each returns the index to go to, or null if there is none. */
import type { Entry } from "#protocol";

export type Direction = 1 | -1;

export type Move = (entries: readonly Entry[], from: number, direction: Direction) => number | null;

function search(
  entries: readonly Entry[],
  from: number,
  direction: Direction,
  isWanted: (entry: Entry, index: number) => boolean,
): number | null {
  for (let index = from + direction; index >= 0 && index < entries.length; index += direction) {
    if (isWanted(entries[index] as Entry, index)) return index;
  }
  return null;
}

export const stepInto: Move = (entries, from, direction) =>
  search(entries, from, direction, () => true);

/**
 * Returns whether the entry is in the same process as `start`, with a stack of at most `depth`
 * frames. Returns false if one of the two entries is in the kernel and the other is in the program,
 * since the kernel and the program have separate stacks.
 */
function isNoDeeper(start: Entry, depth: number, { pid, stack }: Entry): boolean {
  const isOnOtherStack = stack.length > 0 && stack[0]?.file !== start.stack[0]?.file;
  return pid === start.pid && !isOnOtherStack && stack.length <= depth;
}

/**
 * Goes to the next statement of this function or of a caller. It skips called functions and other
 * processes.
 */
export const stepOver: Move = (entries, from, direction) => {
  const start = entries[from];
  if (start === undefined || start.stack.length === 0) return stepInto(entries, from, direction);
  return search(
    entries,
    from,
    direction,
    (entry) =>
      isNoDeeper(start, start.stack.length, entry) && (!entry.event || entry.stack.length === 0),
  );
};

/** Goes forwards to just after this function returns, or backwards to just before it was called. */
export const stepOut: Move = (entries, from, direction) => {
  const start = entries[from];
  if (start === undefined || start.stack.length === 0) return null;
  return search(entries, from, direction, (entry) =>
    isNoDeeper(start, start.stack.length - 1, entry),
  );
};

/** Goes to the first entry after the next or previous context switch. */
export const toSwitch: Move = (entries, from, direction) =>
  search(entries, from, direction, ({ pid }, index) => pid !== (entries[index - 1]?.pid ?? pid));

export const toEvent: Move = (entries, from, direction) =>
  search(entries, from, direction, ({ event }) => event !== undefined);

/**
 * Goes to the next entry that runs the line. If there is none, it goes back to the latest entry
 * that ran it.
 */
export function toLine(
  entries: readonly Entry[],
  from: number,
  file: number,
  line: number,
): number | null {
  const isOnLine = (entry: Entry): boolean =>
    entry.file === file && entry.line === line && !entry.event;
  return search(entries, from, 1, isOnLine) ?? search(entries, from + 1, -1, isOnLine);
}
