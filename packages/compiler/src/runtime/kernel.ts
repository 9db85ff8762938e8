/** Wraps a compiled TypeScript module as a Kernel that Umix can call. */
import {
  MAXPROCS,
  SUSPENDED,
  WatchdogAllowance,
  UNKNOWN_VALUE,
  describeSystemCallInKernel,
  isInt32,
} from "#umix";
import type {
  Calls,
  Context,
  EntryPointCall,
  Kernel,
  KernelImage,
  LibraryCall,
  Machine,
} from "#umix";
import type { Position, RecordedCode, FileRole, Shortcut, StaticSize, Variable } from "#umix";
import { moduleApiFor, type ModuleApi } from "./api.ts";
import { siteAt, type CompiledModule } from "./compiled-module.ts";
import { describeData } from "./describe.ts";
import type { Body, Callable, Frame } from "./frame.ts";
import { nativeFunctions } from "./native-functions.ts";
import { printingApi } from "./printing.ts";
import { Runtime, evaluate, type ApiValues, type EntryPoints, type ModuleCode } from "./runtime.ts";
import { SizeCounter } from "./data-size.ts";
import { isTransparentRoutine, snapshotOf } from "./snapshot.ts";
import { GAVE_UP_PROCESSOR } from "./stack.ts";
import { localsOf, describeVariables, variablesOf, type LiveVariable } from "./variables.ts";

const MAX_RECORDED_LIBRARY_CALLS = 400;

export function kernelImage(
  module: CompiledModule,
  role: FileRole,
  allowance: WatchdogAllowance = new WatchdogAllowance(),
): KernelImage {
  const code = evaluate(module);
  const moduleApi = moduleApiFor(role);
  return (machine, calls) => {
    role.requireImplemented(calls);
    const $ = new Runtime(module, machine, new Int32Array(module.sites.length), allowance);
    $.api = kernelApi($, moduleApi, machine, calls);
    return new CompiledKernel($, code);
  };
}

/**
 * A saved context is a frame and a label in it. The frame's callers need not be saved, because they
 * cannot run until it returns.
 */
class SavedContext implements Context {
  readonly #runtime: Runtime;
  readonly #frame: Frame;
  readonly #pc: number;
  readonly #site: number;
  constructor(runtime: Runtime, frame: Frame) {
    this.#runtime = runtime;
    this.#frame = frame;
    this.#pc = frame.pc;
    this.#site = frame.at;
  }

  isStale(): boolean {
    return this.#frame.hasReturned;
  }

  resume(value: number | undefined, onResumed?: () => void): unknown {
    this.#frame.at = this.#site;
    this.#runtime.top = this.#frame;
    onResumed?.();
    const result = this.#runtime.resume(this.#frame, this.#pc, value);
    return result === GAVE_UP_PROCESSOR ? SUSPENDED : result;
  }
}

class CompiledKernel implements Kernel {
  readonly file: string;
  readonly recorded: RecordedCode | null;
  readonly #code: ModuleCode;
  readonly #runtime: Runtime;
  readonly #libraryCalls: LibraryCall[] = [];
  /** For each pid, the frame in which its context was last saved. */
  readonly #savedFrames = new Array<Frame | null>(MAXPROCS + 1).fill(null);
  /** The entry points are null until the module-level code has run. */
  #entryPoints: EntryPoints | null = null;
  /**
   * For each site (a numbered source position), the library calls that were made there. A chain
   * such as `new Array(n).fill(0)` makes several calls at one site.
   */
  readonly #libraryCallsBySite = new Map<number, Omit<LibraryCall, "position">[]>();

  constructor($: Runtime, code: ModuleCode) {
    this.file = $.module.file;
    this.recorded = $.probe;
    this.#code = code;
    this.#runtime = $;
    $.hiddenValueReaders = new WeakMap();
    $.onLibraryCall = (name) => this.#noteLibraryCall(name);
  }

  load(): void {
    const $ = this.#runtime;
    const body: Body = (frame, pc, value) => {
      if (pc === 1) return value;
      frame.pc = 1;
      return $.call(this.#code, undefined, [$]);
    };
    this.#entryPoints = $.start(body, undefined) as EntryPoints;
    $.stepsBySite.fill(0);
  }

  entryPoint(name: string): EntryPointCall {
    const $ = this.#runtime;
    const lookUp = this.#entryPoints?.[name];
    if (lookUp === undefined) throw new Error(`The kernel has no entry point ${name}`);
    if ($.module.plainEntryPoints.includes(name)) {
      const plain = lookUp() as Callable;
      return (_, args) => $.callPlain(plain, args);
    }
    const body = this.#createEntryPointBody(lookUp);
    return (_, args) => {
      const result = $.start(body, args);
      return result === GAVE_UP_PROCESSOR ? SUSPENDED : result;
    };
  }

  /**
   * Returns the body of a frame that calls an entry point. It calls `lookUp` each time, because the
   * kernel may reassign an exported function.
   */
  #createEntryPointBody(lookUp: () => unknown): Body {
    const $ = this.#runtime;
    // This is the function that was called last. It is known not to be native, which saves a
    // look-up when it is called again.
    let lastNonNativeFunction: unknown;
    return (frame, pc, value) => {
      if (pc === 1) return value;
      frame.pc = 1;
      const entryPoint = lookUp() as Callable;
      const args = value as readonly number[];
      if (entryPoint !== lastNonNativeFunction && nativeFunctions().has(entryPoint))
        return $.call(entryPoint, undefined, [...args]);
      lastNonNativeFunction = entryPoint;
      $.direct = true;
      return entryPoint(...args);
    };
  }

  /**
   * Returns null, because only C's entry points have variants with different parameter counts.
   */
  parameterCount(): null {
    return null;
  }

