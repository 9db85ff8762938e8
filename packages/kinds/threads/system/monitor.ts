/**
 * Watches each passage between a program and the student's package, and holds it against what the
 * built-in package would do. A thread's stack is the stretch from the frame of its function up to
 * its deepest frame, without the arrays that the package declares to reserve space.
 */
import type { JumpFrame, JumpingProcessor, StackWatcher } from "#compiler-c/runtime";
import type { Breach, Progress, System } from "#umix";
import { MAXTHREADS, type Unit } from "../kind.ts";
import { ThreadTable } from "./thread-table.ts";

export class Thread {
  readonly id: number;
  /** Its function's index or name, and its argument. Null for Main's thread. */
  readonly body: { callee: number | string; argument: number } | null;
  hasStarted: boolean;
  hasExited = false;
  /** The stretch of the stack that it uses, and the line of the array below that. */
  base = 0;
  top = 0;
  reservedAt = 0;
  /** The call that it waits in, and the id that MyCreateThread or MyYieldThread should give. */
  call = "";
  entry: JumpFrame | null = null;
  due = 0;

  constructor(id: number, body: Thread["body"]) {
    this.id = id;
    this.body = body;
    this.hasStarted = body === null;
  }
}

export class Monitor implements StackWatcher {
  readonly table = new ThreadTable(new Thread(0, null));
  /** Counts the calls, but for MyGetThread. */
  now = 0;
  private readonly system: System<Unit>;
  private readonly processor: JumpingProcessor;
  private readonly names: Map<number, string>;
  private readonly isInPackage: (frame: JumpFrame) => boolean;
  /** The routine that a test's own frame stands for, when the package starts a thread in it. */
  startedRoutine = "";
  /** Whose frames are on top. Null from a longjmp until the package hands over to a thread. */
  private onTop: Thread | null;
  /** While the package has a reserving array on the stack: its frame. */
  private reserving: JumpFrame | null = null;
  /** Where each id's first thread began. */
  private readonly firstBases = new Map<number, number>();
  private unit: Unit | null = null;
  private givenBefore = 0;

  constructor(
    system: System<Unit>,
    processor: JumpingProcessor,
    names: Map<number, string>,
    packageSize: number,
  ) {
    this.system = system;
    this.processor = processor;
    this.names = names;
    this.isInPackage = ({ functionIndex }) => functionIndex >= 0 && functionIndex < packageSize;
    this.onTop = this.running;
  }

  get running(): Thread | null {
    return this.table.get(this.table.running) ?? null;
  }

  /** With what the diagnosis wants to know of the run so far. */
  progress(): Omit<Progress, "workload"> {
    const { running, queue } = this.table;
    return {
      at: this.now,
      facts: {
        running,
        waiting: queue.length,
        isStarting: Number(this.running?.hasStarted === false),
      },
    };
  }

  onCall(frame: JumpFrame, isReserving: boolean): void {
    const isOwn = this.isInPackage(frame);
    const wasOwn = frame.parent !== null && this.isInPackage(frame.parent);
    if (!isOwn) frame.owner = wasOwn ? this.start(frame) : this.onTop;
    else if (!wasOwn) this.enter(frame);
    if (isOwn && isReserving) this.reserving ??= frame;
    this.grow();
  }

  onArray(frame: JumpFrame): void {
    if (this.isInPackage(frame)) this.reserving ??= frame;
    this.grow();
  }

  onReturn(frame: JumpFrame, result: number | undefined): void {
    const { parent } = frame;
    if (frame === this.reserving) this.reserving = null;
    if (parent !== null && this.isInPackage(frame) !== this.isInPackage(parent)) {
      if (this.isInPackage(frame)) this.leave(parent, frame, result);
      else this.begin("return", 0);
    }
    if (this.onTop && !this.reserving) this.onTop.top = this.processor.depth;
  }

  beforeJump(): void {
    if (this.unit !== null) this.onTop = this.reserving = null;
  }

