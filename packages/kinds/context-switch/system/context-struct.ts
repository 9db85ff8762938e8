/**
 * Reads and writes the CONTEXT struct, in which kernels for the later version (edition) of the C
 * assignment store a saved process. It is plain bytes, so a kernel may copy it in any way.
 *
 * Umix lays the bytes out as four words: `pid`, `depth` (of the call stack), `serial` (a number
 * that identifies the call) and `site` (the place in the code). Checksums fill the rest.
 */
import type { StackPosition } from "#compiler-c/runtime";
import { MAXPROCS } from "#umix";

/** The size of `struct { int pid; jmp_buf env; }`, which is how sys.h declares a CONTEXT. */
export const CONTEXT_BYTES = 44;

/**
 * The value of a CONTEXT's `depth` field that marks the start of a new process. The `serial` field
 * then holds the number of processes created so far, including this one.
 */
export const NEW_PROCESS = -1;

const HEADER_BYTES = 16;

/**
 * Returns the checksum to store in the otherwise unused word at `offset`. The checksums reveal a
 * CONTEXT that was only partly copied.
 */
function checksumWord({ pid, depth, serial, site }: StackPosition, offset: number): number {
  const mix = (hash: number, word: number): number => Math.imul(hash ^ word, 0x01000193) + offset;
  return mix(mix(mix(mix(0x811c9dc5, pid), depth), serial), site) | 0x01010101;
}

export function writeContext(view: DataView, address: number, saved: StackPosition): void {
  view.setInt32(address, saved.pid, true);
  view.setInt32(address + 4, saved.depth, true);
  view.setInt32(address + 8, saved.serial, true);
  view.setInt32(address + 12, saved.site, true);
  for (let offset = HEADER_BYTES; offset < CONTEXT_BYTES; offset += 4) {
    view.setInt32(address + offset, checksumWord(saved, offset), true);
  }
}

/**
 * Returns the stack position saved in a CONTEXT, or null if its checksums do not match. `word`
 * returns the CONTEXT's 32-bit word at an index.
 */
export function readContext(word: (index: number) => number): StackPosition | null {
  const saved = { pid: word(0), depth: word(1), serial: word(2), site: word(3) };
  for (let offset = HEADER_BYTES; offset < CONTEXT_BYTES; offset += 4) {
    if (word(offset / 4) !== checksumWord(saved, offset)) return null;
  }
  return saved;
}

/**
 * Returns the words of a snapshot of the kernel's memory, without the `serial` field and the
 * checksums of each CONTEXT in it. Those change at every save, and would make equal states look
 * different.
 */
export function withoutSerials(words: readonly number[]): number[] {
  const kept: number[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? 0;
    const saved =
      word > 0 && word <= MAXPROCS ? readContext((index) => words[at + index] ?? 0) : null;
    kept.push(word);
    if (saved === null) continue;
    kept.push(saved.depth, saved.site);
    at += CONTEXT_BYTES / 4 - 1;
  }
  return kept;
}
