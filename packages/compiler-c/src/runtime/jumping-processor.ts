/**
 * A processor with setjmp and longjmp, even into a function that has returned.
 *
 * On a real machine that works only by the luck of a layout. Here the stack is merely counted: each
 * frame has a place on it, but keeps its locals in a block of a heap, which lasts for as long as a
 * jmp_buf leads to it. So old locals keep their values and harm nobody. Whether two places on the
 * stack overlap is for a StackWatcher to say.
 */
import { CODE_ADDRESS, STATICS_ADDRESS, alignUp, type CFunction } from "../module.ts";
import type { Host } from "./call-stacks.ts";
import type { Block } from "./heap.ts";
import { Processor } from "./processor.ts";
import type { Frame } from "./stack.ts";

/** What a call takes of the stack besides its variables. */
const CALL_BYTES = 16;
/** An array this large is there to take up the stack, not to hold data. */
const LEAST_RESERVING_BYTES = 4096;
const JMP_BUF_WORDS = 10;
const FILLED = 0x6a6d7062;
/** Frames and targets that nothing leads to are freed each time that so many more have been made. */
const COLLECTION_INTERVAL = 4096;

interface StackState {
  /** How much of the stack is taken. */
  depth: number;
  /** That of the last reserving array below this depth, or 0. */
  reservedAt: number;
}

export interface JumpFrame extends Frame {
  readonly parent: JumpFrame | null;
  /** How many frames lie below it. */
  readonly height: number;
  /** Where the parent goes on, which a later call of the parent's must not change. */
  readonly returnSite: number;
  readonly below: StackState;
  /** Its locals, then its arrays of variable length. */
  readonly blocks: { block: Block; depth: number }[];
  /** A jmp_buf has been filled in it or above it. */
  isCaptured: boolean;
  /** It is among those that only a collection frees. */
  isLingering: boolean;
  /** The number of the latest collection that found a way to it. */
  markedIn: number;
  /** The watcher's own note of whose frame this is, such as a thread. The processor never reads it. */
  owner: unknown;
}

export interface JumpTarget extends StackState {
  frame: JumpFrame | null;
  site: number;
}

export interface StackWatcher {
  /** The frame is on the stack, and has not run yet. Its arguments can be read. */
  onCall(frame: JumpFrame, isReserving: boolean): void;
  onArray(frame: JumpFrame): void;
  /** The frame is off the stack. */
  onReturn(frame: JumpFrame, result: number | undefined): void;
  beforeJump(): void;
}

/** For a frame that stands for Umix's own code. A return into one ends `run`. */
const HOST_FUNCTION: CFunction = {
  name: "Umix",
  entry: -1,
  frameBytes: 16,
  parameters: 0,
  locals: [],
};
const HOST_INDEX = -1;

export class JumpingProcessor extends Processor {
  watcher: StackWatcher | null = null;
  depth = 0;
  reservedAt = 0;
  /** Targets that Umix's own code holds, which no jmp_buf need lead to. */
  readonly held = new Set<JumpTarget>();
  #targets = new Map<number, JumpTarget>();
  /** Those that may be needed after they return, or that a jump has left behind. */
  #lingering: JumpFrame[] = [];
  #collections = 0;
  #made = 0;
  #bytesSinceCollection = 0;

  override reset(host: Host): void {
    super.reset(host);
    this.watcher = null;
    this.depth = this.reservedAt = this.#made = this.#bytesSinceCollection = 0;
    this.held.clear();
    this.#targets = new Map();
    this.#lingering = [];
  }

  get top(): JumpFrame | null {
    return (this.stack.frames.at(-1) as JumpFrame | undefined) ?? null;
  }

  /** A function pointer through which C code calls one of Umix's routines. */
  pointerTo(routine: string): number {
    if (!this.callees.includes(routine)) this.callees.push(routine);
    return CODE_ADDRESS + this.callees.indexOf(routine);
  }

  /** Pushes a frame for Umix's own code, which takes `bytes` of the stack. */
  pushHostFrame(bytes: number): void {
    this.#push(HOST_INDEX, HOST_FUNCTION, this.top?.address ?? 0, bytes, false);
  }

  popHostFrame(): void {
    this.pop(undefined);
  }

