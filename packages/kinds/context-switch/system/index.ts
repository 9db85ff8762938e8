/**
 * Umix for the context switch. One loop alternates between a user process, which runs until it
 * yields or exits, and the kernel, which runs until some process may continue.
 */
import {
  EVENT,
  NO_CODE,
  ProcessTable,
  SUSPENDED,
  System,
  WrongValue,
  describeValue,
  isInt32,
  shorten,
} from "#umix";
import type {
  RunInputs,
  Context,
  EntryPointCall,
  Kernel,
  KindSystem,
  Process,
  ProgramImage,
} from "#umix";
import type { Scene } from "../scene.ts";
import { builtinKernel } from "./builtin-kernel.ts";
import { createEditionDriver, type EditionDriver } from "./editions.ts";
import { scriptImage, type SwitchScript } from "./script.ts";

export const system: KindSystem = (inputs) => {
  const simulation = new SwitchSimulation(inputs);
  return simulation.system.run(() => simulation.runUntilHalt());
};

/**
 * The kinds of kernel event in a switch. These events are used to explain a run, and never to grade
 * it.
 */
type KernelEventKind =
  /** MySwitchContext is called. The event's value is its argument. */
  | "enter"
  | "get-cur-proc"
  /** SaveContext is called, and returns for the first time. */
  | "save"
  | "restore"
  /** SaveContext returns again, in the process that was restored. */
  | "second-return"
  | "builtin-switch"
  /** MySwitchContext returns. */
  | "return"
  | "print";

interface ProcessEntry {
  readonly pid: number;
  readonly process: Process;
  state: "new" | "started" | "exited";
  /** The context in which a new process starts, which is its return from Fork. */
  readonly initial: Context;
  saved: Context | null;
  savedByBuiltin: boolean;
}

/** The value of `#target` when the process has called Exit, and not Yield. */
const EXIT_TARGET = Symbol("exits");

class SwitchSimulation {
  readonly system: System<"switch">;
  readonly #kernel: Kernel;
  /** The student's entry point, which is looked up once the kernel is loaded. */
  #mySwitchContext!: EntryPointCall;
  /**
   * Handles the arguments of SaveContext and RestoreContext, which differ between versions
   * (editions) of the C assignment.
   */
  readonly #edition: EditionDriver;
  readonly #table = new ProcessTable<ProcessEntry>();
  /**
   * The running process, or null until pid 1 runs. An exiting process stays current until the
   * kernel restores another.
   */
  #current: ProcessEntry | null = null;
  #isSwitching = false;
  /**
   * The argument of the Yield at which the process has stopped, or EXIT_TARGET if it called Exit.
   */
  #target: unknown = EXIT_TARGET;
  /** The context that the kernel has just restored. `#switchTo` resumes it next. */
  #restored: Context | null = null;
  /**
   * The pid of the last caller of SwitchContext, which is Umix's built-in context switch. It is
   * SwitchContext's return value in the resumed process.
   */
  #switchedFrom = 0;

