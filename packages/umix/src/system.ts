/**
 * The state that every run has: a step counter (the meter), output, a trace, and a `halt` method. A
 * kind of assignment adds its own calls and its own main loop. That loop must keep `pid`, `side`
 * and `code` up to date, so that a halt can say whose code was running. A lapse is a broken rule
 * after which a run can continue (see lapse.ts). A script is a test that is given as data, such as
 * a workload, and not as a compiled program. A Breach is a broken rule as the assignment reports
 * it, and a Violation is a Breach with the point in the run at which it happened.
 */
import type { CrashLog } from "./crash-log.ts";
import { HALTED, type Halt, type HaltCause } from "./halt.ts";
import { KernelObserver } from "./kernel-observer.ts";
import type { Kernel, KernelImage } from "./kernel.ts";
import type { Side } from "./kind.ts";
import { hasSameLapse, isMoreSevere } from "./lapse.ts";
import { DEFAULT_LIMITS, type Limits } from "./limits.ts";
import { NO_CODE, type Calls, type Machine, type RunningCode } from "./machine.ts";
import { Meter } from "./meter.ts";
import { OutputLimiter } from "./output.ts";
import { Recorder } from "./recording/recorder.ts";
import { REGISTER_COUNT } from "./registers.ts";
import type { ProgramImage } from "./process.ts";
import type { Breach, BrokenRule, Progress, SearchProgress, Violation } from "./run.ts";
import { STRAY_INDEX, type Run, type RunOptions, type Script } from "./run.ts";
import { EVENT, MAX_TRACE_EVENTS, TraceRecorder } from "./trace.ts";
import { describeValue, isInt32, shorten } from "./values.ts";

/** The inputs of one run. */
export interface RunInputs extends RunOptions {
  /** The student's compiled file. It is under `kernel` or `program`, according to `Kind.side`. */
  solution: { kernel?: KernelImage; program?: ProgramImage };
  program: ProgramImage | Script;
  /** Whether the student's code may call Umix's built-in solution to the assignment. */
  allowBuiltin: boolean;
  limits?: Readonly<Limits>;
  /** Keeps the output and the source position, in case the sandbox kills the run. */
  crashLog?: CrashLog;
  /** The run adds each line that it executes to this set, for line coverage. */
  linesRun?: Set<number>;
  onSearchProgress?: (progress: SearchProgress) => void;
}

/** Executes one run. This is the part of a kind of assignment that runs inside the sandbox. */
export type KindSystem = (inputs: RunInputs) => Run;

const MAX_MESSAGE_LENGTH = 1000;
const NORMAL: Halt = { cause: "normal", message: "", side: null, file: null, position: null };

/**
 * `Unit` names the kind's units of work, such as "tick". The kernel may take a certain number of
 * steps for each unit without losing points, and this type ensures that steps are counted only
 * under a name that has such an allowance. `Rule` is the union of the rules that the kind checks.
 * `State` is the data about the run that the kind stores with each violation, for diagnosing the
 * mistake.
 */
export class System<
  Unit extends string = never,
  Rule extends BrokenRule = never,
  State extends object = object,