  /** The package, or the program, calls Exit. */
  onExit(): void {
    const { running } = this;
    if (this.unit === null || running === null) return;
    this.breach(
      "ends-early",
      `thread ${running.id} runs`,
      `the package called Exit while thread ${running.id} was live`,
    );
  }

  private enter(frame: JumpFrame): void {
    const { words } = this.processor.space;
    (this.running as Thread).entry = frame;
    const argument = (index: number): number => words[frame.argumentsAddress / 4 + index] ?? 0;
    this.begin(this.names.get(frame.functionIndex) ?? "", argument(0), argument(1));
  }

  /** Works out what must come of a call, before the package has run. */
  private begin(call: string, first: number, second: number = 0): void {
    const { table, system } = this;
    const thread = this.running as Thread;
    const isSwitch = call !== "MyGetThread" && call !== "MyInitThreads";
    thread.call = call;
    thread.due = thread.id;
    if (call === "MyCreateThread") {
      this.givenBefore = table.lastGiven;
      thread.due = table.create(
        (id) => new Thread(id, { callee: this.processor.calleeAt(first), argument: second }),
      );
    } else if (call === "MyYieldThread") {
      thread.due = table.get(first) ? first : -1;
      if (table.get(first)) table.yieldTo(first);
    } else if (call === "MySchedThread") table.sched();
    else if (isSwitch) {
      thread.hasExited = true;
      this.onTop = null;
      table.exit();
    }
    if (isSwitch) {
      this.now++;
      const queue = (): { locals: { name: string; value: string }[] } => ({
        locals: [{ name: "queue", value: [table.running, ...table.queue].join(" ") }],
      });
      system.observer.note(
        call.replace(/^My|Thread$/g, "").toLowerCase(),
        this.now,
        thread.id,
        call === "MyYieldThread" ? first : thread.due,
        () => ({
          ...queue(),
          statics: system.code.program.statics(),
        }),
      );
    }
    this.unit = call === "MyInitThreads" ? "init" : "call";
    system.observer.countUnit(this.unit);
    system.enterKernel(
      this.unit === "init" ? system.limits.stepsAtLoad : system.limits.stepsPerSwitch,
    );
  }

  /** The package hands over to `thread`. */
  private handOver(thread: Thread): void {
    const { system } = this;
    system.leaveKernel(this.unit ?? "call");
    this.unit = this.reserving = null;
    this.onTop = thread;
  }

  private start(frame: JumpFrame): Thread {
    const thread = this.running;
    const [callee, argument] = [
      frame.functionIndex < 0 ? this.startedRoutine : frame.functionIndex,
      this.processor.space.words[frame.argumentsAddress / 4] ?? 0,
    ];
    if (thread === null || thread.hasStarted)
      return this.wrongThread("started a thread from the beginning", {});
    if (callee !== thread.body?.callee || argument !== thread.body.argument) {
      const actual = `the package called ${callee === thread.body?.callee ? "that" : "another"} function with ${argument}`;
      this.breach(
        "wrong-start",
        `thread ${thread.id} starts in its own function, with ${thread.body?.argument}`,
        `thread ${thread.id} was to start, but ${actual}`,
      );
    }
    thread.hasStarted = true;
    ({ depth: thread.base, reservedAt: thread.reservedAt } = frame.below);
    const firstBase = this.firstBases.get(thread.id) ?? thread.base;
    this.firstBases.set(thread.id, firstBase);
    if (thread.base > firstBase) {
      const actual = `thread ${thread.id} started ${thread.base - firstBase} bytes deeper than the first thread with that id`;
      this.breach("stack-not-reused", "a reused id starts no deeper than before", actual);
    }
    this.handOver(thread);
    return thread;
  }

