import { alignUp, type CObject } from "../module.ts";
import { itemAt } from "./objects.ts";

export interface HeapBlock {
  readonly address: number;
  readonly capacity: number;
  bytes: number;
  isFree: boolean;
  /**
   * The line of the malloc call that allocated the block. It is null for a block that holds a
   * JumpingProcessor's frame or array.
   */
  line: number | null;
  /** The objects in the block, if it holds a function's frame. */
  locals?: CObject[] | undefined;
}

const GAP = 16;
/**
 * The size of a Block object in the isolate's own heap, which counts against the memory limit too.
 */
const RECORD_BYTES = 96;

/**
 * Rounds a size up to a size class. There are only four classes for each power of two, so a freed
 * block is soon reused.
 */
function capacityFor(bytes: number): number {
  const step = Math.max(GAP, (1 << 29) >> Math.clz32(Math.min(bytes + GAP, 2 ** 31)));
  return alignUp(bytes + GAP, step);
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
  lastLine: number | undefined;
  #blocks: HeapBlock[] = [];
  #freeByCapacity = new Map<number, HeapBlock[]>();

  constructor(address: number) {
    this.address = address;
    this.end = address;
  }

  get footprint(): number {
    return this.end - this.address + this.#blocks.length * RECORD_BYTES;
  }

  blocksFromMalloc(): HeapBlock[] {
    return this.#blocks.filter(({ line, isFree }) => line !== null && !isFree);
  }

  blockAt(address: number): HeapBlock | undefined {
    return itemAt(this.#blocks, address);
  }

  /** Returns whether `bytes` could be allocated without the heap growing past `mostBytes`. */
  fits(bytes: number, mostBytes: number): boolean {
    const capacity = capacityFor(bytes);
    return (
      this.end - this.address + capacity <= mostBytes ||
      Boolean(this.#freeByCapacity.get(capacity)?.length)
    );
  }

  /**
   * Allocates a block. This may move `end` past the end of the memory, which the caller must then
   * grow.
   */
  allocate(bytes: number, line: number | null): HeapBlock {
    const capacity = capacityFor(bytes);
    let block = this.#freeByCapacity.get(capacity)?.pop();
    if (block === undefined) {
      block = { address: this.end, capacity, bytes, isFree: false, line };
      this.#blocks.push(block);
      this.end += capacity;
    }
    block.bytes = bytes;
    block.isFree = false;
    block.line = line;
    block.locals = undefined;
    if (line !== null) {
      this.bytesInUse += bytes;
      this.lastLine = line;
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
    this.lastLine = other.lastLine;
    this.bytesInUse = other.bytesInUse;
    this.#blocks = other.#blocks.map((block) => ({ ...block }));
    this.#freeByCapacity = new Map();
    for (const block of this.#blocks) if (block.isFree) this.#listAsFree(block);
  }

  #listAsFree(block: HeapBlock): void {
    const list = this.#freeByCapacity.get(block.capacity);
    if (list === undefined) this.#freeByCapacity.set(block.capacity, [block]);
    else list.push(block);
  }
}
