/**
 * How a function can return twice.
 *
 * Compiled functions call each other as ordinary JavaScript functions, and each keeps a Frame that
 * says where it is. To give up the processor, they set `leaving` and all return at once, which
 * empties V8's stack and leaves the frames as they were. `resume` then runs any frame from any of
 * its labels, hands the result to its parent frame, and so on down. Nothing is copied, so a frame
 * can be resumed at the same label again, and finds its locals as they were last written.
 */
import { HALTED, type Machine, type Meter, type Position, type Timesheet } from "#umix";
import type { CompiledModule, FunctionInfo } from "./compiled-module.ts";
import type { Callable } from "./replacement.ts";
import { describeThrown } from "./describe.ts";
import { Frame, NO_SITE, NO_SOURCE, isObject, plainFrame, type Body } from "./frame.ts";

/** Deeper calls go on from an empty native stack, so that V8's own limit never decides a run. */
const NATIVE_DEPTH = 200;
const PINNED_DEPTH = 900;

export const LEFT: unique symbol = Symbol("left");

/** Gets past V8's own frames, which do not look at `leaving`. */
const LEAVING: Error = Object.freeze(new Error("The stack is being left"));

/** V8 takes as long as this many steps to throw an exception through one frame. */
const STEPS_FOR_A_THROW = 10;

export class Stack {
  /** Every function must return at once, and do nothing more. */
  leaving = false;
  /** Set just before a call, so that the callee knows that no frame of V8's lies between. */
  direct = false;
  /** While Umix looks at the data, no getter or trap may run. */
  isInspected = false;
  top: Frame | null = null;
  /** How often the stack has been given up. */
  departures = 0;
  meter: Meter;
  readonly machine: Machine;
  readonly module: CompiledModule;
  /** Steps taken at each site. */
  readonly hits: Int32Array;
  readonly timesheet: Timesheet;
  /** The depth of the frame that lies at the bottom of the native stack. */
  #nativeBase = 0;
  /** It stands for Umix's own code, below an entry point that is plain. */
  readonly #plainBase = plainFrame(null);
  readonly #callDepth: number;
  /** Entered, and waiting for an empty native stack. */
  #deferred: Frame | null = null;
  /** The site to blame when no frame has one. */
  #lastSite = NO_SITE;
  #thrown: { value: unknown; site: number } | null = null;

  constructor(module: CompiledModule, machine: Machine, hits: Int32Array, timesheet: Timesheet) {
    this.module = module;
    this.machine = machine;
    this.meter = machine.meter;
    this.#callDepth = machine.limits.callDepth;
    this.hits = hits;
    this.timesheet = timesheet;
  }

  /** `characters` is the length of the compiled code that may run before the next step. */
  step(characters: number = 0): void {
    this.timesheet.allowStep(characters);
    if (--this.meter.fuel < 0) this.meter.runOut();
  }

  /** One turn of a loop whose compiled code has so many characters. */
  turn(frame: Frame, site: number, characters: number): void {
    frame.at = site;
    this.hits[site] = (this.hits[site] ?? 0) + 1;
    this.stepAndReport(characters);
  }

  /** For the steps in which memory or CPU time can run out: turns of loops, and built-ins. */
  stepAndReport(characters: number = 0): void {
    this.step(characters);
    this.machine.blackBox?.noteReached(this.module.side, this.position());
  }

  /** Every compiled function that is not plain is `return $.enter(body, info)`. */
  enter(body: Body, info: FunctionInfo, instance?: object): unknown {
    const frame = new Frame(this.top, body, info, this.beginCall(), instance);
    this.#admit(frame);
    if (frame.depth - this.#nativeBase < NATIVE_DEPTH || frame.isPinned)
      return this.#run(frame, 0, undefined);
    this.#deferred = frame;
    this.leaving = true;
    return undefined;
  }

  /** Every plain function begins with this. If it throws, the `run` below it puts `top` right. */
  enterPlain(info: FunctionInfo): Frame {
    this.beginCall(info.characters);
    const caller = this.top ?? this.#plainBase;
    const frame = (caller.plainCallee ??= plainFrame(caller));
    frame.info = info;
    frame.at = info.site;
    this.#admit(frame);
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
    const wasStudents = this.timesheet.setStudents(true);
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
      this.timesheet.setStudents(wasStudents);
    }
  }

  /** Counts the call of a new frame, unless it is too deep. */
  #admit({ depth, info }: Frame): void {
    if (depth > this.#callDepth) this.#overflow(this.#callDepth);
    if (depth - this.#nativeBase > PINNED_DEPTH) this.#overflow(PINNED_DEPTH);
    if (info.site !== NO_SITE) this.hits[info.site] = (this.hits[info.site] ?? 0) + 1;
  }

  #overflow(limit: number): never {
    const message = `Stack overflow: call depth limit of ${limit} reached`;
    return this.machine.halt("call-depth-limit", message);
  }

  /** Every function that student code can call begins with this. Tells whether it is pinned. */
  beginCall(characters: number = 0): boolean {
    const direct = this.direct;
    this.direct = false;
    if (!direct && (this.leaving || this.isInspected || this.machine.hasHalted())) throw LEAVING;
    this.step(characters);
    return !direct || (this.top?.isPinned ?? false);
  }

  /** Begins a call that will be returned from later, and gives the frame that made it. */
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

  /** Nothing is unwound: no `catch` or `finally` runs. The caller must return at once. */
  leave(isPinned: boolean): void {
    this.departures++;
    this.leaving = true;
    if (isPinned) throw LEAVING;
  }

  /** Runs `body` as the first frame of an empty stack. Gives its result, or LEFT. */
  start(body: Body, argument: unknown): unknown {
    return this.resume(new Frame(null, body, NO_SOURCE, false, undefined), 0, argument);
  }

  /** Continues `frame` at `pc` with `value`, then its callers. Gives the last result, or LEFT. */
  resume(frame: Frame, pc: number, value: unknown): unknown {
    const wasStudents = this.timesheet.setStudents(true);
    try {
      return this.#runWithCallers(frame, pc, value);
    } finally {
      this.timesheet.setStudents(wasStudents);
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
        if (this.#deferred === null) return LEFT;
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
      this.timesheet.allowCode(frame.info.characters);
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
    this.timesheet.allowSteps(STEPS_FOR_A_THROW);
    if (this.#thrown === null || !Object.is(this.#thrown.value, thrown)) this.throwing(thrown);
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

  /** Remembers where an exception began, for the message if nothing catches it. */
  throwing(value: unknown): unknown {
    this.#thrown = { value, site: this.site() };
    return value;
  }

  inspect<Result>(look: () => Result): Result {
    const wasStudents = this.timesheet.setStudents(false);
    this.isInspected = true;
    try {
      return look();
    } finally {
      this.isInspected = false;
      this.timesheet.setStudents(wasStudents);
    }
  }

  site(): number {
    let frame = this.top;
    while (frame !== null && frame.at === NO_SITE) frame = frame.parent;
    return frame?.at ?? this.#lastSite;
  }

  position(site: number = this.site()): Position | null {
    const found = this.module.sites[site];
    return found ? { line: found.line, column: found.column } : null;
  }
}
