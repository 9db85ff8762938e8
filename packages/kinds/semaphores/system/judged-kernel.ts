/** Calls the student's semaphore functions, and checks the assignment's rules at each call. */
import { SUSPENDED, UNFAIRNESS, pluralise, describeValue, isInt32, removeFrom } from "#umix";
import type { Context, Kernel, KernelImage, System } from "#umix";
import { MAXSEMS, type CallCategory } from "../kind.ts";
import type { SemaphoreState } from "../scene.ts";
import type { BrokenRule, State } from "../violation.ts";

/**
 * How processes are blocked and woken. There is one implementation for programs, and one for
 * workloads (scripted lists of calls).
 */
export interface Blocking {
  /** Stops the current process. When it runs again, `finish` returns the result of its Wait. */
  block(finish: () => unknown): typeof SUSPENDED;
  isBlocked(pid: unknown): pid is number;
  unblock(pid: number): void;
}

/** The judge's own record of one semaphore, which does not depend on the kernel's data. */
interface SemaphoreRecord {
  id: number;
  initialValue: number;
  signals: number;
  /** How many Waits have returned. */
  returnedWaits: number;
  /** The pids that are inside a Wait, in the order of their calls. */
  waiting: number[];
}

const availablePermits = ({ initialValue, signals, returnedWaits }: SemaphoreRecord): number =>
  initialValue + signals - returnedWaits;
const describeRecord = ({ id, initialValue, signals }: SemaphoreRecord): string =>
  `semaphore ${id} started at ${initialValue}, and has had ${pluralise(signals, "Signal")}`;

export class JudgedKernel {
  /** The semaphores, in the order of their creation. */
  readonly records: SemaphoreRecord[] = [];
  /** The clock of a workload, which is the number of calls so far. */
  now = 0;
  /** Facts that are attached to a violation, for its diagnosis. */
  readonly state: State = { wronglyUnblocked: null };
  readonly #system: System<CallCategory, BrokenRule>;
  readonly #blocking: Blocking;
  readonly #kernel: Kernel;
  readonly #runsWorkload: boolean;
  /** For each pid that is inside a Wait, the semaphore that it waits on. */
  readonly #waitingOn = new Map<number, SemaphoreRecord>();
  /** For each pid that has blocked in its present Wait, the source line of its call of Block. */
  readonly #blockLineByPid = new Map<number, number | undefined>();
  /** The kernel context that the latest call of Block saved, where MyWait will resume. */
  #context: Context | null = null;