  constructor(inputs: RunInputs) {
    this.system = new System(inputs, () => ({
      at: this.system.trace.length,
      workload: "",
      state: {},
    }));
    const { system } = this;
    const builtin = (pid: unknown): unknown => this.#switchContext(pid);
    this.#kernel = system.install(inputs.solution.kernel ?? builtinKernel, {
      GetCurProc: () => this.#getCurProc(),
      SaveContext: (argument) => this.#saveContext(argument),
      RestoreContext: (first, second) => {
        const restoring = this.#edition.restore(first, second);
        return this.#restoreContext(restoring[0], restoring[1]);
      },
      SwitchContext: builtin,
      RefSwitchContext: builtin,
    });
    this.#edition = createEditionDriver(this.#kernel, system);
    system.printfIsDebugOutput = {};
    const { recorder } = system;
    if (recorder) {
      system.scene = (): Scene => ({ live: [...this.#table.livePids] });
      system.afterTraceEvent = () => recorder.advanceTo(system.trace.length);
    }
    system.onPrint = (text) =>
      system.side === "kernel" && this.#noteKernelEvent("print", shorten(text), true);
  }

  runUntilHalt(): void {
    const { system } = this;
    const { program } = system.inputs;
    const image: ProgramImage =
      typeof program === "function" ? program : scriptImage(program as SwitchScript);
    const stop = (target: unknown): unknown => {
      this.#target = target;
      return SUSPENDED;
    };
    const calls = {
      Getpid: () => system.pid,
      Fork: () => this.#fork(),
      Yield: stop,
      Exit: () => stop(EXIT_TARGET),
    };
    system.load(this.#kernel);
    this.#mySwitchContext = this.#kernel.entryPoint("MySwitchContext");
    this.#makeCurrent(
      this.#table.get(this.#createProcess(() => image({ machine: system, calls }))),
    );
    for (let result: unknown = 0, isFirst = true; ; isFirst = false) {
      const entry = this.#running();
      system.side = "program";
      system.code.program = entry.process;
      if (entry.state === "new") this.#recordTraceEvent("start", 0);
      else this.#recordTraceEvent("resume", result);
      entry.state = "started";
      const outcome = isFirst ? entry.process.call("Main", []) : entry.process.resume(result);
      if (outcome === SUSPENDED && this.#target !== EXIT_TARGET) result = this.#yield(this.#target);
      else {
        const successor = this.#exit(entry);
        if (successor === undefined) return;
        result = this.#switchTo(successor);
      }
    }
  }

  // System calls

  #fork(): number {
    const child = this.#createProcess(() => this.#running().process.copy());
    this.#recordTraceEvent("fork", child);
    return child;
  }

  #createProcess(make: () => Process): number {
    const pid = this.#table.add((pid) => {
      const initial: Context = { isStale: () => entry.state !== "new", resume: () => 0 };
      const entry: ProcessEntry = {
        pid,
        process: make(),
        state: "new",
        initial,
        saved: null,
        savedByBuiltin: false,
      };
      return entry;
    });
    const entry = this.#table.get(pid);
    if (entry && this.#edition.newContext) {
      this.system.enterKernel();
      this.#edition.newContext(pid, entry.initial, this.#current === null);
      this.system.leaveKernel();
    }
    return pid;
  }

  #yield(target: unknown): unknown {
    this.#recordTraceEvent("yield", target);
    const next = this.#table.get(target);
    if (next) return this.#switchTo(next.pid);
    const problem = ProcessTable.isInRange(target) ? "no such process" : "out of range";
    this.system.print(`Bad pid ${describeValue(target)} (${problem}), can't schedule\n`);
    return -1;
  }

  /** Ends a process. Returns the pid of the oldest process that is left, if there is one. */
  #exit(entry: ProcessEntry): number | undefined {
    entry.process.dispose();
    this.#recordTraceEvent("exit", 0);
    entry.state = "exited";
    this.#table.remove(entry.pid);
    return this.#table.oldest();
  }

  /**
   * Calls MySwitchContext(pid), and runs the kernel until it returns to a process. A wrong kernel
   * may return to another process than `pid`.
   */
  #switchTo(pid: number): unknown {
    const { system } = this;
    system.enterKernel();
    this.#isSwitching = true;
    this.#noteKernelEvent("enter", pid);
    let result = this.#mySwitchContext(system.pid, [pid]);
    while (result === SUSPENDED) result = this.#continueAtRestored();
    this.#isSwitching = false;
    system.observer.countUnit("switch");
    system.leaveKernel("switch");

    const entry = this.#running();
    if (entry.state !== "new") this.#noteKernelEvent("return", result);
    if (entry.state === "exited") {
      system.side = "kernel";
      system.halt(
        "returned-into-exited-process",
        `MySwitchContext returned to process ${entry.pid}, which has exited`,
      );
    }
    return isInt32(result) || result === undefined ? result : new WrongValue(result);
  }

  #continueAtRestored(): unknown {
    const entry = this.#running();
    const context = this.#restored;
    if (context === null) throw new Error("The kernel left its stack without a restore");
    this.#restored = null;
    const byBuiltin = entry.savedByBuiltin && context === entry.saved;
    return byBuiltin
      ? context.resume(this.#switchedFrom)
      : context.resume(undefined, this.#noteSecondReturn);
  }

  readonly #noteSecondReturn = (): void => this.#noteKernelEvent("second-return", this.system.pid);

  // What a kernel may call

  /**
   * The setting `falsePidAt` is an index into the kernel events. The call of GetCurProc that has
   * that index returns a wrong pid. A diagnosis uses this to find what depends on the call's
   * result.
   */
  #getCurProc(): number {
    const { pid, observer, inputs } = this.system;
    if (!this.#isSwitching || !observer.wantsEvents || this.#kernel.isCallOnlyForOutput())
      return pid;
    const returnsWrongPid = observer.events.length === inputs.settings?.falsePidAt;
    this.#noteKernelEvent("get-cur-proc", pid);
    return returnsWrongPid ? (pid === 1 ? 2 : pid - 1) : pid;
  }

  /** Records where the process is. Locals are not copied: they stay on its stack, as in C. */
  #saveContext(argument: unknown): void {
    const saving = this.#edition.save(argument, this.system.pid);
    if (saving === null) return;
    const entry = this.#requireSwitchInProgress("SaveContext");
    this.#noteKernelEvent("save", saving.pid);
    if (saving.pid !== entry.pid) {
      this.system.halt(
        "saved-another-pid",
        `SaveContext(${describeValue(saving.pid)}): only the current process, ${entry.pid}, can be saved`,
      );
    }
    entry.saved = this.#kernel.captureContext(entry.pid);
    entry.savedByBuiltin = false;
  }

  #restoreContext(pid: unknown, storedContext?: Context): unknown {
    this.#requireSwitchInProgress("RestoreContext");
    this.#noteKernelEvent("restore", pid);
    return this.#restore("RestoreContext", pid, storedContext);
  }

  #switchContext(pid: unknown): unknown {
    if (!this.system.inputs.allowBuiltin) {
      this.system.halt(
        "builtin-unavailable",
        "The built-in context switch is not available to a graded kernel. Use SaveContext and RestoreContext",
      );
    }
    const entry = this.#requireSwitchInProgress("SwitchContext");
    this.#noteKernelEvent("builtin-switch", pid);
    this.#switchedFrom = entry.pid;
    entry.saved = this.#kernel.captureContext(entry.pid);
    entry.savedByBuiltin = true;
    return this.#restore("SwitchContext", pid, undefined);
  }

  #restore(caller: string, pid: unknown, storedContext: Context | undefined): unknown {
    const system: System = this.system;
    const entry = this.#table.get(pid);
    if (entry === undefined) {
      system.halt(
        "restored-dead-pid",
        `${caller}(${describeValue(pid)}): there is no such process`,
      );
    }
    const context = storedContext ?? (entry.state === "new" ? entry.initial : entry.saved);
    if (context === null || (context === entry.initial && context.isStale())) {
      system.halt(
        "restored-unsaved-context",
        `${caller}(${entry.pid}): its context was never saved`,
      );
    }
    if (context.isStale()) {
      system.halt(
        "restored-stale-context",
        `${caller}(${entry.pid}): its saved context is no longer valid, because the function that saved it has returned`,
      );
    }
    this.#makeCurrent(entry);
    this.#restored = context;
    return SUSPENDED;
  }

  #makeCurrent(entry: ProcessEntry | undefined): void {
    this.#current = entry ?? null;
    this.system.pid = entry?.pid ?? 0;
  }

  #running(): ProcessEntry {
    if (this.#current === null) throw new Error("No process runs yet");
    return this.#current;
  }

  #requireSwitchInProgress(caller: string): ProcessEntry {
    if (this.#isSwitching) return this.#running();
    return this.system.halt("unsupported", `${caller} can be called only during MySwitchContext`);
  }

  /** Adds an event to the trace, which holds all that the processes can observe. */
  #recordTraceEvent(kind: Exclude<keyof typeof EVENT, "print">, value: unknown): void {
    const { system } = this;
    if (system.recorder)
      system.addRecordingEvent(kind, isInt32(value) ? value : describeValue(value));
    system.addTraceEvent(EVENT[kind], value);
  }

  #noteKernelEvent(eventKind: KernelEventKind, value: unknown, isText: boolean = false): void {
    const { recorder, observer } = this.system;
    if (recorder !== null || observer.wantsEvents) this.#keepEvent(eventKind, value, isText);
  }

  /**
   * This is a separate method from `#noteKernelEvent`, so that a run that keeps no events allocates
   * nothing for them.
   */
  #keepEvent(eventKind: KernelEventKind, value: unknown, isText: boolean): void {
    const { system } = this;
    const kernel = this.#kernel;
    if (system.recorder && !isText) {
      const code = eventKind === "enter" || eventKind === "return" ? NO_CODE : kernel;
      system.addRecordingEvent(eventKind, isInt32(value) ? value : describeValue(value), code);
    }
    if (!system.observer.wantsEvents) return;
    const shown = isText || isInt32(value) ? value : describeValue(value);
    system.observer.recordEvent(eventKind, system.trace.length, system.pid, shown, () => ({
      position: eventKind === "enter" ? null : kernel.position(),
      locals: eventKind === "enter" || eventKind === "return" ? [] : kernel.locals(),
      statics: kernel.statics(),
    }));
  }
}
