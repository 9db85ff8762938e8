/**
 * This file suspends and resumes compiled functions, which is how SaveContext can return twice.
 *
 * Compiled functions call each other as ordinary JavaScript functions, and each has a Frame that
 * records where it is. To give up the processor, the runtime sets `leaving`, and every function
 * returns at once. That empties V8's native stack, but leaves the frames as they were. `resume` can
 * then run any frame from any of its labels, and passes the result to the parent frame, and so on
 * down the stack. Nothing is copied, so a frame can be resumed at the same label a second time, and
 * its locals hold what was last written to them.
 *
 * A site is a numbered source position. A plain function is compiled without a state machine, so it
 * cannot be suspended. A frame is pinned if it cannot be suspended, because it or one of its
 * callers is plain or native.
 */
import { HALTED, type Machine, type Meter, type Position, type WatchdogAllowance } from "#umix";
import { siteAt, type CompiledModule, type FunctionInfo } from "./compiled-module.ts";
import { describeThrown } from "./describe.ts";
import {
  Frame,
  NO_SITE,
  NO_SOURCE,
  isObject,
  plainFrame,
  type Body,
  type Callable,
} from "./frame.ts";

/**
 * A call that is deeper than this is suspended, and resumed on an empty native stack. So V8's own
 * stack limit never affects the result of a run.
 */
const MAX_NATIVE_DEPTH = 200;
/** Pinned frames cannot be moved off the native stack, so they overflow at this depth. */
const MAX_PINNED_DEPTH = 900;

/** `resume` returns this instead of a result when the code has given up the processor. */
export const GAVE_UP_PROCESSOR: unique symbol = Symbol("left");

/** This is thrown to get out of native functions, which do not test `leaving`. */
const UNWIND_SIGNAL: Error = Object.freeze(new Error("The stack is being left"));

/** Throwing an exception through one frame takes V8 about as long as this many steps. */
const STEPS_FOR_A_THROW = 10;

export class Stack {
  /**
   * This is true while the native stack is being unwound, to suspend the code. Every compiled
   * function must then return at once.
   */
  leaving = false;
  /**
   * Compiled code sets this just before a call. It tells the callee that no native function lies
   * between it and its caller, so that its frame can be suspended.
   */
  direct = false;
  /**
   * This is true while Umix reads the student's variables, for example to describe a thrown value.
   * A student's getter or proxy trap must not run then.
   */
  isInspected = false;
  top: Frame | null = null;
  /** How many times the code has given up the processor. */
  switchCount = 0;
  meter: Meter;
  readonly machine: Machine;
  readonly module: CompiledModule;
  /** The number of steps taken at each site. */
  readonly stepsBySite: Int32Array;
  readonly allowance: WatchdogAllowance;
  /** The depth of the frame that lies at the bottom of the native stack. */
  #nativeBase = 0;
  /**
   * This frame stands for Umix's own code when it calls an entry point that is a plain function.
   */
  readonly #plainBase = plainFrame(null);
  readonly #callDepth: number;
  /** A call that was deeper than MAX_NATIVE_DEPTH. It starts once the native stack is empty. */
  #deferred: Frame | null = null;
  /** The site to report when no frame on the stack has one. */
  #lastSite = NO_SITE;
  #thrown: { value: unknown; site: number } | null = null;

  constructor(
    module: CompiledModule,
    machine: Machine,
    stepsBySite: Int32Array,
    allowance: WatchdogAllowance,
  ) {
    this.module = module;
    this.machine = machine;
    this.meter = machine.meter;
    this.#callDepth = machine.limits.callDepth;
    this.stepsBySite = stepsBySite;
    this.allowance = allowance;
  }

  /**
   * Counts one step. `codeLength` is the length of the compiled code that may run before the next
   * step. The CPU watchdog allows time in proportion to it.
   */
  step(codeLength: number = 0): void {
    this.allowance.allowStep(codeLength);
    if (--this.meter.fuel < 0) this.meter.runOut();
  }

  /** Counts one iteration of a loop. `codeLength` is the length of the loop's compiled code. */
  countIteration(frame: Frame, site: number, codeLength: number): void {
    frame.at = site;
    this.stepsBySite[site] = (this.stepsBySite[site] ?? 0) + 1;
    this.stepAndNotePosition(codeLength);
  }