  constructor(
    system: System<CallCategory, BrokenRule>,
    image: KernelImage,
    blocking: Blocking,
    { runsWorkload }: { runsWorkload: boolean },
  ) {
    this.#runsWorkload = runsWorkload;
    this.#system = system;
    this.#blocking = blocking;
    this.#kernel = system.install(image, {
      GetCurProc: () => system.pid,
      Block: (pid) => this.#block(pid),
      Unblock: (pid) => this.#unblock(pid),
    });
  }

  boot(): void {
    const system = this.#system;
    system.load(this.#kernel);
    system.enterKernelForInit("InitSem");
    this.#kernel.entryPoint("InitSem")(0, []);
    system.leaveKernel("boot");
  }

  states(): SemaphoreState[] {
    return this.records.map((record) => ({
      id: record.id,
      value: availablePermits(record) - record.waiting.length,
      waiting: record.waiting.filter((pid) => this.#blocking.isBlocked(pid)),
    }));
  }

  isInWait(pid: number): boolean {
    return this.#waitingOn.has(pid);
  }

  create(initialValue: number): unknown {
    const { records } = this;
    const id = this.#call("MySeminit", initialValue, "seminit");
    const isFull = records.length === MAXSEMS;
    const isValidId =
      isInt32(id) && (isFull ? id === -1 : id >= 0 && id < MAXSEMS && !this.#recordOf(id));
    if (!isValidId) {
      const expected = isFull
        ? "MySeminit returns -1, since all ids are in use"
        : `MySeminit returns a new id from 0 to ${MAXSEMS - 1}`;
      const actual = `call ${records.length + 1} of MySeminit returned ${describeValue(id)}`;
      this.#system.reportBrokenRule({ rule: "ids", expected, actual, line: this.#line() });
    } else if (!isFull)
      records.push({ id, initialValue, signals: 0, returnedWaits: 0, waiting: [] });
    return isInt32(id) ? id : -1;
  }

  wait(id: number): unknown {
    const record = this.#recordOf(id);
    if (record === undefined) return -1;
    record.waiting.push(this.#system.pid);
    this.#waitingOn.set(this.#system.pid, record);
    return this.#finishWait(record, this.#call("MyWait", id, "wait"));
  }

  signal(id: number): unknown {
    const record = this.#recordOf(id);
    if (record === undefined) return -1;
    record.signals++;
    this.#call("MySignal", id, "signal");
    return 0;
  }

  /**
   * Checks that no process is blocked on a semaphore that should let it pass. Call this whenever no
   * process can run.
   */
  checkLostWakeUps(): void {
    for (const [pid, record] of this.#waitingOn) {
      if (availablePermits(record) <= 0) continue;
      const actual = `process ${pid} is still blocked in Wait, though ${describeRecord(record)} and ${pluralise(record.returnedWaits, "completed Wait")}`;
      this.#system.reportBrokenRule({
        rule: "lost-wake-up",
        expected: `the Wait of process ${pid} returns`,
        actual,
        line: this.#blockLineByPid.get(pid),
      });
    }
  }

  #finishWait(record: SemaphoreRecord, outcome: unknown): unknown {
    const system = this.#system;
    const context = this.#context;
    const { pid } = system;
    if (outcome === SUSPENDED) {
      return this.#blocking.block(() =>
        this.#finishWait(
          record,
          this.#run("call", () => context?.resume(0)),
        ),
      );
    }
    removeFrom(record.waiting, pid);
    this.#waitingOn.delete(pid);
    record.returnedWaits++;
    this.#recordEvent("returns", record.id);
    if (availablePermits(record) < 0) {
      const actual = `the Wait of process ${pid} returned, though ${describeRecord(record)} and ${pluralise(record.returnedWaits - 1, "earlier completed Wait")}`;
      const facts = { wasBlocked: this.#blockLineByPid.has(pid) };
      system.reportBrokenRule({
        rule: "lets-through",
        expected: `process ${pid} waits for a Signal`,
        actual,
        facts,
      });
    }
    this.#blockLineByPid.delete(pid);
    return 0;
  }

  /**
   * Calls an entry point. In the assignment's editions before 2019, each entry point takes the
   * caller's pid as its first argument.
   */
  #call(entryPoint: string, argument: number, event: string): unknown {
    const system = this.#system;
    const kernel = this.#kernel;
    const args = kernel.parameterCount(entryPoint) === 2 ? [system.pid, argument] : [argument];
    const category = event === "seminit" ? event : "call";
    this.now++;
    if (this.#runsWorkload) system.recorder?.advanceTo(this.now);
    this.#recordEvent(event, argument);
    system.observer.countUnit(category);
    return this.#run(category, () => kernel.entryPoint(entryPoint)(system.pid, args));
  }

  #run(category: CallCategory, code: () => unknown): unknown {
    const system = this.#system;
    system.enterKernel();
    const result = code();
    system.leaveKernel(category);
    return result;
  }

  #block(pidArgument: unknown): unknown {
    const system = this.#system;
    const kernel = this.#kernel;
    const { pid } = system;
    const semaphore =
      this.#waitingOn.get(pid) ??
      system.halt("blocks-outside-wait", "Block was called outside MyWait");
    if (kernel.parameterCount("MyWait") === 2 && pidArgument !== pid) {
      system.halt(
        "blocks-another",
        `Block(${describeValue(pidArgument)}): only the running process, ${pid}, can be blocked`,
      );
    }
    this.#context = kernel.captureContext(pid);
    this.#blockLineByPid.set(pid, this.#line());
    this.#recordEvent("blocks", semaphore.id, true);
    return SUSPENDED;
  }

  #unblock(pid: unknown): number {
    const system: System<CallCategory, BrokenRule> = this.#system;
    if (!this.#blocking.isBlocked(pid)) {
      this.state.wronglyUnblocked = isInt32(pid) ? pid : null;
      system.halt(
        "unblocks-nobody",
        `Unblock(${describeValue(pid)}) was called, but no blocked process has that pid`,
      );
    }
    this.#recordEvent("unblocks", pid, true);
    const first = this.#waitingOn
      .get(pid)
      ?.waiting.find((other) => this.#blocking.isBlocked(other));
    if (first !== pid) {
      const actual = `process ${pid} was woken before process ${first}, which had waited longer`;
      if (system.inputs.settings?.requiresOrder === true) {
        system.reportBrokenRule({
          rule: "wake-order",
          lapse: UNFAIRNESS,
          expected: "waiters are woken in the order of blocking",
          actual,
          line: this.#line(),
        });
      } else {
        system.remark(
          "wake-order",
          "Waiters are not woken in the order of blocking, so one of them could wait for ever.",
        );
      }
    }
    this.#blocking.unblock(pid);
    return 0;
  }

  #recordOf(id: number): SemaphoreRecord | undefined {
    const likely = this.records[id];
    return likely?.id === id ? likely : this.records.find((record) => record.id === id);
  }

  #line(): number | undefined {
    return this.#kernel.position()?.line;
  }

  /**
   * Adds an event to the recording (`addRecordingEvent`) and to the run's list of kernel events
   * (`observer`).
   */
  #recordEvent(kind: string, value: number, isInKernel: boolean = false): void {
    const system = this.#system;
    const kernel = this.#kernel;
    // When a program is run, world.ts has already recorded each Wait or Signal and whether it
    // blocks. So only the events "seminit", "unblocks" and "returns" are added here.
    if (this.#runsWorkload || kind === "seminit" || kind === "unblocks" || kind === "returns")
      system.addRecordingEvent(kind, value);
    if (!this.#runsWorkload || !system.observer.wantsEvents) return;
    system.observer.recordEvent(kind, this.now, system.pid, value, () => ({
      position: isInKernel ? kernel.position() : null,
      statics: kernel.statics(),
    }));
  }
}
