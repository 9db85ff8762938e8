/**
 * Wraps a compiled TypeScript program as processes that Umix can run.
 *
 * Fork cannot copy V8's heap, because closures, private fields and iterators cannot be read from
 * outside. But a process is deterministic. Its state depends only on what its system calls
 * returned, and on what other processes wrote to its shared region. So a child replays its parent:
 * it starts the program from the beginning, with its output muted, and is given the same results
 * and writes. It arrives at the same Fork with the same memory. The replay takes as many steps as
 * the parent took, and is put off until the child first runs.
 */
import { Meter, SUSPENDED, WatchdogAllowance, shorten } from "#umix";
import type { Call, Calls, Position, Process, ProcessHost, ProgramImage } from "#umix";
import type { RecordedCode, FileRole, SharedCells, Variable } from "#umix";
import { moduleApiFor, type ModuleApi } from "./api.ts";
import type { CompiledModule } from "./compiled-module.ts";
import type { Body, Callable, Frame } from "./frame.ts";
import { lengthsOf, prefixOf, type History, type HistoryLengths } from "./history.ts";
import { formatText, printingApi } from "./printing.ts";
import { RegionCopy, registrationOf, type Registration } from "./region.ts";
import { RegionWatch } from "./region-watch.ts";
import { Runtime, evaluate, type EntryPoints, type ModuleCode } from "./runtime.ts";
import { GAVE_UP_PROCESSOR } from "./stack.ts";
import { StateKeys } from "./state-key.ts";
import { localsOf, describeVariables, variablesOf } from "./variables.ts";

/** All the replays in a run may together take this many times the run's own step limit. */
const REPLAY_STEP_LIMIT_FACTOR = 4;

/** What all processes of one run share. */
interface SharedByProcesses {
  module: CompiledModule;
  code: ModuleCode;
  moduleApi: ModuleApi;
  host: ProcessHost;
  stepsBySite: Int32Array;
  replayMeter: Meter;
  allowance: WatchdogAllowance;
}

export function programImage(
  module: CompiledModule,
  role: FileRole,
  allowance: WatchdogAllowance = new WatchdogAllowance(),
): ProgramImage {
  const code = evaluate(module);
  const moduleApi = moduleApiFor(role);
  return (host) => {
    role.requireImplemented(host.calls);
    const { machine } = host;
    const stepsPerRun = machine.limits.stepsPerRun * REPLAY_STEP_LIMIT_FACTOR;
    const replayMeter = new Meter({ ...machine.limits, stepsPerRun }, (cause, message) =>
      machine.halt(
        cause,
        `${message}. Umix copies a process by repeating its parent's steps, so do less work before each Fork, or fork fewer processes`,
      ),
    );
    const stepsBySite = new Int32Array(module.sites.length);
    return new CompiledProcess(
      { module, code, moduleApi, host, stepsBySite, replayMeter, allowance },
      { entryPointCalls: [], results: [], writes: [] },
    );
  };
}

class CompiledProcess implements Process {
  readonly file: string;
  readonly #common: SharedByProcesses;
  #history: History;
  /**
   * Until a child first runs, `#history` is its parent's history, which keeps growing. These are
   * the lengths that the history's lists had at the Fork.
   */
  #inherited: HistoryLengths | null = null;
  /**
   * How many of the history's results, and how many of its writes, the program has received so far.
   */
  #resultsGiven = 0;
  #writesGiven = 0;
  /**
   * The process's logical clock, which advances at each system call and each access to a property.
   */
  #clock = 0;
  #runtime: Runtime | null = null;
  #entryPoints: EntryPoints | null = null;
  #suspendedFrame: Frame | null = null;
  /** True if the process was suspended in a system call, and false if it was preempted. */
  #isInCall = false;
  /**
   * Whether the running frame cannot be suspended, because the stack has a native function, or one
   * that was compiled without support for suspension.
   */
  #isPinned = false;
  #region: RegionCopy | null = null;
  /**
   * The index of the cell (one value in the shared region) that the latest property access was to,
   * or -1 if that access was not to the region.
   */
  #lastSharedCell = -1;
  #regionWatch: RegionWatch | null = null;
  #stateKeys: StateKeys | null = null;

  constructor(common: SharedByProcesses, history: History) {
    this.file = common.module.file;
    this.#common = common;
    this.#history = history;
  }

  get recorded(): RecordedCode | null {
    return this.#runtime?.probe ?? null;
  }

