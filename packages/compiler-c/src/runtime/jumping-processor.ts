/**
 * A processor (an engine that runs compiled C) that supports setjmp and longjmp, even a longjmp
 * into a function that has returned.
 *
 * On a real machine such a jump works only if nothing has overwritten the old frame. Here the stack
 * is only a count of the bytes in use, called the depth. Each frame adds to the depth, but keeps
 * its locals in a heap block, which lives for as long as some jmp_buf can reach the frame. So old
 * locals keep their values, and no frame overwrites another. It is up to a StackWatcher to detect
 * frames that would overlap on a real stack.
 */
import { CODE_ADDRESS, START, STATICS_ADDRESS, alignUp, type CFunction } from "../module.ts";
import type { ProcessorHost } from "./call-stacks.ts";
import type { HeapBlock } from "./heap.ts";
import type { RuntimeFunction } from "./linkage.ts";
import { Processor } from "./processor.ts";
import type { Frame } from "./stack.ts";

/** The bytes of stack that a call takes, besides its variables. */
const CALL_BYTES = 16;
/**
 * A local array of at least this size is taken to reserve stack space for a thread, and not to hold
 * data.
 */
const MIN_THREAD_STACK_ARRAY_BYTES = 4096;
const JMP_BUF_WORDS = 10;
/** setjmp writes this magic number into the first word of a jmp_buf. */
const FILLED_MAGIC = 0x6a6d7062;
/** Unreachable frames and jump targets are collected once in this many calls of setjmp. */
const COLLECTION_INTERVAL = 4096;

interface StackState {
  /** The bytes of stack that are in use. */
  depth: number;
  /**
   * The source line of the latest array that reserved stack space for a thread (see
   * MIN_THREAD_STACK_ARRAY_BYTES), or 0 if none has.
   */
  reservationLine: number;
}

export interface JumpFrame extends Frame {
  readonly parent: JumpFrame | null;
  /** The number of frames below this one. */
  readonly height: number;
  /**
   * The site (the number of a place in the code) at which the parent continues when this frame
   * returns. The parent's own `site` may have changed by then, if it made another call after a
   * longjmp.
   */
  readonly returnSite: number;
  /** The processor's `depth` and `reservationLine` as they were before this frame was pushed. */
  readonly depthBelow: number;
  readonly reservationLineBeforePush: number;
  /** The heap block of the frame's locals. */
  readonly block: HeapBlock;
  /**
   * The frame's variable-length arrays, each with the depth at which it begins. It is null if there
   * are none.
   */
  arrays: { block: HeapBlock; depth: number }[] | null;
  /** Whether setjmp was called in this frame or in a frame above it. */
  isCaptured: boolean;
  /** Whether the frame is in `#collectable`, the list of frames that the collector frees. */
  isCollectable: boolean;
  /** The number of the latest collection that found the frame reachable. */
  markedIn: number;
  /**
   * The watcher may note here whose frame this is, such as a thread. The processor never reads it.
   */
  owner: unknown;
}

export interface JumpTarget extends StackState {
  frame: JumpFrame | null;
  site: number;
}

export interface StackWatcher {
  /** Called when a frame has been pushed, before it runs. Its arguments can be read. */
  onCall(frame: JumpFrame, isReserving: boolean): void;
  onVariableLengthArray(frame: JumpFrame): void;
  /** Called when a frame has been popped. */
  onReturn(frame: JumpFrame, result: number | undefined): void;
  beforeJump(): void;
}

/**
 * The placeholder CFunction for a host frame, which is a frame that stands for Umix's own code. A
 * return into a host frame ends `run`.
 */
const HOST_FUNCTION: CFunction = {
  name: "Umix",
  entry: -1,
  frameBytes: 16,
  parameterCount: 0,
  locals: [],
};
const HOST_INDEX = -1;

/** What a call of a function takes from the stack. */
interface StackUse {
  bytes: number;
  /** The line of the function's array that reserves stack space, or null if it has none. */
  reservingLine: number | null;
}

function stackUseOf({ locals }: CFunction): StackUse {
  const named = locals.filter(({ variable }) => variable !== null);
  const reserving = named.find(({ bytes }) => bytes >= MIN_THREAD_STACK_ARRAY_BYTES);
  return {
    bytes: named.reduce((sum, { bytes }) => sum + bytes, CALL_BYTES),
    reservingLine: reserving?.variable?.line ?? null,
  };
}

export class JumpingProcessor extends Processor {
  watcher: StackWatcher | null = null;
  depth = 0;
  reservationLine = 0;
  /**
   * The jump targets that Umix's own code holds. The collector keeps their frames even if no
   * jmp_buf refers to them.
   */
  readonly pinnedTargets = new Set<JumpTarget>();
  /** The StackUse of each function that has been called, by its index. */
  readonly #stackUses: (StackUse | undefined)[] = [];
  #targets = new Map<number, JumpTarget>();
  /**
   * The frames that the collector must free: those that a jmp_buf may still need after they return,
   * and those that a longjmp abandoned.
   */
  #collectable: JumpFrame[] = [];
  #collections = 0;
  #setjmpCount = 0;
  #bytesSinceCollection = 0;

