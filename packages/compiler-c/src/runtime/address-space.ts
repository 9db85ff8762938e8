/**
 * The memory of one kernel or process. From the bottom up it has a page that C code may not access,
 * the statics, the stacks and the heap.
 */
import { STATICS_ADDRESS, alignUp, type CModule, type CObject } from "../module.ts";
import { Memory, PAGE_BYTES, type WasmMemory } from "../webassembly.ts";
import { Heap } from "./heap.ts";
import { describeOverrun, itemAtOrBefore } from "./objects.ts";
import { Stack } from "./stack.ts";

/** The number of stacks in a memory, and the size of each. */
export interface StackLayout {
  count: number;
  bytesPerStack: number;
}

/**
 * A JumpingProcessor, which runs code that may use longjmp, keeps its frames in heap blocks. A
 * student's code may compare the addresses of locals to see how deep the stack is, so deeper frames
 * must get lower addresses. Each 16 KiB of depth therefore has a small heap of its own, called a
 * band.
 */
const STACK_BYTES_PER_BAND = 16 * 1024;
/** A band has a little extra room, for the gaps after its blocks. */
const BAND_BYTES = STACK_BYTES_PER_BAND + 256;

export class AddressSpace {
  readonly memory: WasmMemory;
  readonly stacks: Stack[];
  heap: Heap;
  /** These three views are replaced whenever the memory grows. */
  bytes: Uint8Array;
  words: Int32Array;
  view: DataView;
  readonly #statics: CObject[];
  readonly #staticsEnd: number;
  /**
   * The bands by index. They lie where the stack would be, and band 0 is at the highest address.
   * Only a JumpingProcessor has any.
   */
  #bands: (Heap | undefined)[] = [];

  constructor({ statics, staticsEnd }: CModule, stackLayout: StackLayout) {
    this.#statics = statics;
    this.#staticsEnd = staticsEnd;
    const stackAddress = (index: number): number =>
      alignUp(staticsEnd, PAGE_BYTES) + index * stackLayout.bytesPerStack;
    this.stacks = Array.from(
      { length: stackLayout.count },
      (_, index) => new Stack(stackAddress(index), stackLayout.bytesPerStack),
    );
    this.heap = new Heap(stackAddress(stackLayout.count));
    this.memory = new Memory({ initial: this.heap.address / PAGE_BYTES + 1 });
    this.words = new Int32Array(this.memory.buffer);
    this.bytes = new Uint8Array(this.memory.buffer);
    this.view = new DataView(this.memory.buffer);
  }

  /**
   * The number of bytes that count against the memory limit. Every byte that the code may have
   * accessed is counted.
   */
  get footprint(): number {
    let bytes = this.#staticsEnd + this.heap.footprint;
    for (const stack of this.stacks) bytes += stack.highWater - stack.address;
    return bytes;
  }

