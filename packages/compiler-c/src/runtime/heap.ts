import { alignUp, type CObject } from "../module.ts";
import { itemAtOrBefore } from "./objects.ts";

export interface HeapBlock {
  readonly address: number;
  readonly capacity: number;
  /** The size that was requested, which is less than the capacity. */
  bytes: number;
  isFree: boolean;
  /**
   * Whether the block may have been written. Until then it holds only zeros, and need not be
   * cleared or scanned. This saves much time in the threads assignment, whose solutions reserve
   * stack space with large arrays that they seldom write.
   */
  isDirty: boolean;
  /**
   * The line of the malloc call that allocated the block. It is null for a block that holds a frame
   * or a variable-length array (see jumping-processor.ts).
   */
  line: number | null;
  /** The objects in the block, if it holds a function's frame. */
  locals: CObject[] | undefined;
}

/**
 * The unused bytes after each block, so that a small overrun does not reach the next block. It is
 * also the smallest step between two size classes.
 */
const GUARD_BYTES = 16;
/**
 * The size of a HeapBlock object in the JavaScript heap, which counts against the memory limit too.
 */
const RECORD_BYTES = 96;

/**
 * Rounds a size up to a size class. There are only four classes for each power of two, so a freed
 * block is soon reused.
 */
function capacityFor(bytes: number): number {
  const step = Math.max(
    GUARD_BYTES,
    (1 << 29) >> Math.clz32(Math.min(bytes + GUARD_BYTES, 2 ** 31)),
  );
  return alignUp(bytes + GUARD_BYTES, step);
}

/**
 * Numbers the size classes from 0. All capacities of 2 GiB and more share the last number. No such
 * block is ever freed, because allocating it halts the run at the memory limit.
 */
function sizeClassOf(capacity: number): number {
  const units = Math.min(capacity, 2 ** 31) / GUARD_BYTES;
  const shift = Math.max(0, 29 - Math.clz32(units));
  return 4 * shift + (units >> shift);
}

/**
 * The allocator behind malloc. Its records are kept outside C's memory, where a stray pointer
 * cannot corrupt them.
 */
export class Heap {
  readonly address: number;
  end: number;
  /** The bytes that have been allocated by malloc and not yet freed. */
  bytesInUse = 0;
  /** The line of the latest call of malloc, if there ever was one. */
  lastMallocLine: number | undefined;
  #blocks: HeapBlock[] = [];
  #freeBySizeClass: (HeapBlock[] | undefined)[] = [];

  constructor(address: number) {
    this.address = address;
    this.end = address;
  }

  /** The bytes that count against the memory limit: the whole heap, and the allocator's records. */
  get footprint(): number {
    return this.end - this.address + this.#blocks.length * RECORD_BYTES;
  }

  blocksFromMalloc(): HeapBlock[] {
    return this.#blocks.filter(({ line, isFree }) => line !== null && !isFree);
  }

  /** Zeroes all that has been written to the heap's part of `memory`. */
  clear(memory: Uint8Array): void {
    for (const { address, capacity, isDirty } of this.#blocks)
      if (isDirty) memory.fill(0, address, address + capacity);
  }

  blockAtOrBefore(address: number): HeapBlock | undefined {
    return itemAtOrBefore(this.#blocks, address);
  }

  /** Returns whether `bytes` could be allocated without the heap growing past `maxHeapBytes`. */
  canAllocate(bytes: number, maxHeapBytes: number): boolean {
    const capacity = capacityFor(bytes);
    return (
      this.end - this.address + capacity <= maxHeapBytes ||
      Boolean(this.#freeBySizeClass[sizeClassOf(capacity)]?.length)
    );
  }

  /**
   * Allocates a block. This may move `end` past the end of the memory, which the caller must then
   * grow.
   */
  allocate(bytes: number, line: number | null): HeapBlock {
    const capacity = capacityFor(bytes);
    let block = this.#freeBySizeClass[sizeClassOf(capacity)]?.pop();
    if (block === undefined) {
      block = {
        address: this.end,
        capacity,
        bytes,
        isFree: false,
        isDirty: false,
        line,
        locals: undefined,
      };
      this.#blocks.push(block);
      this.end += capacity;
    }
    block.bytes = bytes;
    block.isFree = false;
    block.line = line;
    block.locals = undefined;
    if (line !== null) {
      this.bytesInUse += bytes;
      this.lastMallocLine = line;
    }
    return block;
  }

  free(block: HeapBlock): void {
    block.isFree = true;
    if (block.line !== null) this.bytesInUse -= block.bytes;
    this.#listAsFree(block);
  }

  copyFrom(other: Heap): void {
    this.end = other.end;
    this.lastMallocLine = other.lastMallocLine;
    this.bytesInUse = other.bytesInUse;
    this.#blocks = other.#blocks.map((block) => ({ ...block }));
    this.#freeBySizeClass = [];
    for (const block of this.#blocks) if (block.isFree) this.#listAsFree(block);
  }

  #listAsFree(block: HeapBlock): void {
    const sizeClass = sizeClassOf(block.capacity);
    this.#freeBySizeClass[sizeClass] ??= [];
    this.#freeBySizeClass[sizeClass].push(block);
  }
}