  override reset(host: ProcessorHost): void {
    super.reset(host);
    this.watcher = null;
    this.depth = 0;
    this.reservationLine = 0;
    this.#setjmpCount = 0;
    this.#bytesSinceCollection = 0;
    this.pinnedTargets.clear();
    this.#targets = new Map();
    this.#collectable = [];
  }

  get top(): JumpFrame | null {
    const { frames } = this.stack;
    return frames.length === 0 ? null : (frames[frames.length - 1] as JumpFrame);
  }

  /**
   * Returns a function pointer through which C code can call one of the functions that Umix
   * implements.
   */
  pointerTo(routine: string): number {
    if (!this.callees.includes(routine)) this.callees.push(routine);
    return CODE_ADDRESS + this.callees.indexOf(routine);
  }

  /** Pushes a frame for Umix's own code, which takes `bytes` of the stack. */
  pushHostFrame(bytes: number): void {
    this.#push(HOST_INDEX, HOST_FUNCTION, this.top?.address ?? 0, { bytes, reservingLine: null });
  }

  popHostFrame(): void {
    this.pop(undefined);
  }

  /**
   * Pushes a call of a C function, given by its index or by a pointer. The top frame must be a host
   * frame.
   */
  callFromHost(callee: { index: number } | { pointer: number }, args: readonly number[]): void {
    const { address } = this.frame;
    const { words } = this.space;
    for (let at = 0; at < args.length; at++) words[(address >> 2) + at] = args[at] ?? 0;
    const index = "index" in callee ? callee.index : this.calleeAt(callee.pointer);
    if (typeof index !== "number") this.fault(`${index} is not one of the program's functions`);
    this.site = this.definitionOf(index).entry;
    this.push(index, address);
  }

  /**
   * Returns a jump target for the place to which the current call will return, and keeps its frames
   * from being freed.
   */
  captureJumpTarget(): JumpTarget {
    const { top, depth, reservationLine } = this;
    for (let frame = top; frame && !frame.isCaptured; frame = frame.parent) {
      frame.isCaptured = true;
      this.#leaveToCollector(frame);
    }
    return { frame: top, site: top?.site ?? -1, depth, reservationLine };
  }

  jumpTo({ frame: top, site, depth, reservationLine }: JumpTarget): void {
    const frames = this.stack.frames as JumpFrame[];
    for (const frame of frames) this.#leaveToCollector(frame);
    // The target's stack usually shares its outermost frames with the current stack. Only the
    // frames above those are replaced.
    let common = top;
    while (common !== null && frames[common.height] !== common) common = common.parent;
    const height = top === null ? 0 : top.height + 1;
    while (frames.length > height) frames.pop();
    while (frames.length < height) frames.push(top as JumpFrame);
    for (let frame = top; frame !== null && frame !== common; frame = frame.parent)
      frames[frame.height] = frame;
    if (top) {
      top.site = site;
      this.site = site;
    }
    this.depth = depth;
    this.reservationLine = reservationLine;
  }

