/**
 * What every run has: a meter, output, a trace, and a way to halt. A kind of assignment adds its
 * own calls and its own loop, and says here whose code is running.
 */
import type { BlackBox } from "./black-box.ts";
import { HALTED, type Halt, type HaltCause } from "./halt.ts";
import { KernelObserver } from "./kernel-observer.ts";
import type { Kernel, KernelImage } from "./kernel.ts";
import type { Side } from "./kind.ts";
import { hasLike, outweighs } from "./lapse.ts";
import { DEFAULT_LIMITS, type Limits } from "./limits.ts";
import { NO_CODE, type Calls, type Machine, type RunningCode } from "./machine.ts";
import { Meter } from "./meter.ts";
import { Output } from "./output.ts";
import { Recorder } from "./recording/recorder.ts";
import { REGISTER_COUNT } from "./registers.ts";
import type { ProgramImage } from "./process.ts";
import type { Breach, BrokenRule, Progress, SearchProgress, Violation } from "./run.ts";
import { STRAY_INDEX, type Run, type RunOptions, type Script } from "./run.ts";
import { EVENT, MOST_TRACE_EVENTS, TraceRecorder } from "./trace.ts";
import { describeValue, isInt32, shorten } from "./values.ts";

export interface Boot extends RunOptions {
  /** The student's file, under the name of the side that its kind is on. */
  solution: { kernel?: KernelImage; program?: ProgramImage };
  program: ProgramImage | Script;
  allowBuiltin: boolean;
  limits?: Readonly<Limits>;
  blackBox?: BlackBox;
  linesRun?: Set<number>;
  onSearchProgress?: (progress: SearchProgress) => void;
}

/** The part of a kind that runs in the isolate. */
export type KindSystem = (boot: Boot) => Run;

const LONGEST_MESSAGE = 1000;
const NORMAL: Halt = { cause: "normal", message: "", side: null, file: null, position: null };

/**
 * `Unit` is the keys of the kind's free steps, such as "tick". Steps can be counted under no other
 * name, since the rule on efficiency would not find them there. `Rule` is the union of the rules
 * that it checks, and `State` is what it tells a diagnosis about the run.
 */
export class System<
  Unit extends string = never,
  Rule extends BrokenRule = never,
  State extends object = object,