  /** Makes the host frame on top call a function, by its index or by a pointer to it. */
  callFromHost(callee: { index: number } | { pointer: number }, args: readonly number[]): void {
    const { address } = this.frame;
    const { words } = this.space;
    for (let at = 0; at < args.length; at++) words[(address >> 2) + at] = args[at] ?? 0;
    const index = "index" in callee ? callee.index : this.calleeAt(callee.pointer);
    if (typeof index !== "number") this.fault(`${index} is not one of the program's functions`);
    this.site = this.definitionOf(index).entry;
    this.push(index, address);
  }

  /** Where the running call would return to. */
  here(): JumpTarget {
    const { top, depth, reservedAt } = this;
    for (let frame = top; frame && !frame.isCaptured; frame = frame.parent) {
      frame.isCaptured = true;
      this.#linger(frame);
    }
    return { frame: top, site: top?.site ?? -1, depth, reservedAt };
  }

  jumpTo({ frame: top, site, depth, reservedAt }: JumpTarget): void {
    const frames = this.stack.frames as JumpFrame[];
    for (const frame of frames) this.#linger(frame);
    // Two threads have their first frames in common, and those can stay.
    let common = top;
    while (common !== null && frames[common.height] !== common) common = common.parent;
    const height = top === null ? 0 : top.height + 1;
    while (frames.length > height) frames.pop();
    while (frames.length < height) frames.push(top as JumpFrame);
    for (let frame = top; frame !== null && frame !== common; frame = frame.parent)
      frames[frame.height] = frame;
    if (top) top.site = this.site = site;
    this.depth = depth;
    this.reservedAt = reservedAt;
  }