  #leaveToCollector(frame: JumpFrame): void {
    if (!frame.isCollectable) this.#collectable.push(frame);
    frame.isCollectable = true;
  }

  protected override callRoutine(callee: RuntimeFunction): unknown {
    if (callee.name === "setjmp") return this.#setjmp();
    return callee.name === "longjmp" ? this.#longjmp() : super.callRoutine(callee);
  }

  /**
   * Fills a jmp_buf. Every word after the first holds the target's serial number, so that longjmp
   * can detect a partial copy.
   */
  #setjmp(): number {
    const at = this.access(this.unsignedArgument(0), 4 * JMP_BUF_WORDS, true) >> 2;
    const serial = ++this.#setjmpCount;
    this.#targets.set(serial, this.captureJumpTarget());
    const { words } = this.space;
    words[at] = FILLED_MAGIC;
    for (let word = 1; word < JMP_BUF_WORDS; word++) words[at + word] = serial;
    if (serial % COLLECTION_INTERVAL === 0) this.#collect();
    return 0;
  }

  #longjmp(): number {
    const { words } = this.space;
    const at = this.access(this.unsignedArgument(0), 4 * JMP_BUF_WORDS, false) >> 2;
    const value = this.argument(1) || 1;
    const isIntact = words[at] === FILLED_MAGIC && words[at + JMP_BUF_WORDS - 1] === words[at + 1];
    const target = isIntact ? this.#targets.get(words[at + 1] ?? 0) : undefined;
    if (target === undefined) {
      const message =
        words[at] === FILLED_MAGIC
          ? "longjmp: this jmp_buf was changed, or only partly copied"
          : "longjmp: this jmp_buf was never filled by setjmp";
      this.host.machine.halt("unfilled-jmp-buf", message);
    }
    this.watcher?.beforeJump();
    this.jumpTo(target);
    return value;
  }

  protected override push(functionIndex: number, argumentsAddress: number): void {
    const definition = this.definitionOf(functionIndex);
    this.#stackUses[functionIndex] ??= stackUseOf(definition);
    this.#push(functionIndex, definition, argumentsAddress, this.#stackUses[functionIndex]);
  }

  #push(
    functionIndex: number,
    definition: CFunction,
    argumentsAddress: number,
    { bytes, reservingLine }: StackUse,
  ): void {
    const { top: parent, depth, reservationLine } = this;
    const block = this.#allocate(definition.frameBytes);
    block.locals = definition.locals;
    block.isDirty = true;
    const frame: JumpFrame = {
      functionIndex,
      function: definition,
      serial: this.nextFrameSerial(),
      address: block.address,
      argumentsAddress,
      site: START,
      end: block.address + definition.frameBytes,
      locals: definition.locals,
      owner: null,
      parent,
      height: this.stack.frames.length,
      returnSite: parent?.site ?? -1,
      depthBelow: depth,
      reservationLineBeforePush: reservationLine,
      block,
      arrays: null,
      isCaptured: false,
      isCollectable: false,
      markedIn: 0,
    };
    this.stack.frames.push(frame);
    this.#addDepth(bytes);
    if (reservingLine !== null) this.reservationLine = reservingLine;
    this.watcher?.onCall(frame, reservingLine !== null);
  }

  protected override pop(result: number | undefined): boolean {
    const frame = this.stack.frames.pop() as JumpFrame;
    const { parent } = frame;
    if (!frame.isCaptured) this.#free(frame);
    if (parent) parent.site = frame.returnSite;
    this.depth = frame.depthBelow;
    this.reservationLine = frame.reservationLineBeforePush;
    this.watcher?.onReturn(frame, result);
    return parent === null || parent.functionIndex === HOST_INDEX;
  }

  override allocateOnStack(bytes: number): number {
    const frame = this.frame as JumpFrame;
    const { depth } = this;
    this.#addDepth(bytes);
    // The block is never empty, because code that reserves stack space may write element 0 of an
    // array of length 0.
    const block = this.#allocate(Math.max(bytes, 8));
    frame.arrays ??= [];
    frame.arrays.push({ block, depth });
    this.reservationLine = this.position()?.line ?? 0;
    this.watcher?.onVariableLengthArray(frame);
    return block.address;
  }

  override saveStack(): number {
    return this.depth;
  }

  /** A function that has called setjmp keeps its arrays until it returns. */
  override releaseStack(depth: number): void {
    const { arrays, isCaptured } = this.frame as JumpFrame;
    if (isCaptured) return;
    while (arrays !== null && (arrays.at(-1)?.depth ?? -1) >= depth)
      this.#release(arrays.pop()?.block as HeapBlock);
    this.depth = depth;
  }

  #addDepth(bytes: number): void {
    this.depth = alignUp(this.depth + bytes, 16);
    if (this.depth > this.stack.limit - this.stack.address) this.overflow();
  }

  #allocate(bytes: number): HeapBlock {
    this.#collectIfMemoryIsLow(bytes);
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

  /**
   * Collects early if memory is running short. Code that reserves a new stack for each thread can
   * abandon many large arrays between two regular collections.
   */
  #collectIfMemoryIsLow(bytes: number): void {
    const limit = this.host.machine.limits.memoryMiB * 2 ** 20;
    this.#bytesSinceCollection += bytes;
    const isDue = this.#bytesSinceCollection > limit / 4;
    if (isDue && !this.space.heap.canAllocate(bytes, limit / 2)) this.#collect();
  }

  #release(block: HeapBlock): void {
    this.space.heapAt(block.address)?.free(block);
  }

  #free(frame: JumpFrame): void {
    this.#release(frame.block);
    if (frame.arrays !== null) for (const { block } of frame.arrays) this.#release(block);
  }

  /**
   * The garbage collector. It marks the frames that are reachable from the stack, from
   * `pinnedTargets` and from the jmp_bufs in memory, and frees the other frames in `#collectable`.
   */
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
    const scan = ({ address, bytes }: Pick<HeapBlock, "address" | "bytes">): void => {
      const part = words.subarray(address >> 2, (address + bytes) >> 2);
      for (let at = part.indexOf(FILLED_MAGIC); at >= 0; at = part.indexOf(FILLED_MAGIC, at + 1)) {
        const serial = part[at + 1] ?? 0;
        const target = this.#targets.get(serial);
        if (target === undefined) continue;
        targets.set(serial, target);
        keep(target.frame);
      }
    };
    keep(this.top);
    for (const { frame } of this.pinnedTargets) keep(frame);
    scan({ address: STATICS_ADDRESS, bytes: this.module.staticsEnd - STATICS_ADDRESS });
    heap.blocksFromMalloc().forEach(scan);
    // Scanning a frame can append more frames, and this loop scans those too.
    for (const frame of frames) {
      scan(frame.block);
      for (const { block } of frame.arrays ?? []) if (block.isDirty) scan(block);
    }
    this.#targets = targets;
    this.#bytesSinceCollection = 0;
    for (const frame of this.#collectable) if (frame.markedIn !== mark) this.#free(frame);
    this.#collectable = this.#collectable.filter(({ markedIn }) => markedIn === mark);
  }
}
