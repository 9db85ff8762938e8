/**
 * A TypeScript program as Umix processes.
 *
 * Fork cannot copy V8's heap: closures, private fields and iterators are closed to us. But a
 * process is a function of what its system calls returned, and of what others wrote to its shared
 * region. So the child starts the program afresh, is given all that again with its output muted,
 * and arrives at the same Fork with the same memory. That costs the parent's steps once more, and
 * is put off until the child first runs.
 */
import { Meter, SUSPENDED, Timesheet, shorten } from "#umix";
import type { Call, Calls, Position, Process, ProcessHost, ProgramImage } from "#umix";
import type { RecordedCode, Role, SharedCells, Variable } from "#umix";
import { planApi, type ApiPlan } from "./api.ts";
import type { CompiledModule } from "./compiled-module.ts";
import type { Body, Frame } from "./frame.ts";
import { formatText, printingApi } from "./printing.ts";
import { RegionCopy, registrationOf, type Registration } from "./region.ts";
import { RegionWatch } from "./region-watch.ts";
import type { Callable } from "./replacement.ts";
import { Runtime, evaluate, type EntryPoints, type ModuleCode } from "./runtime.ts";
import { LEFT } from "./stack.ts";
import { StateKeys } from "./state-key.ts";
import { localsOf, show, variablesOf } from "./variables.ts";

/** All copying in a run may take this many times the steps of the run itself. */
const COPY_BUDGET = 4;

/** What all processes of one run share. */
interface Family {
  module: CompiledModule;
  code: ModuleCode;
  plan: ApiPlan;
  host: ProcessHost;
  hits: Int32Array;
  copyMeter: Meter;
  timesheet: Timesheet;
}

export function programImage(
  module: CompiledModule,
  role: Role,
  timesheet: Timesheet = new Timesheet(),
): ProgramImage {
  const code = evaluate(module);
  const plan = planApi(role);
  return (host) => {
    role.requireServed(host.calls);
    const { machine } = host;
    const stepsPerRun = machine.limits.stepsPerRun * COPY_BUDGET;
    const copyMeter = new Meter({ ...machine.limits, stepsPerRun }, (cause, message) =>
      machine.halt(cause, `${message}, to copy processes: each Fork repeats its parent's steps`),
    );
    const hits = new Int32Array(module.sites.length);
    return new CompiledProcess(
      { module, code, plan, host, hits, copyMeter, timesheet },
      { entries: [], results: [], writes: [] },
    );
  };
}

/** All that has come into a process from outside. */
interface History {
  entries: { name: string; args: readonly number[] }[];
  /** What each of its system calls has returned, and a mark for each entry point that has. */
  results: unknown[];
  /** Other processes' writes to the region, each with the `moment` at which this one saw it. */
  writes: { moment: number; cell: number; value: unknown }[];
}

class CompiledProcess implements Process {
  readonly file: string;
  readonly #family: Family;
  #history: History;
  /** Until a child first runs, it has its parent's history, of which only so much is its own. */
  #inherited: Record<keyof History, number> | null = null;
  /** How many results, and how many writes, the program has been given. */
  #given = 0;
  #written = 0;
  /** Counts its system calls and accesses to properties. */
  #moment = 0;
  #runtime: Runtime | null = null;
  #entryPoints: EntryPoints | null = null;
  #waiting: Frame | null = null;
  #isInCall = false;
  #isPinned = false;
  #region: RegionCopy | null = null;
  #cell = -1;
  #watch: RegionWatch | null = null;
  #keys: StateKeys | null = null;

  constructor(family: Family, history: History) {
    this.file = family.module.file;
    this.#family = family;
    this.#history = history;
  }

  get recorded(): RecordedCode | null {
    return this.#runtime?.probe ?? null;
  }

  call(name: string, args: readonly number[]): unknown {
    const isNew = this.#runtime === null;
    const { entries } = this.#ownHistory();
    entries.push({ name, args });
    if (isNew) return this.#replay();
    this.#loadRegion();
    return this.#afterRunning(this.#enter(entries.length - 1));
  }

