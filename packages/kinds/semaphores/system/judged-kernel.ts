/** Calls the student's semaphore functions, and checks the assignment's rules at each call. */
import { SUSPENDED, UNFAIRNESS, count, describeValue, isInt32 } from "#umix";
import type { Context, Kernel, KernelImage, System } from "#umix";
import { MAXSEMS, type Unit } from "../kind.ts";
import type { SemaphoreState } from "../scene.ts";
import type { Rule, State } from "../violation.ts";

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
interface Tally {
  id: number;
  start: number;
  signals: number;
  /** How many Waits have returned. */
  passed: number;
  /** The pids that are inside a Wait, in the order of their calls. */
  waiting: number[];
}

const availablePermits = ({ start, signals, passed }: Tally): number => start + signals - passed;
const describeTally = ({ id, start, signals }: Tally): string =>
  `semaphore ${id} had the initial value ${start}, has had ${count(signals, "Signal")}`;

export class JudgedKernel {
  /** The semaphores, in the order of their creation. */
  readonly tallies: Tally[] = [];
  /** The clock of a workload, which is the number of calls so far. */
  now = 0;
  /** Facts that are attached to a violation, for its diagnosis. */
  readonly state: State = { wronglyUnblocked: null };
  readonly #system: System<Unit, Rule>;
  readonly #blocking: Blocking;
  readonly #kernel: Kernel;
  readonly #playsWorkload: boolean;
  /** For each pid that is inside a Wait, the semaphore that it waits on. */
  readonly #waitingOn = new Map<number, Tally>();
  /** For each pid that has blocked in its present Wait, the source line of its call of Block. */
  readonly #blockedAt = new Map<number, number | undefined>();
  /** The kernel context that the latest call of Block saved, where MyWait will resume. */
  #context: Context | null = null;

  constructor(
    system: System<Unit, Rule>,
    image: KernelImage,
    blocking: Blocking,
    { playsWorkload }: { playsWorkload: boolean },
  ) {
    this.#playsWorkload = playsWorkload;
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
    system.enterKernelToStart("InitSem");
    this.#kernel.entryPoint("InitSem")(0, []);
    system.leaveKernel("boot");
  }

