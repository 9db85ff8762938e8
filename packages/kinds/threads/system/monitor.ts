/**
 * Watches every call and return between a program and the student's thread package, and compares it
 * with what the built-in package would do. A thread's stack reaches from the frame of its function
 * to its deepest frame. It does not include the arrays that the package declares in order to
 * reserve space.
 */
import type { JumpFrame, JumpingProcessor, StackWatcher } from "#compiler-c/runtime";
import { NO_CODE, type Breach, type Progress, type System } from "#umix";
import { MAXTHREADS, type CallCategory } from "../kind.ts";
import type { Scene } from "../scene.ts";
import {
  LAST_EXIT_SLIP,
  RESULT_SLIP,
  YIELD_RESULT_SLIP,
  type BrokenRule,
  type State,
} from "../violation.ts";
import { ThreadTable } from "./thread-table.ts";
import { overlapBreach, wrongThreadBreach } from "./breaches.ts";
import { Thread } from "./thread.ts";

/** For each function that returns an id, the rule that a wrong result breaks. */
const RESULT_RULE_BY_FUNCTION: Partial<Record<string, "ids" | "running-id" | "yield-result">> = {
  MyCreateThread: "ids",
  MyGetThread: "running-id",
  MyYieldThread: "yield-result",
};

/**
 * Returns the slip that a wrong result counts as, if any. A slip is a small mistake that a run can
 * continue after. It is reported as the violation's `lapse`. A wrong id from MyCreateThread is not
 * a slip, because the package and the test would then disagree about which thread is which.
 */
function slipOf(rule: BrokenRule["rule"], result: number | null): string | undefined {
  const isSlip = rule === "running-id" || (rule === "ids" && result === null);
  return isSlip ? RESULT_SLIP : undefined;
}

export class Monitor implements StackWatcher {
  /** The reference model: the threads and the queue that a correct package would have. */
  readonly table = new ThreadTable(new Thread(0, null));
  /**
   * The clock of a run, which counts all calls of the package except MyGetThread and MyInitThreads.
   */
  now = 0;
  readonly #system: System<CallCategory, BrokenRule>;
  readonly #processor: JumpingProcessor;
  readonly #entryPointNamesByIndex: Map<number, string>;
  readonly #packageFunctionCount: number;
  /**
   * The name of the built-in start function that the package called last. Threads start in such
   * functions when the run is of a workload (a scripted list of calls).
   */
  startedFunctionName = "";
  /**
   * The thread whose frames are on top of the stack. This is null from a longjmp until the package
   * returns to a thread or starts one.
   */
  #threadOnStack: Thread | null;
  /**
   * The package's frame that holds an array which reserves stack space, or null if there is no such
   * frame on the stack.
   */
  #reservingFrame: JumpFrame | null = null;
  /** For each id, the depth at which the stack of the first thread with that id began. */
  readonly #firstBases = new Map<number, number>();
  /**
   * The thread to which a recording attributes statements: the caller of the package or, after a
   * longjmp, the thread that should run next.
   */
  #attributedThread = 0;
  /**
   * The unit of work (initialisation or a call) to which the package's steps are being charged. It
   * is null while the program's code runs.
   */
  #callCategory: CallCategory | null = null;
  /** The value of `table.lastAllocatedId` just before the latest call of MyCreateThread. */
  #previouslyAllocatedId = 0;

  constructor(
    system: System<CallCategory, BrokenRule>,
    processor: JumpingProcessor,
    entryPointNamesByIndex: Map<number, string>,
    packageFunctionCount: number,
  ) {
    this.#system = system;
    this.#processor = processor;
    this.#entryPointNamesByIndex = entryPointNamesByIndex;
    this.#packageFunctionCount = packageFunctionCount;
    this.#threadOnStack = this.running;
    if (system.recorder === null) return;
    system.scene = () => this.#scene();
    system.runningId = () => this.#attributedThread;
  }