  /** Saves and returns the context at which the kernel is now running, for the process `pid`. */
  captureContext(pid: number): Context {
    const frame = this.#runtime.top;
    if (frame === null) throw new Error("The kernel is not running");
    this.#savedFrames[pid] = frame;
    return new SavedContext(this.#runtime, frame);
  }

  /** Returns whether the current call only supplies a value for a debug or error message. */
  isCallOnlyForOutput(): boolean {
    return siteAt(this.#runtime.module, this.#runtime.site())?.isInMessageExpression ?? false;
  }

  position(): Position | null {
    return this.#runtime.position();
  }

  locals(): Variable[] {
    return describeVariables(this.#runtime, localsOf(this.#runtime));
  }

  statics(): Variable[] {
    return describeVariables(this.#runtime, variablesOf(this.#runtime.moduleFrame));
  }

  staticSizes(): StaticSize[] {
    const $ = this.#runtime;
    const sizes = new SizeCounter($.hiddenValueReaders);
    const variables: Pick<LiveVariable, "name" | "line" | "value">[] = variablesOf($.moduleFrame);
    if ($.ownGlobalThis) variables.push({ name: "globalThis", line: 1, value: $.ownGlobalThis });
    return $.inspect(() =>
      variables
        .map(({ name, line, value }) => ({ name, line, ...sizes.measure(value) }))
        .filter(({ bytes }) => bytes > 0),
    );
  }

  snapshot(): unknown[] | null {
    const $ = this.#runtime;
    if ($.hasOpaqueState) return null;
    const frames = [$.moduleFrame];
    for (let frame of this.#savedFrames) {
      for (; frame?.hasReturned === false; frame = frame.parent) frames.push(frame);
    }
    const values = frames.flatMap(variablesOf).map(({ value }) => value);
    return snapshotOf([...values, $.ownGlobalThis], $.hiddenValueReaders);
  }

  busiestPosition(): Position | null {
    const { stepsBySite } = this.#runtime;
    const maxSteps = stepsBySite.reduce((a, b) => Math.max(a, b), 0);
    return maxSteps === 0 ? null : this.#runtime.position(stepsBySite.indexOf(maxSteps));
  }

  libraryCalls(): LibraryCall[] {
    return [...this.#libraryCalls];
  }

  #noteLibraryCall(name: string): void {
    const $ = this.#runtime;
    const atLoad = this.#entryPoints === null || $.meter.isBooting;
    const site = $.site();
    let forMessage = false;
    for (let frame = $.top; frame && !forMessage; frame = frame.parent) {
      forMessage = siteAt($.module, frame.at)?.isInMessageExpression ?? false;
    }
    const known = this.#libraryCallsBySite.get(site) ?? [];
    for (const call of known)
      if (call.name === name && call.atLoad === atLoad && call.forMessage === forMessage) return;
    known.push({ name, atLoad, forMessage });
    this.#libraryCallsBySite.set(site, known);
    $.hasOpaqueState ||= (atLoad || !forMessage) && !isTransparentRoutine(name);
    // Library calls can lose a student points, but those made while the module loads, or to build a
    // debug or error message, may be exempt. Such calls can fill only half of `#libraryCalls`,
    // so that they cannot crowd out the others.
    const limit = MAX_RECORDED_LIBRARY_CALLS / (atLoad || forMessage ? 2 : 1);
    const position = $.position();
    if (position && this.#libraryCalls.length < limit)
      this.#libraryCalls.push({ name, position, atLoad, forMessage });
  }
}

/**
 * Returns a fast version of a Umix function, such as GetCurProc, that only gets or sets one number.
 * It accesses that number directly in `machine.registers`, and falls back on `fullCall` when the
 * value is unknown or out of range.
 */
function createRegisterFastPath($: Runtime, shortcut: Shortcut, fullCall: Calls[string]): Callable {
  const { registers } = $.machine;
  const { register } = shortcut;
  switch (shortcut.kind) {
    case "get":
      return () => {
        $.beginCall();
        const value = registers[register] ?? UNKNOWN_VALUE;
        return value >= 0 ? value : fullCall(undefined, undefined);
      };
    case "set":
      return (value) => {
        $.beginCall();
        const applies =
          isInt32(value) && value > 0 && value <= (registers[shortcut.limitRegister] ?? 0);
        if (applies) registers[register] = value;
        else fullCall(value, undefined);
      };
    case "raise":
      return () => {
        $.beginCall();
        registers[register] = 1;
      };
  }
}

function kernelApi($: Runtime, moduleApi: ModuleApi, machine: Machine, calls: Calls): ApiValues {
  const api: ApiValues = Object.assign(
    printingApi($, () => false),
    moduleApi.constants,
  );
  for (const { name } of moduleApi.forbiddenCalls) {
    api[name] = (): never =>
      machine.halt("system-call-in-kernel", describeSystemCallInKernel(name));
  }
  for (const { name, switches, neverReturns, shortcut } of moduleApi.calls) {
    const fullCall = calls[name] as Calls[string];
    if (shortcut !== undefined) {
      api[name] = createRegisterFastPath($, shortcut, fullCall);
      continue;
    }
    const switchesAndReturns = switches === true && neverReturns !== true;
    api[name] = (first: unknown, second: unknown): unknown => {
      let isPinned = false;
      if (switchesAndReturns) $.beginSwitch(name);
      else isPinned = $.beginCall();
      const result = fullCall(first, second);
      return result === SUSPENDED ? $.suspend(isPinned) : result;
    };
  }
  api.Panic = (message: unknown): never => {
    $.beginCall();
    const text = typeof message === "string" ? message : $.inspect(() => describeData(message));
    return machine.halt("panic", text);
  };
  return api;
}