  states(): SemaphoreState[] {
    return this.tallies.map((tally) => ({
      id: tally.id,
      value: availablePermits(tally) - tally.waiting.length,
      waiting: tally.waiting.filter((pid) => this.#blocking.isBlocked(pid)),
    }));
  }

  isInWait(pid: number): boolean {
    return this.#waitingOn.has(pid);
  }

  create(start: number): unknown {
    const { tallies } = this;
    const id = this.#call("MySeminit", start, "seminit");
    const isFull = tallies.length === MAXSEMS;
    const isGood =
      isInt32(id) && (isFull ? id === -1 : id >= 0 && id < MAXSEMS && !this.#tallyOf(id));
    if (!isGood) {
      const expected = isFull
        ? "MySeminit returns -1, since all ids are in use"
        : `MySeminit returns a new id from 0 to ${MAXSEMS - 1}`;
      const actual = `call ${tallies.length + 1} of MySeminit returned ${describeValue(id)}`;
      this.#system.breakRule({ rule: "ids", expected, actual, line: this.#line() });
    } else if (!isFull) tallies.push({ id, start, signals: 0, passed: 0, waiting: [] });
    return isInt32(id) ? id : -1;
  }

  wait(id: number): unknown {
    const tally = this.#tallyOf(id);
    if (tally === undefined) return -1;
    tally.waiting.push(this.#system.pid);
    this.#waitingOn.set(this.#system.pid, tally);
    return this.#finishWait(tally, this.#call("MyWait", id, "wait"));
  }

  signal(id: number): unknown {
    const tally = this.#tallyOf(id);
    if (tally === undefined) return -1;
    tally.signals++;
    this.#call("MySignal", id, "signal");
    return 0;
  }

  /**
   * Checks that no process is blocked on a semaphore that should let it pass. Call this whenever no
   * process can run.
   */
  checkLostWakeUps(): void {
    for (const [pid, tally] of this.#waitingOn) {
      if (availablePermits(tally) <= 0) continue;
      const actual = `process ${pid} is still blocked in Wait, though ${describeTally(tally)}, and has let ${count(tally.passed, "Wait")} return`;
      this.#system.breakRule({
        rule: "lost-wake-up",
        expected: `the Wait of process ${pid} returns`,
        actual,
        line: this.#blockedAt.get(pid),
      });
    }
  }

  #finishWait(tally: Tally, outcome: unknown): unknown {
    const system = this.#system;
    const context = this.#context;
    const { pid } = system;
    if (outcome === SUSPENDED) {
      return this.#blocking.block(() =>
        this.#finishWait(
          tally,
          this.#run("call", () => context?.resume(0)),
        ),
      );
    }
    tally.waiting.splice(tally.waiting.indexOf(pid), 1);
    this.#waitingOn.delete(pid);
    tally.passed++;
    this.#note("returns", tally.id);
    if (availablePermits(tally) < 0) {
      const actual = `the Wait of process ${pid} returned, though ${describeTally(tally)}, and had let ${count(tally.passed - 1, "Wait")} return`;
      const facts = { wasBlocked: this.#blockedAt.has(pid) };
      system.breakRule({
        rule: "lets-through",
        expected: `process ${pid} waits for a Signal`,
        actual,
        facts,
      });
    }
    this.#blockedAt.delete(pid);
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
    const unit = event === "seminit" ? event : "call";
    this.now++;
    if (this.#playsWorkload) system.recorder?.advanceTo(this.now);
    this.#note(event, argument);
    system.observer.countUnit(unit);
    return this.#run(unit, () => kernel.entryPoint(entryPoint)(system.pid, args));
  }

  #run(unit: Unit, code: () => unknown): unknown {
    const system = this.#system;
    system.enterKernel();
    const result = code();
    system.leaveKernel(unit);
    return result;
  }

  #block(named: unknown): unknown {
    const system = this.#system;
    const kernel = this.#kernel;
    const { pid } = system;
    const semaphore =
      this.#waitingOn.get(pid) ??
      system.halt("blocks-outside-wait", "Block was called outside MyWait");
    if (kernel.parameterCount("MyWait") === 2 && named !== pid) {
      system.halt(
        "blocks-another",
        `Block(${describeValue(named)}): only the running process, ${pid}, can be blocked`,
      );
    }
    this.#context = kernel.here(pid);
    this.#blockedAt.set(pid, this.#line());
    this.#note("blocks", semaphore.id, true);
    return SUSPENDED;
  }

  #unblock(pid: unknown): number {
    const system: System<Unit, Rule> = this.#system;
    if (!this.#blocking.isBlocked(pid)) {
      this.state.wronglyUnblocked = isInt32(pid) ? pid : null;
      system.halt(
        "unblocks-nobody",
        `Unblock(${describeValue(pid)}) was called, but no blocked process has that pid`,
      );
    }
    this.#note("unblocks", pid, true);
    const first = this.#waitingOn
      .get(pid)
      ?.waiting.find((other) => this.#blocking.isBlocked(other));
    if (first !== pid) {
      const actual = `process ${pid} was woken before process ${first}, which had waited longer`;
      if (system.boot.settings?.requiresOrder === true) {
        system.breakRule({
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

  #tallyOf(id: number): Tally | undefined {
    const likely = this.tallies[id];
    return likely?.id === id ? likely : this.tallies.find((tally) => tally.id === id);
  }

  #line(): number | undefined {
    return this.#kernel.position()?.line;
  }

  /**
   * Adds an event to the recording (`announce`) and to the run's list of kernel events
   * (`observer`).
   */
  #note(kind: string, value: number, isInKernel: boolean = false): void {
    const system = this.#system;
    const kernel = this.#kernel;
    // When a program is run, world.ts has already recorded each Wait or Signal and whether it
    // blocks. So only the events "seminit", "unblocks" and "returns" are added here.
    if (this.#playsWorkload || kind === "seminit" || kind === "unblocks" || kind === "returns")
      system.announce(kind, value);
    if (!this.#playsWorkload || !system.observer.wantsEvents) return;
    system.observer.note(kind, this.now, system.pid, value, () => ({
      position: isInKernel ? kernel.position() : null,
      statics: kernel.statics(),
    }));
  }
}