  resume(result: unknown): unknown {
    const $ = this.#runtime;
    const frame = this.#waiting;
    if ($ === null || frame === null) {
      this.#ownHistory().results.push(result);
      return this.#replay();
    }
    if (this.#isInCall) this.#remember(result);
    this.#loadRegion();
    return this.#afterRunning($.resume(frame, frame.pc, result));
  }

  copy(): Process {
    const { entries, results, writes } = this.#history;
    const child = new CompiledProcess(this.#family, this.#history);
    child.#inherited = { entries: entries.length, results: results.length, writes: writes.length };
    this.#region?.fixShape();
    this.#region?.shareTables();
    return child;
  }

  end(): void {
    // Its memory goes with the last reference to it.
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
    return this.#runtime ? show(this.#runtime, localsOf(this.#runtime)) : [];
  }

  statics(): Variable[] {
    const all = variablesOf(this.#runtime?.moduleFrame ?? null);
    return this.#runtime
      ? show(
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
    return show(
      runtime,
      members.map(([name, value]: [string, unknown]) => ({ name, value })),
    );
  }

  sharedName(): string {
    return shorten(this.#region?.region.cells[this.#cell]?.name ?? "");
  }

  sharedCells(): SharedCells | null {
    return this.#region?.region.values ?? null;
  }

  watchShared(onTouch: (cell: number) => void): void {
    this.#watch = new RegionWatch(onTouch);
  }

  stateKey(): string | null {
    if (this.#runtime === null || this.#waiting === null) return null;
    this.#keys ??= new StateKeys(this.#runtime);
    return this.#keys.keyOf(this.#waiting, this.#region);
  }

  #ownHistory(): History {
    const inherited = this.#inherited;
    const history = this.#history;
    this.#inherited = null;
    if (inherited === null) return history;
    return (this.#history = {
      entries: history.entries.slice(0, inherited.entries),
      results: history.results.slice(0, inherited.results),
      writes: history.writes.slice(0, inherited.writes),
    });
  }

  /** Runs the process from its very start, through its history and on. */
  #replay(): unknown {
    const { module, plan, host, hits, copyMeter, timesheet } = this.#family;
    const $ = (this.#runtime = new Runtime(module, host.machine, hits, timesheet));
    $.api = Object.assign(
      printingApi($, () => this.#isReplaying()),
      plan.constants,
    );
    for (const call of plan.calls) $.api[call.name] = this.#systemCall($, call);
    if (host.wantsStateKeys) StateKeys.prepare($);
    if ($.probe) $.probe.isMuted = () => this.#isReplaying();
    $.givesWayAtTurn = this.#givesWayAtTurn.bind(this);
    $.givesWayAtAccess = this.#givesWayAtAccess.bind(this);
    if (this.#isReplaying()) $.meter = copyMeter;
    const last = this.#history.entries.length - 1;
    for (let index = 0; index < last; index++) {
      this.#enter(index);
      this.#recall();
    }
    return this.#afterRunning(this.#enter(last));
  }

  /** The module's own code runs as a part of the first entry point, and so may make system calls. */
  #enter(index: number): unknown {
    const $ = this.#runtime as Runtime;
    const { name = "", args = [] } = this.#history.entries[index] ?? {};
    const body: Body = (frame, pc, value) => {
      if (pc === 0 && index === 0) {
        frame.pc = 1;
        $.direct = true;
        value = this.#family.code($);
      }
      if (pc === 2 || $.leaving) return undefined;
      this.#entryPoints ??= value as EntryPoints;
      frame.pc = 2;
      return $.call(this.#entryPoints[name]?.(), undefined, [...args]);
    };
    return $.start(body, undefined);
  }

  #afterRunning(outcome: unknown): unknown {
    if (this.#region) this.#watch?.end(this.#region);
    this.#region?.save();
    if (outcome === LEFT) return SUSPENDED;
    this.#moment++;
    return this.#remember(undefined);
  }

  #systemCall($: Runtime, { name, switches, formats, sharesMemory }: Call): Callable {
    const serve = this.#family.host.calls[name] as Calls[string];
    return (...args) => {
      if (switches) $.beginSwitch(name);
      this.#isPinned = !switches && $.beginCall();
      if (sharesMemory) return this.#share(args[0]);
      const second = formats ? formatText($, args.slice(1)) : args[1];
      if (this.#isReplaying()) return this.#recall();
      this.#moment++;
      const result = serve(args[0], second);
      if (result !== SUSPENDED) return this.#remember(result);
      this.#waiting = $.top;
      this.#isInCall = true;
      return $.leave(this.#isPinned);
    };
  }

  #share(root: unknown): number {
    const { machine } = this.#family.host;
    const { probe } = this.#runtime as Runtime;
    const registration = this.#register(root);
    if (registration === null) return -1;
    new RegionCopy(root as object, registration.firstShape, machine, probe).clear();
    this.#region = new RegionCopy(root as object, registration.region, machine, probe);
    return 0;
  }

  /** A child takes the region that its parent registered at this call. */
  #register(root: unknown): Registration | null {
    if (this.#isReplaying()) return this.#recall() as Registration | null;
    this.#moment++;
    const registration = registrationOf(root);
    this.#remember(registration);
    return registration;
  }

  #givesWayAtTurn(frame: Frame): boolean {
    return this.#givesWay(frame, () => this.#family.host.onAlarm?.());
  }

  #givesWayAtAccess(frame: Frame, object: unknown, key: unknown, isWrite: boolean): boolean {
    this.#moment++;
    if (this.#isReplaying()) {
      this.#replayWrites();
      return false;
    }
    this.#cell = this.#region?.isShared ? this.#region.cellAt(object, key) : -1;
    return (
      this.#cell >= 0 && this.#givesWay(frame, () => this.#family.host.onSharedAccess?.(isWrite))
    );
  }

  #givesWay(frame: Frame, ask: () => boolean | undefined): boolean {
    this.#isPinned = frame.isPinned;
    if (this.#isPinned || this.#isReplaying() || ask() !== true) return false;
    this.#waiting = frame;
    this.#isInCall = false;
    this.#runtime?.leave(false);
    return true;
  }

  #isReplaying(): boolean {
    return this.#given < this.#history.results.length;
  }

  #recall(): unknown {
    const result = this.#history.results[this.#given++];
    this.#moment++;
    this.#replayWrites();
    if (this.#isReplaying()) return result;
    (this.#runtime as Runtime).meter = this.#family.host.machine.meter;
    if (this.#region?.isShared) this.#region.findHolders();
    this.#loadRegion();
    return result;
  }

  #replayWrites(): void {
    for (
      let write;
      (write = this.#history.writes[this.#written]) && write.moment <= this.#moment;
      this.#written++
    ) {
      this.#region?.findHolders();
      this.#region?.write(write.cell, write.value);
    }
  }

  #loadRegion(): void {
    this.#region?.load((cell, value) => {
      this.#written = this.#history.writes.push({ moment: this.#moment, cell, value });
    });
    if (this.#region) this.#watch?.begin(this.#region);
  }

  #remember(result: unknown): unknown {
    this.#given = this.#history.results.push(result);
    return result;
  }
}