> implements Machine {
  readonly boot: Boot;
  readonly limits: Readonly<Limits>;
  readonly meter: Meter;
  readonly registers: Int32Array = new Int32Array(REGISTER_COUNT);
  readonly blackBox: BlackBox | undefined;
  readonly recorder: Recorder | null;
  readonly linesRun: Set<number> | undefined;
  readonly chosenEdit: number;
  readonly trace = new TraceRecorder();
  readonly observer: KernelObserver<Unit>;
  /** The current process, or 0. */
  pid = 0;
  side: Side = "kernel";
  /** The code that is running on each side. */
  readonly code: Record<Side, RunningCode> = { kernel: NO_CODE, program: NO_CODE };
  /** The sides whose Printf is debug output. */
  quietSides: Partial<Record<Side, boolean>> = { kernel: true };
  afterTraceEvent: (() => void) | null = null;
  /** A kind sets this once nothing is left to judge, so that a halt from then on is only that lapse. */
  lapseOfHalt: string | undefined;
  onPrint: ((text: string) => void) | null = null;
  /** Returns Umix's own state as plain data. A recording has it at each event, for the kind's picture. */
  scene: () => unknown = () => null;
  /** Returns who a recording says is running. */
  actor: () => number = () => this.pid;
  readonly #progress: () => Progress<State>;
  readonly #output: Output;
  readonly #mostEvents: number;
  #ending: Halt | null = null;
  #violation: Violation | null = null;
  readonly #lapses: Violation[] = [];
  /** How the run would have ended at `violation`, if that is a lapse in a script. */
  #cutOff: { halt: Halt; kernelEvents: number } | null = null;

  /** `progress` is asked how far the run has come when a rule is broken. */
  constructor(boot: Boot, progress: () => Progress<State>) {
    this.boot = boot;
    this.#progress = progress;
    this.blackBox = boot.blackBox;
    this.linesRun = boot.linesRun;
    this.chosenEdit = boot.chosenEdit ?? 0;
    this.limits = boot.limits ?? DEFAULT_LIMITS;
    this.#mostEvents = Math.min(this.limits.traceEvents, MOST_TRACE_EVENTS);
    this.meter = new Meter(this.limits, (cause, message) => this.halt(cause, message));
    this.#output = new Output(this.limits.outputBytes);
    this.observer = new KernelObserver(boot);
    this.recorder = boot.record
      ? new Recorder(boot.record, {
          actor: () => this.actor(),
          scene: () => this.scene(),
          stop: () => this.#stopRecording(),
        })
      : null;
  }

  /** The run ends normally when `loop` returns. */
  run(loop: () => void): Run {
    try {
      loop();
    } catch (thrown) {
      if (this.#ending === null) throw thrown;
    }
    this.observer.sampleStatics();
    return {
      trace: this.trace.finish(),
      halt: this.#cutOff?.halt ?? this.#ending ?? NORMAL,
      violation: this.#violation,
      lapses: this.#lapses,
      usage: this.observer.usage(),
      kernelEvents: this.observer.events.slice(0, this.#cutOff?.kernelEvents),
      debugOutput: this.#output.debugPieces,
      ...(this.recorder && { tape: this.recorder.finish() }),
    };
  }

  /** Makes the kernel that this run measures. `load` must follow, within the run. */
  install(image: KernelImage, calls: Calls): Kernel {
    const kernel = image(this, calls);
    this.observer.measured = this.code.kernel = kernel;
    return kernel;
  }

  load(kernel: Kernel): void {
    this.meter.openStartBudget("the kernel's module-level code");
    kernel.load();
    this.observer.countLoad(this.meter.closeBudget());
  }

  /** Gives the kernel the budget for one call. */
  enterKernel(): void {
    this.side = "kernel";
    this.meter.forMessages = 0;
    this.meter.openCallBudget();
  }

  /** Gives the kernel the larger budget of the entry point that sets it up, such as InitSched. */
  enterKernelToStart(entryPoint: string): void {
    this.side = "kernel";
    this.meter.forMessages = 0;
    this.meter.openStartBudget(entryPoint);
  }

  /** Gives the steps taken, less those of debug output. With `unit`, they count towards its cost. */
  leaveKernel(unit?: Unit): number {
    const steps = this.meter.closeBudget();
    this.side = "program";
    const counted = steps - this.meter.forMessages;
    if (unit !== undefined) this.observer.countCall(unit, counted);
    return counted;
  }

  /** Adds one of Umix's events to the recording, if there is one. `code` is what it happened in. */
  announce(kind: string, value: unknown, code: RunningCode = this.code[this.side]): void {
    if (this.recorder?.isOn !== true) return;
    const shown = isInt32(value) || typeof value === "string" ? value : describeValue(value);
    this.recorder.event(kind, shown, code.recorded ?? null);
  }

  record(kind: number, value: unknown): void {
    this.#checkTraceLimit();
    if (isInt32(value)) this.trace.record(kind, this.pid, value);
    else this.trace.recordText(kind, this.pid, describeValue(value));
    this.afterTraceEvent?.();
  }

  get printsAsDebug(): boolean {
    return this.quietSides[this.side] === true;
  }

  print(text: string): void {
    if (text === "") return;
    if (this.printsAsDebug) return this.debug(() => text);
    if (!this.#output.hasRoomFor(text)) {
      this.halt("output-limit", `Output limit reached: ${this.limits.outputBytes} bytes`);
    }
    this.onPrint?.(text);
    this.announce("print", shorten(text, LONGEST_MESSAGE));
    this.#checkTraceLimit();
    this.trace.recordText(EVENT.print, this.pid, text);
    this.blackBox?.notePrinted(text);
    this.afterTraceEvent?.();
  }

  debug(text: () => string): void {
    if (this.boot.debugOutput !== true) return;
    this.#output.addDebug(text, this.trace.length, this.observer.events.length);
  }

  remark(name: string, message: string, index?: number): void {
    const code = this.code[this.side];
    const isFirst = this.observer.remark({ name, message, index }, code);
    if (!isFirst || name !== STRAY_INDEX) return;
    this.#noteOrStop({
      rule: STRAY_INDEX,
      lapse: STRAY_INDEX,
      expected: "every index is inside its array",
      actual: message,
      line: code.position()?.line,
    });
  }

  /** Returns whether the grader has a test of its own for this lapse, even if this run stops at it. */
  isWatched(lapse: string): boolean {
    return (this.boot.goesOnPast ?? [STRAY_INDEX]).includes(lapse);
  }

  goesOnPast(lapse: string | undefined): boolean {
    return lapse !== undefined && lapse !== this.boot.stopsAt && this.isWatched(lapse);
  }

  /** A script ends here, unless it may go on past this lapse. A program goes on, so that it can be watched. */
  breakRule(breach: Breach<Rule>): void {
    this.#noteOrStop(breach);
  }

  /** The first halt stands, whatever is tried on the way out. */
  halt(cause: HaltCause, text: string): never {
    if (this.#ending !== null) throw HALTED;
    this.#ending = this.#haltHere(cause, text);
    const { message, position } = this.#ending;
    const isFaultOfSolution = this.side === "kernel" || this.#isScript;
    // The caller has noted the rule that was broken.
    if (cause === "broken-rule") throw HALTED;
    if (isFaultOfSolution) {
      this.#noteBreach({
        rule: "halts",
        lapse: this.lapseOfHalt,
        expected: "the run goes on",
        actual: `the system halts: ${message}`,
        line: position?.line,
      });
    } else this.announce("halt", message);
    throw HALTED;
  }

  hasHalted(): boolean {
    return this.#ending !== null;
  }

  get #isScript(): boolean {
    return typeof this.boot.program !== "function";
  }

  #haltHere(cause: HaltCause, text: string): Halt {
    const { side } = this;
    const code = this.code[side];
    const message = shorten(text, LONGEST_MESSAGE);
    return { cause, message, side, file: code.file, position: code.position() };
  }

  #noteOrStop(breach: Breach): void {
    this.#noteBreach(breach);
    if (this.#isScript && !this.goesOnPast(breach.lapse)) this.halt("broken-rule", breach.actual);
  }

  #noteBreach({ lapse, ...breach }: Breach): void {
    const goesOn = this.goesOnPast(lapse);
    const isKnown = goesOn
      ? hasLike(this.#lapses, { lapse, rule: breach.rule })
      : this.#violation !== null && this.#violation.lapse === undefined;
    if (isKnown) return;
    const violation: Violation = { ...breach, ...this.#progress(), line: breach.line ?? null };
    if (goesOn) {
      violation.lapse = lapse;
      this.#lapses.push(violation);
    }
    if (!outweighs(violation, this.#violation)) return;
    this.#violation = violation;
    this.#cutOff = null;
    if (goesOn && this.#isScript) {
      const halt = this.#ending ?? this.#haltHere("broken-rule", breach.actual);
      this.#cutOff = { halt, kernelEvents: this.observer.events.length };
    }
    this.announce("broken-rule", breach.actual);
  }

  #stopRecording(): never {
    this.#ending ??= { ...NORMAL, cause: "recorded" };
    throw HALTED;
  }

  #checkTraceLimit(): void {
    if (this.trace.length < this.#mostEvents) return;
    this.halt("trace-limit", `Trace limit reached: ${this.#mostEvents} events in one run`);
  }
}