  call(name: string, args: readonly number[]): unknown {
    const isNew = this.#runtime === null;
    const { entryPointCalls } = this.#ownHistory();
    entryPointCalls.push({ name, args });
    if (isNew) return this.#replay();
    this.#loadRegion();
    return this.#afterRunning(this.#enter(entryPointCalls.length - 1));
  }

  resume(result: unknown): unknown {
    const $ = this.#runtime;
    const frame = this.#suspendedFrame;
    if ($ === null || frame === null) {
      this.#ownHistory().results.push(result);
      return this.#replay();
    }
    if (this.#isInCall) this.#recordResult(result);
    this.#loadRegion();
    return this.#afterRunning($.resume(frame, frame.pc, result));
  }

  copy(): Process {
    const child = new CompiledProcess(this.#common, this.#history);
    child.#inherited = lengthsOf(this.#history);
    this.#region?.freezeShape();
    this.#region?.shareTables();
    return child;
  }

  dispose(): void {
    // There is nothing to release. The garbage collector frees the process's memory.
  }

  parameterCount(): null {
    return null;
  }

  canSuspend(): boolean {
    return !this.#isPinned;
  }

  position(): Position | null {
    return this.#runtime?.position() ?? null;
  }

  locals(): Variable[] {
    return this.#runtime ? describeVariables(this.#runtime, localsOf(this.#runtime)) : [];
  }

  statics(): Variable[] {
    const all = variablesOf(this.#runtime?.moduleFrame ?? null);
    return this.#runtime
      ? describeVariables(
          this.#runtime,
          all.filter(({ value }) => value !== this.#region?.root),
        )
      : [];
  }

  sharedVariables(): Variable[] {
    const runtime = this.#runtime;
    const region = this.#region;
    if (runtime === null || region === null) return [];
    const members = runtime.inspect(() => Object.entries(region.root));
    return describeVariables(
      runtime,
      members.map(([name, value]: [string, unknown]) => ({ name, value })),
    );
  }

  /** Returns the name of the value that the latest access to shared memory was to. */
  accessedSharedVariableName(): string {
    return shorten(this.#region?.region.cells[this.#lastSharedCell]?.name ?? "");
  }

  sharedCells(): SharedCells | null {
    return this.#region?.region.values ?? null;
  }

  watchShared(onTouch: (cell: number) => void): void {
    this.#regionWatch = new RegionWatch(onTouch);
  }

  stateKey(): string | null {
    if (this.#runtime === null || this.#suspendedFrame === null) return null;
    this.#stateKeys ??= new StateKeys(this.#runtime);
    return this.#stateKeys.keyOf(this.#suspendedFrame, this.#region);
  }

  /** Returns the process's history. A forked child first copies the part that it inherited. */
  #ownHistory(): History {
    const inherited = this.#inherited;
    const history = this.#history;
    this.#inherited = null;
    if (inherited === null) return history;
    this.#history = prefixOf(history, inherited);
    return this.#history;
  }

  /**
   * Runs the program from its start. It replays the history, and then continues until the process
   * stops.
   */
  #replay(): unknown {
    const { module, moduleApi, host, stepsBySite, replayMeter, allowance } = this.#common;
    const $ = new Runtime(module, host.machine, stepsBySite, allowance);
    this.#runtime = $;
    $.api = Object.assign(
      printingApi($, () => this.#isReplaying()),
      moduleApi.constants,
    );
    for (const call of moduleApi.calls) $.api[call.name] = this.#systemCall($, call);
    if (host.wantsStateKeys) StateKeys.prepare($);
    if ($.probe) $.probe.isMuted = () => this.#isReplaying();
    $.tryPreemptAtIteration = this.#tryPreemptAtIteration.bind(this);
    $.tryPreemptAtAccess = this.#tryPreemptAtAccess.bind(this);
    if (this.#isReplaying()) $.meter = replayMeter;
    const last = this.#history.entryPointCalls.length - 1;
    for (let index = 0; index < last; index++) {
      this.#enter(index);
      this.#replayResult();
    }
    return this.#afterRunning(this.#enter(last));
  }

  /**
   * Makes the call of an entry point that is at `index` in the history. The module-level code runs
   * as part of the first call, so it may make system calls.
   */
  #enter(index: number): unknown {
    const $ = this.#runtime as Runtime;
    const entry = this.#history.entryPointCalls[index];
    if (entry === undefined) throw new Error(`The process's history has no call ${index}`);
    const { name, args } = entry;
    const body: Body = (frame, pc, value) => {
      if (pc === 0 && index === 0) {
        frame.pc = 1;
        // No native function lies between the module's code and this frame, so it can be suspended.
        $.direct = true;
        value = this.#common.code($);
      }
      if (pc === 2 || $.leaving) return undefined;
      this.#entryPoints ??= value as EntryPoints;
      frame.pc = 2;
      return $.call(this.#entryPoints[name]?.(), undefined, [...args]);
    };
    return $.start(body, undefined);
  }

  #afterRunning(outcome: unknown): unknown {
    if (this.#region) this.#regionWatch?.end(this.#region);
    this.#region?.save();
    if (outcome === GAVE_UP_PROCESSOR) return SUSPENDED;
    this.#clock++;
    return this.#recordResult(undefined);
  }

  #systemCall($: Runtime, { name, switches, formats, sharesMemory }: Call): Callable {
    const systemCall = this.#common.host.calls[name] as Calls[string];
    return (...args) => {
      if (switches) {
        $.beginSwitch(name);
        this.#isPinned = false;
      } else this.#isPinned = $.beginCall();
      if (sharesMemory) return this.#registerSharedRegion(args[0]);
      const second = formats ? formatText($, args.slice(1)) : args[1];
      if (this.#isReplaying()) return this.#replayResult();
      this.#clock++;
      const result = systemCall(args[0], second);
      if (result !== SUSPENDED) return this.#recordResult(result);
      this.#suspendedFrame = $.top;
      this.#isInCall = true;
      return $.suspend(this.#isPinned);
    };
  }

  /**
   * Implements Regshm, which registers `root` as the shared region. Returns 0, or -1 if it is
   * refused.
   */
  #registerSharedRegion(root: unknown): number {
    const { machine } = this.#common.host;
    const { probe } = this.#runtime as Runtime;
    const registration = this.#register(root);
    if (registration === null) return -1;
    new RegionCopy(root as object, registration.firstShape, machine, probe).clear();
    this.#region = new RegionCopy(root as object, registration.region, machine, probe);
    return 0;
  }

  /**
   * Registers `root` as the shared region. During a replay, this returns the registration that the
   * parent made at the same call.
   */
  #register(root: unknown): Registration | null {
    if (this.#isReplaying()) return this.#replayResult() as Registration | null;
    this.#clock++;
    const registration = registrationOf(root);
    this.#recordResult(registration);
    return registration;
  }

  #tryPreemptAtIteration(frame: Frame): boolean {
    return this.#suspendIfPreempted(frame, this.#common.host.onAlarm, false);
  }

  #tryPreemptAtAccess(frame: Frame, object: unknown, key: unknown, isWrite: boolean): boolean {
    this.#clock++;
    if (this.#isReplaying()) {
      this.#replayWrites();
      return false;
    }
    this.#lastSharedCell = this.#region?.isShared ? this.#region.cellAt(object, key) : -1;
    return (
      this.#lastSharedCell >= 0 &&
      this.#suspendIfPreempted(frame, this.#common.host.onSharedAccess, isWrite)
    );
  }

  #suspendIfPreempted(
    frame: Frame,
    shouldPreempt: ProcessHost["onSharedAccess"],
    isWrite: boolean,
  ): boolean {
    this.#isPinned = frame.isPinned;
    if (this.#isPinned || this.#isReplaying() || shouldPreempt?.(isWrite) !== true) return false;
    this.#suspendedFrame = frame;
    this.#isInCall = false;
    this.#runtime?.suspend(false);
    return true;
  }

  #isReplaying(): boolean {
    return this.#resultsGiven < this.#history.results.length;
  }

  /**
   * Returns the next result from the history. After the last one, the process leaves the replay and
   * runs normally.
   */
  #replayResult(): unknown {
    const result = this.#history.results[this.#resultsGiven++];
    this.#clock++;
    this.#replayWrites();
    if (this.#isReplaying()) return result;
    (this.#runtime as Runtime).meter = this.#common.host.machine.meter;
    if (this.#region?.isShared) this.#region.refreshContainers();
    this.#loadRegion();
    return result;
  }

  #replayWrites(): void {
    for (; ; this.#writesGiven++) {
      const write = this.#history.writes[this.#writesGiven];
      if (write === undefined || write.time > this.#clock) return;
      this.#region?.refreshContainers();
      this.#region?.write(write.cell, write.value);
    }
  }

  #loadRegion(): void {
    this.#region?.load((cell, value) => {
      this.#writesGiven = this.#history.writes.push({ time: this.#clock, cell, value });
    });
    if (this.#region) this.#regionWatch?.begin(this.#region);
  }

  #recordResult(result: unknown): unknown {
    this.#resultsGiven = this.#history.results.push(result);
    return result;
  }
}
