import { alignUp, type CObject } from "../module.ts";
import { itemAt } from "./objects.ts";

export interface Block {
  readonly address: number;
  readonly capacity: number;
  bytes: number;
  isFree: boolean;
  /** Of the call of malloc that asked for it. Null for a block that the processor uses. */
  line: number | null;
  /** For a function's frame. */
  locals?: CObject[] | undefined;
}

const GAP = 16;
/** What a block's record takes in the isolate, which counts against the memory limit too. */
const RECORD_BYTES = 96;

/** Four sizes to each doubling, so that freed blocks are soon of use again. */
function capacityFor(bytes: number): number {
  const step = Math.max(GAP, (1 << 29) >> Math.clz32(Math.min(bytes + GAP, 2 ** 31)));
  return alignUp(bytes + GAP, step);
}

/** The records of malloc's blocks. They are kept outside C's memory, where no stray pointer reaches. */
export class Heap {
  readonly address: number;
  end: number;
  /** From malloc. */
  bytesInUse = 0;
  /** The line of the latest call of malloc, if there ever was one. */
  lastLine: number | undefined;
  #blocks: Block[] = [];
  #freeByCapacity = new Map<number, Block[]>();

  constructor(address: number) {
    this.address = address;
    this.end = address;
  }

  get footprint(): number {
    return this.end - this.address + this.#blocks.length * RECORD_BYTES;
  }

  blocksFromMalloc(): Block[] {
    return this.#blocks.filter(({ line, isFree }) => line !== null && !isFree);
  }

  blockAt(address: number): Block | undefined {
    return itemAt(this.#blocks, address);
  }

  /** Whether such a block could be had with the heap no larger than `mostBytes`. */
  fits(bytes: number, mostBytes: number): boolean {
    const capacity = capacityFor(bytes);
    return (
      this.end - this.address + capacity <= mostBytes ||
      Boolean(this.#freeByCapacity.get(capacity)?.length)
    );
  }

  /** May move `end` past the memory, which the caller must then grow. */
  allocate(bytes: number, line: number | null): Block {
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

  free(block: Block): void {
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

  #listAsFree(block: Block): void {
    const list = this.#freeByCapacity.get(block.capacity);
    if (list === undefined) this.#freeByCapacity.set(block.capacity, [block]);
    else list.push(block);
  }
}