  /**
   * Counts a step, and writes its position into the crash log, a buffer that can still be read if
   * the run is killed. It is used for loops and built-ins, where memory or CPU time can run out.
   */
  stepAndNotePosition(codeLength: number = 0): void {
    this.step(codeLength);
    this.machine.crashLog?.recordPosition(this.module.side, this.position());
  }

  /**
   * Pushes a frame and runs `body` in it. Every compiled function that is not plain ends with
   * `return $.enter(body, info)`.
   */
  enter(body: Body, info: FunctionInfo, instance?: object): unknown {
    const frame = new Frame(this.top, body, info, this.beginCall(), instance);
    this.#checkDepthAndCount(frame);
    if (frame.depth - this.#nativeBase < MAX_NATIVE_DEPTH || frame.isPinned)
      return this.#run(frame, 0, undefined);
    this.#deferred = frame;
    this.leaving = true;
    return undefined;
  }

  /**
   * Pushes the frame of a plain function, which must call `leavePlain` as it returns. If it throws
   * instead, the enclosing `#run` or `callPlain` resets `top`.
   */
  enterPlain(info: FunctionInfo): Frame {
    this.beginCall(info.codeLength);
    const caller = this.top ?? this.#plainBase;
    const frame = (caller.plainCallee ??= plainFrame(caller));
    frame.info = info;
    frame.at = info.site;
    this.#checkDepthAndCount(frame);
    this.top = frame;
    return frame;
  }

  leavePlain(frame: Frame, result: unknown): unknown {
    this.top = frame.parent;
    this.#lastSite = frame.at;
    return result;
  }

  /** Calls an entry point that is plain, on an empty stack. */
  callPlain(entryPoint: Callable, args: readonly number[]): unknown {
    const wasInStudentCode = this.allowance.setInStudentCode(true);
    this.top = this.#plainBase;
    this.#nativeBase = 0;
    this.direct = true;
    try {
      return args.length === 0 ? entryPoint() : entryPoint(...args);
    } catch (thrown) {
      if (this.machine.hasHalted()) throw HALTED;
      this.#noteThrown(thrown);
      this.top = null;
      return this.#findHandler(null, thrown);
    } finally {
      this.allowance.setInStudentCode(wasInStudentCode);
    }
  }

  /**
   * Halts the run if the new frame is too deep. Otherwise adds the call to `stepsBySite`, at the
   * site where its function begins.
   */
  #checkDepthAndCount({ depth, info }: Frame): void {
    if (depth > this.#callDepth) this.#overflow(this.#callDepth);
    if (depth - this.#nativeBase > MAX_PINNED_DEPTH) this.#overflow(MAX_PINNED_DEPTH);
    if (info.site !== NO_SITE) this.stepsBySite[info.site] = (this.stepsBySite[info.site] ?? 0) + 1;
  }

  #overflow(limit: number): never {
    const message = `Stack overflow: call depth limit of ${limit} reached`;
    return this.machine.halt("call-depth-limit", message);
  }

  /**
   * Counts the step of a call, and returns whether the callee is pinned. Every function that
   * student code can call must begin with this.
   */
  beginCall(codeLength: number = 0): boolean {
    const direct = this.direct;
    this.direct = false;
    if (!direct && (this.leaving || this.isInspected || this.machine.hasHalted()))
      throw UNWIND_SIGNAL;
    this.step(codeLength);
    return !direct || (this.top?.isPinned ?? false);
  }

  /**
   * Begins a call to a Umix function that may switch processes and return later. Returns the
   * calling frame, or halts if that frame is pinned.
   */
  beginSwitch(name: string): Frame {
    if (this.beginCall() || this.top === null) {
      this.machine.halt(
        "unsupported",
        `${name} cannot be used inside a getter, a setter, a sort comparator or another ` +
          "function that JavaScript calls by itself. Call it from an ordinary function or loop",
      );
    }
    return this.top;
  }

  /**
   * Gives up the processor. The frames stay as they are, and no `catch` or `finally` runs. The
   * caller must return at once.
   */
  suspend(isPinned: boolean): void {
    this.switchCount++;
    this.leaving = true;
    if (isPinned) throw UNWIND_SIGNAL;
  }

  /** Runs `body` as the first frame of an empty stack. Returns its result, or GAVE_UP_PROCESSOR. */
  start(body: Body, argument: unknown): unknown {
    return this.resume(new Frame(null, body, NO_SOURCE, false, undefined), 0, argument);
  }

  /**
   * Continues `frame` at the label `pc` with `value`, and then each of its callers. Returns the
   * result of the outermost frame, or GAVE_UP_PROCESSOR.
   */
  resume(frame: Frame, pc: number, value: unknown): unknown {
    const wasInStudentCode = this.allowance.setInStudentCode(true);
    try {
      return this.#runWithCallers(frame, pc, value);
    } finally {
      this.allowance.setInStudentCode(wasInStudentCode);
    }
  }

  #runWithCallers(frame: Frame, pc: number, value: unknown): unknown {
    for (let next: Frame | null = frame; next !== null;) {
      this.leaving = false;
      this.#nativeBase = next.depth;
      try {
        value = this.#run(next, pc, value);
        if (next.instance !== undefined && !isObject(value)) value = next.instance;
        next = next.parent;
        pc = next?.pc ?? 0;
      } catch (thrown) {
        if (this.machine.hasHalted()) throw HALTED;
        if (!this.leaving) {
          next = this.#findHandler(next?.parent ?? null, thrown);
          pc = next.info.handlers[next.pc] ?? 0;
          value = thrown;
        }
      }
      if (this.leaving) {
        if (this.#deferred === null) return GAVE_UP_PROCESSOR;
        next = this.#deferred;
        pc = 0;
        this.#deferred = null;
      }
    }
    return value;
  }

  #run(frame: Frame, pc: number, value: unknown): unknown {
    for (;;) {
      this.top = frame;
      this.allowance.allowCode(frame.info.codeLength);
      try {
        const result = frame.body(frame, pc, value);
        if (!this.leaving) this.#pop(frame);
        return result;
      } catch (thrown) {
        if (this.leaving || this.machine.hasHalted()) throw thrown;
        this.#noteThrown(thrown);
        const handler = frame.info.handlers[frame.pc];
        if (handler === undefined) {
          this.#pop(frame);
          throw thrown;
        }
        pc = handler;
        value = thrown;
      }
    }
  }