> implements Machine {
  readonly inputs: RunInputs;
  readonly limits: Readonly<Limits>;
  readonly meter: Meter;
  readonly registers: Int32Array = new Int32Array(REGISTER_COUNT);
  readonly crashLog: CrashLog | undefined;
  readonly recorder: Recorder | null;
  readonly linesRun: Set<number> | undefined;
  /**
   * The search for a failure's cause compiles many trial edits into one file. This is the number of
   * the edit that this run enables, or 0 for none.
   */
  readonly chosenEdit: number;
  readonly trace = new TraceRecorder();
  readonly observer: KernelObserver<Unit>;
  /** The pid of the current process, or 0 if there is none. */
  pid = 0;
  side: Side = "kernel";
  /**
   * The kernel and the program that are now running. `side` says which of the two has the
   * processor.
   */
  readonly code: Record<Side, RunningCode> = { kernel: NO_CODE, program: NO_CODE };
  /** For the kernel and for the program, whether its Printf is treated as debug output. */
  printfIsDebugOutput: Partial<Record<Side, boolean>> = { kernel: true };
  afterTraceEvent: (() => void) | null = null;
  /**
   * If this is set, a halt is reported as the lapse with this name, and not as a crash. It applies
   * only if the run may continue after that lapse. For example, the threads assignment sets it once
   * the last thread has exited, because a crash after that point is a small mistake.
   */
  reportHaltAsLapse: string | undefined;
  onPrint: ((text: string) => void) | null = null;
  /**
   * Returns Umix's own state as plain data. A recording stores it at each event, and the
   * recording's viewer draws the assignment's diagram, such as the road, from it.
   */
  scene: () => unknown = () => null;
  /** Returns the number that a recording shows as the running process or thread. */
  runningId: () => number = () => this.pid;
  readonly #progress: () => Progress<State>;
  readonly #output: OutputLimiter;
  readonly #maxEvents: number;
  #haltResult: Halt | null = null;
  #violation: Violation | null = null;
  readonly #lapses: Violation[] = [];
  /**
   * If `#violation` is a lapse that a script continued after, this is how the run would have ended
   * had it stopped there.
   */
  #haltAtLapse: { halt: Halt; kernelEvents: number } | null = null;

  /** `progress` is called whenever a rule is broken, to learn how far the run has come. */
  constructor(inputs: RunInputs, progress: () => Progress<State>) {
    this.inputs = inputs;
    this.#progress = progress;
    this.crashLog = inputs.crashLog;
    this.linesRun = inputs.linesRun;
    this.chosenEdit = inputs.chosenEdit ?? 0;
    this.limits = inputs.limits ?? DEFAULT_LIMITS;
    this.#maxEvents = Math.min(this.limits.traceEvents, MAX_TRACE_EVENTS);
    this.meter = new Meter(this.limits, (cause, message) => this.halt(cause, message));
    this.#output = new OutputLimiter(this.limits.outputBytes);
    this.observer = new KernelObserver(inputs);
    this.recorder = inputs.record
      ? new Recorder(inputs.record, {
          runningId: () => this.runningId(),
          scene: () => this.scene(),
          stop: () => this.#stopRecording(),
        })
      : null;
  }

  /**
   * Runs the kind's main loop, and returns the results. The run ends normally if `loop` returns
   * without a halt.
   */
  run(loop: () => void): Run {
    try {
      loop();
    } catch (thrown) {
      if (this.#haltResult === null) throw thrown;
    }
    this.observer.sampleStatics();
    return {
      trace: this.trace.finish(),
      halt: this.#haltAtLapse?.halt ?? this.#haltResult ?? NORMAL,
      violation: this.#violation,
      lapses: this.#lapses,
      usage: this.observer.usage(),
      kernelEvents: this.observer.events.slice(0, this.#haltAtLapse?.kernelEvents),
      debugOutput: this.#output.debugPieces,
      ...(this.recorder && { tape: this.recorder.finish() }),
    };
  }

  /**
   * Creates the kernel, and makes it the code that this run measures. The main loop must then call
   * `load`.
   */
  install(image: KernelImage, calls: Calls): Kernel {
    const kernel = image(this, calls);
    this.code.kernel = kernel;
    this.observer.measured = kernel;
    return kernel;
  }

  /** Runs the kernel's module-level code, within the limit `stepsAtLoad`. */
  load(kernel: Kernel): void {
    this.meter.openBootBudget("the kernel's module-level code");
    kernel.load();
    this.observer.recordLoadSteps(this.meter.closeBudget());
  }

  /** Enters the kernel, with the step budget of one call. `leaveKernel` must follow. */
  enterKernel(): void {
    this.side = "kernel";
    this.meter.debugOutputSteps = 0;
    this.meter.openCallBudget();
  }

  /**
   * Enters the kernel for a set-up entry point, such as InitSched, which has the larger budget
   * `stepsAtLoad`.
   */
  enterKernelForInit(entryPoint: string): void {
    this.side = "kernel";
    this.meter.debugOutputSteps = 0;
    this.meter.openBootBudget(entryPoint);
  }

  /**
   * Leaves the kernel. Returns the steps that it took, not counting debug output, and charges them
   * to `unit` if that is given.
   */
  leaveKernel(unit?: Unit): number {
    const steps = this.meter.closeBudget();
    this.side = "program";
    const counted = steps - this.meter.debugOutputSteps;
    if (unit !== undefined) this.observer.countCall(unit, counted);
    return counted;
  }

  /**
   * Adds an event of Umix's to the recording, if there is one. The entry shows the stack of `code`,
   * which by default is the running code.
   */
  addRecordingEvent(kind: string, value: unknown, code?: RunningCode): void {
    if (this.recorder?.isOn !== true) return;
    const shown = isInt32(value) || typeof value === "string" ? value : describeValue(value);
    this.recorder.event(kind, shown, (code ?? this.code[this.side]).recorded ?? null);
  }

  /** Appends an event of the current process to the trace. `kind` is one of EVENT. */
  addTraceEvent(kind: number, value: unknown): void {
    this.#checkTraceLimit();
    if (isInt32(value)) this.trace.record(kind, this.pid, value);
    else this.trace.recordText(kind, this.pid, describeValue(value));
    this.afterTraceEvent?.();
  }

  get printsAsDebug(): boolean {
    const { kernel, program } = this.printfIsDebugOutput;
    return (this.side === "kernel" ? kernel : program) === true;
  }

  print(text: string): void {
    if (text === "") return;
    if (this.printsAsDebug) return this.debug(() => text);
    if (!this.#output.countWithinLimit(text)) {
      this.halt("output-limit", `Output limit reached: ${this.limits.outputBytes} bytes`);
    }
    this.onPrint?.(text);
    this.addRecordingEvent("print", shorten(text, MAX_MESSAGE_LENGTH));
    this.#checkTraceLimit();
    this.trace.recordText(EVENT.print, this.pid, text);
    this.crashLog?.appendOutput(text);
    this.afterTraceEvent?.();
  }

  debug(text: () => string): void {
    if (this.inputs.debugOutput !== true) return;
    this.#output.addDebug(text, this.trace.length, this.observer.events.length);
  }

  /**
   * Notes something suspicious that the running code did, for the report. A remark about an index
   * outside an array is also a broken rule, so it may halt the run as `reportBrokenRule` does.
   */
  remark(name: string, message: string, index?: number): void {
    const code = this.code[this.side];
    const isFirst = this.observer.remark({ name, message, index }, code);
    if (!isFirst || name !== STRAY_INDEX) return;
    this.#noteAndMaybeHalt({
      rule: STRAY_INDEX,
      lapse: STRAY_INDEX,
      expected: "every index is inside its array",
      actual: message,
      line: code.position()?.line,
    });
  }

  /**
   * Returns whether the option `nonFatalLapses` lists this lapse. A lapse is listed when the rubric
   * has a separate test that looks for it in the other tests' runs. This method ignores the option
   * `fatalLapse`, which makes one listed lapse end the run.
   */
  isListedAsNonFatal(lapse: string): boolean {
    return (this.inputs.nonFatalLapses ?? [STRAY_INDEX]).includes(lapse);
  }

  /** Returns whether this run continues after the lapse. */
  continuesAfter(lapse: string | undefined): boolean {
    return (
      lapse !== undefined && lapse !== this.inputs.fatalLapse && this.isListedAsNonFatal(lapse)
    );
  }

  /**
   * Reports that the student's code has broken a rule. A script halts here, unless the breach is a
   * lapse that it may continue after. A program always continues, so that the student can see what
   * happens next.
   */
  reportBrokenRule(breach: Breach<Rule>): void {
    this.#noteAndMaybeHalt(breach);
  }

  /** Ends the run by throwing HALTED. If the run has halted already, the first cause is kept. */
  halt(cause: HaltCause, text: string): never {
    if (this.#haltResult !== null) throw HALTED;
    this.#haltResult = this.#createHalt(cause, text);
    const { message, position } = this.#haltResult;
    const isFaultOfSolution = this.side === "kernel" || this.#isScript;
    // `#noteAndMaybeHalt` has already noted the rule that was broken.
    if (cause === "broken-rule") throw HALTED;
    if (isFaultOfSolution) {
      this.#noteBreach({
        rule: "halts",
        lapse: this.reportHaltAsLapse,
        expected: "the run continues without halting",
        actual: `the system halts: ${message}`,
        line: position?.line,
      });
    } else this.addRecordingEvent("halt", message);
    throw HALTED;
  }

  hasHalted(): boolean {
    return this.#haltResult !== null;
  }

  get #isScript(): boolean {
    return typeof this.inputs.program !== "function";
  }

  #createHalt(cause: HaltCause, text: string): Halt {
    const { side } = this;
    const code = this.code[side];
    const message = shorten(text, MAX_MESSAGE_LENGTH);
    return { cause, message, side, file: code.file, position: code.position() };
  }

  /**
   * Notes the breach, and halts a script unless the breach is a lapse that it may continue after.
   */
  #noteAndMaybeHalt(breach: Breach): void {
    this.#noteBreach(breach);
    if (this.#isScript && !this.continuesAfter(breach.lapse))
      this.halt("broken-rule", breach.actual);
  }

  /**
   * Adds a breach to the lapses if the run continues after it, and makes it the run's violation if
   * it is the most serious so far.
   */
  #noteBreach({ lapse, ...breach }: Breach): void {
    const continues = this.continuesAfter(lapse);
    const isKnown = continues
      ? hasSameLapse(this.#lapses, { lapse, rule: breach.rule })
      : this.#violation !== null && this.#violation.lapse === undefined;
    if (isKnown) return;
    const violation: Violation = { ...breach, ...this.#progress(), line: breach.line ?? null };
    if (continues) {
      violation.lapse = lapse;
      this.#lapses.push(violation);
    }
    if (!isMoreSevere(violation, this.#violation)) return;
    this.#violation = violation;
    this.#haltAtLapse = null;
    if (continues && this.#isScript) {
      const halt = this.#haltResult ?? this.#createHalt("broken-rule", breach.actual);
      this.#haltAtLapse = { halt, kernelEvents: this.observer.events.length };
    }
    this.addRecordingEvent("broken-rule", breach.actual);
  }

  #stopRecording(): never {
    this.#haltResult ??= { ...NORMAL, cause: "recorded" };
    throw HALTED;
  }

  #checkTraceLimit(): void {
    if (this.trace.length < this.#maxEvents) return;
    this.halt(
      "trace-limit",
      `Trace limit reached: ${this.#maxEvents} events, such as system calls and prints, in one run. Look for a loop that never ends`,
    );
  }
}
