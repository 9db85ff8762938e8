/** One memory: an unmapped page, the statics, the stacks, then the heap. */
import { STATICS_ADDRESS, alignUp, type CModule, type CObject } from "../module.ts";
import { Memory, PAGE_BYTES, type WasmMemory } from "../webassembly.ts";
import { Heap } from "./heap.ts";
import { describeOverrun, itemAt } from "./objects.ts";
import { Stack } from "./stack.ts";

export interface StackPlan {
  count: number;
  bytes: number;
}

/** Each so many bytes of a counted stack have a small heap of their own, with a little room to spare. */
const DEPTH_OF_A_BAND = 16 * 1024;
const BAND_BYTES = DEPTH_OF_A_BAND + 256;

export class AddressSpace {
  readonly memory: WasmMemory;
  readonly stacks: Stack[];
  heap: Heap;
  /** All three are replaced when the memory grows. */
  bytes: Uint8Array;
  words: Int32Array;
  view: DataView;
  readonly #statics: CObject[];
  readonly #staticsEnd: number;
  /** They take the stack's place, from its top down. Only a JumpingProcessor has any. */
  readonly #bands = new Map<number, Heap>();

  constructor({ statics, staticsEnd }: CModule, plan: StackPlan) {
    this.#statics = statics;
    this.#staticsEnd = staticsEnd;
    const stackAddress = (index: number): number =>
      alignUp(staticsEnd, PAGE_BYTES) + index * plan.bytes;
    this.stacks = Array.from(
      { length: plan.count },
      (_, index) => new Stack(stackAddress(index), plan.bytes),
    );
    this.heap = new Heap(stackAddress(plan.count));
    this.memory = new Memory({ initial: this.heap.address / PAGE_BYTES + 1 });
    this.words = new Int32Array(this.memory.buffer);
    this.bytes = new Uint8Array(this.memory.buffer);
    this.view = new DataView(this.memory.buffer);
  }

  /** What counts against the memory limit: all that may have been touched. */
  get footprint(): number {
    const stacks = this.stacks.reduce((sum, stack) => sum + stack.highWater - stack.address, 0);
    return this.#staticsEnd + stacks + this.heap.footprint;
  }

  /** Leaves `start`, and zeros after it. */
  reset(start: Uint8Array): void {
    this.bytes.set(start);
    this.bytes.fill(0, start.length, this.#staticsEnd);
    for (const stack of this.stacks) {
      this.bytes.fill(0, stack.address, stack.highWater);
      stack.highWater = stack.address;
      stack.frames = [];
    }
    for (const { address, end } of [this.heap, ...this.#bands.values()])
      this.bytes.fill(0, address, end);
    this.#bands.clear();
    this.heap = new Heap(this.heap.address);
  }

  copyFrom(other: AddressSpace): void {
    const copy = (start: number, end: number): void =>
      this.bytes.set(other.bytes.subarray(start, end), start);
    this.reset(other.bytes.subarray(0, this.#staticsEnd));
    for (const [index, stack] of other.stacks.entries()) {
      this.stacks[index]?.copyFrames(stack);
      copy(stack.address, stack.highWater);
    }
    this.heap.copyFrom(other.heap);
    this.growToHoldHeap();
    copy(this.heap.address, this.heap.end);
  }

  growToHoldHeap(): void {
    const missing = this.heap.end - this.bytes.length;
    if (missing <= 0) return;
    const heapBytes = this.heap.end - this.heap.address;
    this.memory.grow(Math.ceil(Math.max(missing, heapBytes / 4) / PAGE_BYTES));
    this.words = new Int32Array(this.memory.buffer);
    this.bytes = new Uint8Array(this.memory.buffer);
    this.view = new DataView(this.memory.buffer);
  }

  /** The heap for a frame at this depth of the stack: if it can be, one whose addresses show the depth. */
  heapForFrame(depth: number, bytes: number): Heap {
    const index = Math.floor(depth / DEPTH_OF_A_BAND);
    const address = this.heap.address - (index + 1) * BAND_BYTES;
    if (address < this.#staticsEnd) return this.heap;
    if (!this.#bands.has(index)) this.#bands.set(index, new Heap(address));
    const band = this.#bands.get(index) as Heap;
    return band.fits(bytes, BAND_BYTES) ? band : this.heap;
  }

  heapAt(address: number): Heap | undefined {
    if (address >= this.heap.address) return this.heap;
    if (this.#bands.size === 0 || address < this.#staticsEnd) return undefined;
    return this.#bands.get(Math.floor((this.heap.address - 1 - address) / BAND_BYTES));
  }

  /** How many bytes from `address` on may be touched. None if the result is not positive. */
  room(address: number, toWrite: boolean): number {
    const heap = this.heapAt(address);
    if (heap !== undefined) {
      const block = heap.blockAt(address);
      if (block === undefined || block.isFree) return 0;
      const part = block.locals
        ? itemAt(block.locals, address - block.address)
        : { address: 0, bytes: block.bytes };
      return part ? block.address + part.address + part.bytes - address : 0;
    }
    const stack = address < this.#staticsEnd ? undefined : itemAt(this.stacks, address);
    if (stack === undefined) {
      const object = itemAt(this.#statics, address);
      return object && !(toWrite && object.isConstant)
        ? object.address + object.bytes - address
        : 0;
    }
    const frame = itemAt(stack.frames, address);
    // The locals of a function that has returned are there until they are overwritten.
    if (frame === undefined || address >= frame.end) return stack.highWater - address;
    const local = itemAt(frame.locals, address - frame.address);
    return local ? frame.address + local.address + local.bytes - address : 0;
  }

  isNull(address: number): boolean {
    return address < STATICS_ADDRESS - NULL_MARGIN;
  }

  /** The static or local that `address` lies in, with its whole address. */
  variableAt(address: number): CObject | undefined {
    if (address < this.#staticsEnd) return itemAt(this.#statics, address);
    const frame = itemAt(itemAt(this.stacks, address)?.frames ?? [], address);
    const local =
      frame && address < frame.end ? itemAt(frame.locals, address - frame.address) : undefined;
    return frame && local && { ...local, address: frame.address + local.address };
  }

  /** Why an access at `address` does not fit into the room there. */
  describeFault(address: number, toWrite: boolean): string {
    const access = toWrite ? "Write" : "Read";
    if (this.isNull(address)) return `${access} through a null pointer`;
    return (
      this.#describeNeighbour(address, toWrite) ??
      `${access} at the address 0x${address.toString(16)}, outside every variable`
    );
  }

  #describeNeighbour(address: number, toWrite: boolean): string | null {
    if (address < this.#staticsEnd) {
      const object = itemAt(this.#statics, address);
      if (toWrite && object?.isConstant && address < object.address + object.bytes) {
        return `Write to ${object.variable?.name ?? "a string literal"}, which is constant`;
      }
      return describeOverrun(this.#statics, address);
    }
    const heap = this.heapAt(address);
    if (heap !== undefined) {
      const block = address < heap.end ? heap.blockAt(address) : undefined;
      if (block === undefined) return null;
      if (block.isFree) return "This memory has been freed";
      if (block.locals) return describeOverrun(block.locals, address - block.address);
      if (block.line === null) return "This goes past the end of an array";
      return `This goes past the end of the ${block.bytes} bytes allocated at line ${block.line}`;
    }
    const frame = itemAt(itemAt(this.stacks, address)?.frames ?? [], address);
    if (frame === undefined || address >= frame.end) return null;
    return describeOverrun(frame.locals, address - frame.address);
  }
}

/** Just below the first static, an access is likelier to be that one's index -1. */
const NULL_MARGIN = 256;