  #noteThrown(thrown: unknown): void {
    this.direct = false;
    this.allowance.allowSteps(STEPS_FOR_A_THROW);
    if (this.#thrown === null || !Object.is(this.#thrown.value, thrown))
      this.recordThrowSite(thrown);
  }

  #pop(frame: Frame): void {
    frame.hasReturned = true;
    this.top = frame.parent;
    if (frame.at !== NO_SITE) this.#lastSite = frame.at;
  }

  #findHandler(from: Frame | null, thrown: unknown): Frame {
    for (let frame = from; frame !== null; frame = frame.parent) {
      if (frame.info.handlers[frame.pc] !== undefined) return frame;
      this.#pop(frame);
    }
    this.#lastSite = this.#thrown?.site ?? this.#lastSite;
    const description = this.inspect(() => describeThrown(thrown));
    return this.machine.halt("uncaught-exception", `Uncaught ${description}`);
  }

  /**
   * Remembers the site at which `value` is thrown, for the message if nothing catches it. Returns
   * `value`.
   */
  recordThrowSite(value: unknown): unknown {
    this.#thrown = { value, site: this.site() };
    return value;
  }

  /**
   * Runs `look`, which reads a student's data. While it runs, any call of the student's code
   * throws.
   */
  inspect<Result>(look: () => Result): Result {
    const wasInStudentCode = this.allowance.setInStudentCode(false);
    this.isInspected = true;
    try {
      return look();
    } finally {
      this.isInspected = false;
      this.allowance.setInStudentCode(wasInStudentCode);
    }
  }

  /** Returns the site of the innermost frame that has one. */
  site(): number {
    let frame = this.top;
    while (frame !== null && frame.at === NO_SITE) frame = frame.parent;
    return frame?.at ?? this.#lastSite;
  }

  position(site: number = this.site()): Position | null {
    const found = siteAt(this.module, site);
    return found ? { line: found.line, column: found.column } : null;
  }
}