  #linger(frame: JumpFrame): void {
    if (!frame.isLingering) this.#lingering.push(frame);
    frame.isLingering = true;
  }

  protected override callRoutine(name: string): unknown {
    if (name === "setjmp") return this.#setjmp();
    return name === "longjmp" ? this.#longjmp() : super.callRoutine(name);
  }

  /** Every word depends on the target, so that half a copy cannot pass for a whole one. */
  #setjmp(): number {
    const at = this.access(this.unsignedArgument(0), 4 * JMP_BUF_WORDS, true) >> 2;
    const serial = ++this.#made;
    this.#targets.set(serial, this.here());
    const { words } = this.space;
    words[at] = FILLED;
    for (let word = 1; word < JMP_BUF_WORDS; word++) words[at + word] = serial;
    if (serial % COLLECTION_INTERVAL === 0) this.#collect();
    return 0;
  }

  #longjmp(): number {
    const { words } = this.space;
    const at = this.access(this.unsignedArgument(0), 4 * JMP_BUF_WORDS, false) >> 2;
    const value = this.argument(1) || 1;
    const isWhole = words[at] === FILLED && words[at + JMP_BUF_WORDS - 1] === words[at + 1];
    const target = isWhole ? this.#targets.get(words[at + 1] ?? 0) : undefined;
    if (target === undefined) {
      const problem =
        words[at] === FILLED ? "was changed, or only partly copied" : "was never filled by setjmp";
      this.host.machine.halt("unfilled-jmp-buf", `longjmp: this jmp_buf ${problem}`);
    }
    this.watcher?.beforeJump();
    this.jumpTo(target);
    return value;
  }

  protected override push(functionIndex: number, argumentsAddress: number): Frame {
    const definition = this.definitionOf(functionIndex);
    let bytes = CALL_BYTES;
    let isReserving = false;
    for (const { variable, bytes: size } of definition.locals) {
      if (variable) bytes += size;
      if (variable && size >= LEAST_RESERVING_BYTES) isReserving = true;
    }
    return this.#push(functionIndex, definition, argumentsAddress, bytes, isReserving);
  }

  #push(
    functionIndex: number,
    definition: CFunction,
    argumentsAddress: number,
    bytes: number,
    isReserving: boolean,
  ): JumpFrame {
    const { top: parent, depth, reservedAt } = this;
    const block = this.#allocate(definition.frameBytes);
    block.locals = definition.locals;
    const { serial, address, site, end, locals } = this.newFrame(
      functionIndex,
      definition,
      block.address,
      argumentsAddress,
    );
    // Spreading the plain frame would be many times slower.
    const frame: JumpFrame = {
      functionIndex,
      function: definition,
      serial,
      address,
      argumentsAddress,
      site,
      end,
      locals,
      owner: null,
      parent,
      height: this.stack.frames.length,
      returnSite: parent?.site ?? -1,
      below: { depth, reservedAt },
      blocks: [{ block, depth }],
      isCaptured: false,
      isLingering: false,
      markedIn: 0,
    };
    this.stack.frames.push(frame);
    this.#take(bytes);
    if (isReserving) {
      this.reservedAt =
        definition.locals.find((local) => local.bytes >= LEAST_RESERVING_BYTES)?.variable?.line ??
        0;
    }
    this.watcher?.onCall(frame, isReserving);
    return frame;
  }

  protected override pop(result: number | undefined): boolean {
    const frame = this.stack.frames.pop() as JumpFrame;
    const { parent } = frame;
    if (!frame.isCaptured) this.#free(frame);
    if (parent) parent.site = frame.returnSite;
    ({ depth: this.depth, reservedAt: this.reservedAt } = frame.below);
    this.watcher?.onReturn(frame, result);
    return parent === null || parent.functionIndex === HOST_INDEX;
  }

  override allocateOnStack(bytes: number): number {
    const frame = this.frame as JumpFrame;
    const { depth } = this;
    this.#take(bytes);
    // Code that reserves a stack may write element 0 of an array that has none.
    const block = this.#allocate(Math.max(bytes, 8));
    frame.blocks.push({ block, depth });
    this.reservedAt = this.position()?.line ?? 0;
    this.watcher?.onArray(frame);
    return block.address;
  }

  override saveStack(): number {
    return this.depth;
  }

  /** A function that has called setjmp keeps its arrays until it returns. */
  override releaseStack(depth: number): void {
    const { blocks, isCaptured } = this.frame as JumpFrame;
    if (isCaptured) return;
    while (blocks.length > 1 && (blocks.at(-1)?.depth ?? 0) >= depth)
      this.#release(blocks.pop()?.block as Block);
    this.depth = depth;
  }

  #take(bytes: number): void {
    this.depth = alignUp(this.depth + bytes, 16);
    if (this.depth > this.stack.limit - this.stack.address) this.overflow();
  }

  #allocate(bytes: number): Block {
    this.#collectIfShortOf(bytes);
    const heap = this.space.heapForFrame(this.depth, bytes);
    const end = heap.end;
    const block = heap.allocate(bytes, null);
    this.probe?.tables.forget(block);
    if (heap.end > end) {
      this.host.checkMemory();
      this.space.growToHoldHeap();
    }
    return block;
  }

  /** Code that carves a new stack for each thread leaves large arrays behind after few setjmps. */
  #collectIfShortOf(bytes: number): void {
    const limit = this.host.machine.limits.memoryMiB * 2 ** 20;
    this.#bytesSinceCollection += bytes;
    const isDue = this.#bytesSinceCollection > limit / 4;
    if (isDue && !this.space.heap.fits(bytes, limit / 2)) this.#collect();
  }

  #release(block: Block): void {
    this.space.heapAt(block.address)?.free(block);
  }

  #free(frame: JumpFrame): void {
    for (const { block } of frame.blocks) this.#release(block);
  }

  /** Marks what the jmp_bufs in memory lead to, and frees the rest. */
  #collect(): void {
    const { words, heap } = this.space;
    const targets = new Map<number, JumpTarget>();
    const frames: JumpFrame[] = [];
    const mark = ++this.#collections;
    const keep = (top: JumpFrame | null): void => {
      for (let frame = top; frame && frame.markedIn !== mark; frame = frame.parent) {
        frame.markedIn = mark;
        frames.push(frame);
      }
    };
    const scan = ({ address, bytes }: Pick<Block, "address" | "bytes">): void => {
      const part = words.subarray(address >> 2, (address + bytes) >> 2);
      for (let at = -1; (at = part.indexOf(FILLED, at + 1)) >= 0;) {
        const serial = part[at + 1] ?? 0;
        const target = this.#targets.get(serial);
        if (target) keep(targets.set(serial, target) && target.frame);
      }
    };
    keep(this.top);
    for (const { frame } of this.held) keep(frame);
    scan({ address: STATICS_ADDRESS, bytes: this.module.staticsEnd - STATICS_ADDRESS });
    heap.blocksFromMalloc().forEach(scan);
    // The loop also visits the frames that it adds.
    for (const { blocks } of frames) for (const { block } of blocks) scan(block);
    this.#targets = targets;
    this.#bytesSinceCollection = 0;
    for (const frame of this.#lingering) if (frame.markedIn !== mark) this.#free(frame);
    this.#lingering = this.#lingering.filter(({ markedIn }) => markedIn === mark);
  }
}