  /**
   * Copies `initialBytes` to the bottom of the memory, zeroes the rest, and empties the stacks and
   * the heap.
   */
  reset(initialBytes: Uint8Array): void {
    this.bytes.set(initialBytes);
    this.bytes.fill(0, initialBytes.length, this.#staticsEnd);
    for (const stack of this.stacks) {
      this.bytes.fill(0, stack.address, stack.highWater);
      stack.highWater = stack.address;
      stack.frames = [];
    }
    for (const band of this.#bands) if (band) this.bytes.fill(0, band.address, band.end);
    this.#bands = [];
    const { address, end } = this.heap;
    if (end === address) return;
    this.heap.clear(this.bytes);
    this.heap = new Heap(address);
  }

  /** Makes this memory a copy of `other`. This memory must have just been reset. */
  copyFrom(other: AddressSpace): void {
    this.#copyBytes(other, 0, this.#staticsEnd);
    for (const [index, stack] of other.stacks.entries()) {
      this.stacks[index]?.copyFrames(stack);
      this.#copyBytes(other, stack.address, stack.highWater);
    }
    if (other.heap.end === other.heap.address) return;
    this.heap.copyFrom(other.heap);
    this.growToHoldHeap();
    this.#copyBytes(other, this.heap.address, this.heap.end);
  }

  #copyBytes(from: AddressSpace, start: number, end: number): void {
    this.bytes.set(from.bytes.subarray(start, end), start);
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

  /**
   * Returns the heap in which to allocate a frame at this stack depth. That is the depth's band, or
   * the main heap if the band is full.
   */
  heapForFrame(depth: number, bytes: number): Heap {
    const index = Math.floor(depth / STACK_BYTES_PER_BAND);
    const address = this.heap.address - (index + 1) * BAND_BYTES;
    if (address < this.#staticsEnd) return this.heap;
    this.#bands[index] ??= new Heap(address);
    const band = this.#bands[index];
    return band.canAllocate(bytes, BAND_BYTES) ? band : this.heap;
  }

  heapAt(address: number): Heap | undefined {
    if (address >= this.heap.address) return this.heap;
    if (this.#bands.length === 0 || address < this.#staticsEnd) return undefined;
    return this.#bands[Math.floor((this.heap.address - 1 - address) / BAND_BYTES)];
  }

  /**
   * Returns how many bytes from `address` on may be accessed. The result is zero or negative if
   * none may. Every access through a pointer calls this first, so it also marks the heap block as
   * dirty. A reset zeroes only the dirty blocks.
   */
  accessibleBytesAt(address: number, isWrite: boolean): number {
    const heap = this.heapAt(address);
    if (heap !== undefined) {
      const block = heap.blockAtOrBefore(address);
      if (block === undefined || block.isFree) return 0;
      block.isDirty = true;
      const part = block.locals
        ? itemAtOrBefore(block.locals, address - block.address)
        : { address: 0, bytes: block.bytes };
      return part ? block.address + part.address + part.bytes - address : 0;
    }
    const stack = address < this.#staticsEnd ? undefined : itemAtOrBefore(this.stacks, address);
    if (stack === undefined) {
      const object = itemAtOrBefore(this.#statics, address);
      return object && !(isWrite && object.isConstant)
        ? object.address + object.bytes - address
        : 0;
    }
    const frame = itemAtOrBefore(stack.frames, address);
    // Above the top frame, the locals of functions that have returned stay accessible, as on a real
    // stack.
    if (frame === undefined || address >= frame.end) return stack.highWater - address;
    const local = itemAtOrBefore(frame.locals, address - frame.address);
    return local ? frame.address + local.address + local.bytes - address : 0;
  }

  isNull(address: number): boolean {
    return address < STATICS_ADDRESS - NULL_MARGIN;
  }

  /** Returns the static or local at or just below `address`, with its absolute address. */
  variableAt(address: number): CObject | undefined {
    if (address < this.#staticsEnd) return itemAtOrBefore(this.#statics, address);
    const frame = itemAtOrBefore(itemAtOrBefore(this.stacks, address)?.frames ?? [], address);
    const local =
      frame && address < frame.end
        ? itemAtOrBefore(frame.locals, address - frame.address)
        : undefined;
    return frame && local && { ...local, address: frame.address + local.address };
  }

  /** Returns the message for an invalid access at `address`. */
  describeFault(address: number, isWrite: boolean): string {
    const access = isWrite ? "Write" : "Read";
    if (this.isNull(address)) return `${access} through a null pointer`;
    return (
      this.#describeByNearestObject(address, isWrite) ??
      `${access} at the address 0x${address.toString(16)}, outside every variable`
    );
  }

  #describeByNearestObject(address: number, isWrite: boolean): string | null {
    if (address < this.#staticsEnd) {
      const object = itemAtOrBefore(this.#statics, address);
      if (isWrite && object?.isConstant && address < object.address + object.bytes) {
        return `Write to ${object.variable?.name ?? "a string literal"}, which is constant`;
      }
      return describeOverrun(this.#statics, address);
    }
    const heap = this.heapAt(address);
    if (heap !== undefined) {
      const block = address < heap.end ? heap.blockAtOrBefore(address) : undefined;
      if (block === undefined) return null;
      if (block.isFree) return "This code accesses memory that has been freed";
      if (block.locals) return describeOverrun(block.locals, address - block.address);
      if (block.line === null) return "This memory access is past the end of an array";
      return `This memory access is past the end of the ${block.bytes} bytes allocated at line ${block.line}`;
    }
    const frame = itemAtOrBefore(itemAtOrBefore(this.stacks, address)?.frames ?? [], address);
    if (frame === undefined || address >= frame.end) return null;
    return describeOverrun(frame.locals, address - frame.address);
  }
}

/**
 * An access up to this many bytes below the first static is treated as a negative index into that
 * static, and not as an access through a null pointer.
 */
const NULL_MARGIN = 256;