  #isInPackage({ functionIndex }: JumpFrame): boolean {
    return functionIndex >= 0 && functionIndex < this.#packageFunctionCount;
  }

  get running(): Thread | null {
    return this.table.get(this.table.running) ?? null;
  }

  progress(): Omit<Progress<State>, "workload"> {
    const { running, queue } = this.table;
    const isStarting = this.running?.hasStarted === false;
    return { at: this.now, state: { running, readyCount: queue.length, isStarting } };
  }

  /** Returns the snapshot of the queue and the stacks that a recording stores at each event. */
  #scene(): Scene {
    const { running, queue } = this.table;
    const stacks = [running, ...queue].flatMap((id) => {
      const thread = this.table.get(id);
      if (thread?.hasStarted !== true) return [];
      return { id, base: thread.base, top: thread.top };
    });
    return { running, queue: [...queue], stacks };
  }

  onCall(frame: JumpFrame, isReserving: boolean): void {
    const isInPackage = this.#isInPackage(frame);
    const isCallerInPackage = frame.parent !== null && this.#isInPackage(frame.parent);
    if (!isInPackage)
      frame.owner = isCallerInPackage ? this.#onThreadStart(frame) : this.#threadOnStack;
    else if (!isCallerInPackage) this.#onPackageEntry(frame);
    if (isInPackage && isReserving) this.#reservingFrame ??= frame;
    this.#updateStackExtent();
  }

  onVariableLengthArray(frame: JumpFrame): void {
    if (this.#isInPackage(frame)) this.#reservingFrame ??= frame;
    this.#updateStackExtent();
  }

  onReturn(frame: JumpFrame, result: number | undefined): void {
    const { parent } = frame;
    if (frame === this.#reservingFrame) this.#reservingFrame = null;
    if (parent !== null && this.#isInPackage(frame) !== this.#isInPackage(parent)) {
      if (this.#isInPackage(frame)) this.#onPackageReturn(parent, frame, result);
      else this.#beginCall("return", 0);
    }
    if (this.#threadOnStack && !this.#reservingFrame)
      this.#threadOnStack.top = this.#processor.depth;
  }

  beforeJump(): void {
    if (this.#callCategory === null) return;
    this.#threadOnStack = null;
    this.#reservingFrame = null;
    this.#attributeTo(this.table.running);
  }

  /** Called when the package or the program calls Exit. */
  onExit(): void {
    const { running } = this;
    if (this.#callCategory === null || running === null) return;
    this.#reportAndHalt({
      rule: "ends-early",
      expected: `thread ${running.id} runs`,
      actual: `the package called Exit while thread ${running.id} was live`,
    });
  }

  #onPackageEntry(frame: JumpFrame): void {
    const { words } = this.#processor.space;
    (this.running as Thread).lastCallFrame = frame;
    const at = frame.argumentsAddress >> 2;
    const name = this.#entryPointNamesByIndex.get(frame.functionIndex) ?? "";
    this.#beginCall(name, words[at] as number, words[at + 1]);
  }

  /**
   * Applies a call to the reference model and records its expected result, before the package runs
   * the call.
   */
  #beginCall(call: string, firstArgument: number, secondArgument: number = 0): void {
    const { table } = this;
    const system = this.#system;
    const thread = this.running as Thread;
    const advancesClock = call !== "MyGetThread" && call !== "MyInitThreads";
    thread.lastCallName = call;
    thread.expectedResult = thread.id;
    if (call === "MyCreateThread") {
      this.#previouslyAllocatedId = table.lastAllocatedId;
      thread.expectedResult = table.create(
        (id) =>
          new Thread(id, {
            callee: this.#processor.calleeAt(firstArgument),
            argument: secondArgument,
          }),
      );
    } else if (call === "MyYieldThread") {
      thread.expectedResult = table.get(firstArgument) ? firstArgument : -1;
      if (table.get(firstArgument)) table.yieldTo(firstArgument);
    } else if (call === "MySchedThread") table.sched();
    else if (advancesClock) {
      thread.hasExited = true;
      this.#threadOnStack = null;
      table.exit();
      if (this.running === null) system.reportHaltAsLapse = LAST_EXIT_SLIP;
    }
    if (advancesClock) {
      this.now++;
      if (system.recorder || system.observer.wantsEvents)
        this.#noteCall(thread, call === "MyYieldThread" ? firstArgument : thread.expectedResult);
    }
    this.#callCategory = call === "MyInitThreads" ? "init" : "call";
    system.observer.countUnit(this.#callCategory);
    if (this.#callCategory === "init") system.enterKernelForInit(call);
    else system.enterKernel();
  }

  /** Notes the call that `thread` has just made, for a recording or a diagnosis. */
  #noteCall(thread: Thread, value: number): void {
    const { table } = this;
    const system = this.#system;
    const event = thread.lastCallName.replace(/^My|Thread$/g, "").toLowerCase();
    system.recorder?.advanceTo(this.now);
    system.addRecordingEvent(event, value);
    system.observer.recordEvent(event, this.now, thread.id, value, () => ({
      locals: [{ name: "queue", value: [table.running, ...table.queue].join(" ") }],
      statics: system.code.program.statics(),
    }));
  }

  /** Notes that the package has returned to `thread`, or has started it. */
  #leavePackageFor(thread: Thread): void {
    const system = this.#system;
    system.leaveKernel(this.#callCategory ?? "call");
    this.#callCategory = null;
    this.#reservingFrame = null;
    this.#threadOnStack = thread;
    this.#attributeTo(thread.id);
  }

  /** Makes a recording attribute the following statements to the thread `id`. */
  #attributeTo(id: number): void {
    if (id === this.#attributedThread || id < 0) return;
    this.#attributedThread = id;
    this.#system.addRecordingEvent("takes-over", id, NO_CODE);
  }

  #onThreadStart(frame: JumpFrame): Thread {
    const thread = this.running;
    const callee = frame.functionIndex < 0 ? this.startedFunctionName : frame.functionIndex;
    const argument = this.#processor.space.words[frame.argumentsAddress / 4] ?? 0;
    if (thread === null || thread.hasStarted)
      return this.#haltOnWrongThread("started a thread from the beginning", null);
    if (callee !== thread.body?.callee || argument !== thread.body.argument) {
      const actual =
        callee === thread.body?.callee
          ? `the package called its function with the argument ${argument}`
          : "the package called a function other than the one passed to MyCreateThread";
      this.#reportAndHalt({
        rule: "wrong-start",
        expected: `thread ${thread.id} starts in its own function, with the argument ${thread.body?.argument}`,
        actual: `thread ${thread.id} should have started, but ${actual}`,
      });
    }
    thread.hasStarted = true;
    thread.base = frame.depthBelow;
    thread.reservingArrayLine = frame.reservationLineBeforePush;
    const firstBase = this.#firstBases.get(thread.id) ?? thread.base;
    this.#firstBases.set(thread.id, firstBase);
    if (thread.base > firstBase) {
      const actual = `thread ${thread.id}'s stack begins ${thread.base - firstBase} bytes deeper than that of the first thread with that id`;
      this.#reportAndHalt({
        rule: "stack-not-reused",
        expected: "a thread that reuses an id also reuses its stack space",
        actual,
      });
    }
    this.#leavePackageFor(thread);
    return thread;
  }

  #onPackageReturn(frame: JumpFrame, entry: JumpFrame, result: number | undefined): void {
    const thread = frame.owner as Thread;
    const { id } = thread;
    if (thread.hasExited) this.#haltOnWrongThread(`resumed thread ${id}, which had exited`, thread);
    if (thread !== this.running) this.#haltOnWrongThread(`resumed thread ${id}`, thread);
    if (entry !== thread.lastCallFrame)
      this.#haltOnWrongThread(
        `resumed thread ${id} in an earlier call than the one in which it last paused`,
        thread,
      );
    this.#checkResult(thread, result ?? null);
    this.#leavePackageFor(thread);
  }

  #checkResult(thread: Thread, result: number | null): void {
    const rule = RESULT_RULE_BY_FUNCTION[thread.lastCallName];
    if (rule === undefined) return;
    const isResumed = rule === "yield-result" && thread.expectedResult >= 0;
    const expectedResult = isResumed ? this.table.previous : thread.expectedResult;
    // If a thread that yielded is resumed by MySchedThread or MyExitThread, its yield may return
    // either the previous thread's id or -1, because courses have taught both results.
    const mayReturnMinusOne = isResumed && !this.table.wasYield;
    if (result === expectedResult || (mayReturnMinusOne && result === -1)) return;
    const allowed = mayReturnMinusOne ? `${expectedResult} or -1` : expectedResult;
    const breach: Breach<BrokenRule> = {
      rule,
      expected: `${thread.lastCallName} returns ${allowed}`,
      actual: `in thread ${thread.id}, ${thread.lastCallName} returned ${result ?? "no value"} instead of ${allowed}`,
      facts: {
        result,
        expectedResult,
        caller: thread.id,
        previouslyAllocatedId: this.#previouslyAllocatedId,
      },
    };
    const lapse = isResumed ? YIELD_RESULT_SLIP : slipOf(rule, result);
    if (this.#system.continuesAfter(lapse)) this.#report({ ...breach, lapse });
    else this.#reportAndHalt(breach);
  }

  /**
   * Halts because the package ran the wrong thread. `resumed` is null if the package started a
   * thread from the beginning.
   */
  #haltOnWrongThread(what: string, resumed: Thread | null): never {
    return this.#reportAndHalt(wrongThreadBreach(what, resumed, this.table));
  }

  /**
   * Updates the extent of the running thread's stack, and halts if it overlaps the stack of another
   * thread.
   */
  #updateStackExtent(): void {
    const thread = this.#threadOnStack;
    if (thread === null || this.#reservingFrame) return;
    thread.top = this.#processor.depth;
    for (let id = 0; id < MAXTHREADS; id++) {
      const other = this.table.get(id);
      if (
        other?.hasStarted &&
        other !== thread &&
        other.base < thread.top &&
        thread.base < other.top
      )
        this.#haltOnOverlap(thread, other);
    }
  }

  #haltOnOverlap(one: Thread, other: Thread): never {
    const system = this.#system;
    for (let id = 0; id < MAXTHREADS; id++) {
      const thread = this.table.get(id);
      if (thread?.hasStarted)
        system.observer.recordEvent("stack", this.now, id, `${thread.base} ${thread.top}`);
    }
    return this.#reportAndHalt(overlapBreach(one, other));
  }

  /**
   * Reports a broken rule and halts. Other assignments halt on a broken rule only when running a
   * workload. The threads assignment also halts when running a program, because the monitor can no
   * longer tell which thread is running.
   */
  #reportAndHalt(breach: Breach<BrokenRule>): never {
    this.#report(breach);
    return this.#system.halt("broken-rule", breach.actual);
  }

  #report(breach: Breach<BrokenRule>): void {
    const system = this.#system;
    const processor = this.#processor;
    const line = breach.line || (processor.isInSolution() ? processor.position()?.line : null);
    system.reportBrokenRule({ ...breach, line });
  }
}