  private leave(frame: JumpFrame, entry: JumpFrame, result: number | undefined): void {
    const thread = frame.owner as Thread;
    const { table } = this;
    if (thread.hasExited)
      this.wrongThread(`resumed thread ${thread.id}, which had exited`, {
        resumed: thread.id,
        hasExited: 1,
      });
    if (thread !== this.running)
      this.wrongThread(`resumed thread ${thread.id}`, { resumed: thread.id });
    if (entry !== thread.entry)
      this.wrongThread(`resumed thread ${thread.id} at an old place`, { resumed: thread.id });
    const isResumed = thread.call === "MyYieldThread" && thread.due >= 0;
    const due = isResumed ? [table.previous, ...(table.wasYield ? [] : [-1])] : [thread.due];
    if (/Create|Yield|Get/.test(thread.call) && !due.includes(result ?? NaN)) {
      const facts = {
        result: result ?? 0,
        due: due[0] ?? 0,
        id: thread.id,
        givenBefore: this.givenBefore,
      };
      const rule =
        thread.call === "MyCreateThread"
          ? "ids"
          : thread.call === "MyGetThread"
            ? "running-id"
            : "yield-result";
      const returned = `${thread.call} returned ${result ?? "nothing"} in thread ${thread.id}`;
      this.breach(
        rule,
        `it returns ${due.join(" or ")}`,
        `${returned}, and not ${due.join(" or ")}`,
        result === undefined ? {} : facts,
      );
    }
    this.handOver(thread);
  }

  private wrongThread(what: string, facts: Record<string, number>): never {
    const { running, table } = this;
    if (running === null)
      return this.breach(
        "wrong-thread",
        "the last thread has exited, so Exit is called",
        `the package ${what} after the last had exited`,
        facts,
      );
    const due = `thread ${running.id} ${running.hasStarted ? "resumes" : "starts"}`;
    const all = {
      ...facts,
      due: running.id,
      isNew: Number(!running.hasStarted),
      previous: table.previous,
    };
    return this.breach(
      "wrong-thread",
      due,
      `the package ${what}, where thread ${running.id} was to ${running.hasStarted ? "resume" : "start"}`,
      all,
    );
  }

  /** Checks the stack of the thread on top against those of the others. */
  private grow(): void {
    const thread = this.onTop;
    if (thread === null || this.reserving) return;
    thread.top = this.processor.depth;
    for (let id = 0; id < MAXTHREADS; id++) {
      const other = this.table.get(id);
      if (
        other?.hasStarted &&
        other !== thread &&
        other.base < thread.top &&
        thread.base < other.top
      )
        this.overlap(thread, other);
    }
  }

  private overlap(one: Thread, other: Thread): never {
    const { system } = this;
    for (let id = 0; id < MAXTHREADS; id++) {
      const thread = this.table.get(id);
      if (thread?.hasStarted)
        system.observer.note("stack", this.now, id, `${thread.base} ${thread.top}`);
    }
    const origin = ({ id, reservedAt }: Thread): string =>
      reservedAt > 0
        ? `that of thread ${id} begins after the array of line ${reservedAt}`
        : `no array lies before that of thread ${id}`;
    const actual = `the stacks of threads ${other.id} and ${one.id} overlap: ${origin(other)}, and ${origin(one)}`;
    const facts = { distance: Math.abs(one.base - other.base), one: one.id, other: other.id };
    return this.breach(
      "stacks-overlap",
      "each thread has a stack of its own",
      actual,
      facts,
      one.reservedAt || other.reservedAt,
    );
  }

  /** Halts a program too, unlike other kinds: once a rule is broken, we cannot tell which thread runs. */
  private breach(
    rule: string,
    expected: string,
    actual: string,
    facts: Breach["facts"] = {},
    line?: number,
  ): never {
    const { system } = this;
    system.breakRule({
      rule,
      expected,
      actual,
      facts,
      line: line || (this.processor.isInSolution() ? this.processor.position()?.line : null),
    });
    return system.halt("broken-rule", actual);
  }
}
