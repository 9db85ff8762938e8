/**
 * A processor runs a module's compiled functions. It carries out the calls and returns that they
 * ask for, and counts their steps. A step is one call or one loop iteration. A site is a numbered
 * place at which compiled code returns to the runtime (see ../module.ts). A routine is a C library
 * function or a Umix function such as a system call, implemented in TypeScript.
 */
import { REGISTER_COUNT, STRAY_INDEX, SUSPENDED } from "#umix";
import type { Position } from "#umix";
import {
  CHECKED_STATICS_ADDRESS,
  CHECKED_STATICS_SLOTS,
  CODE_ADDRESS,
  DIRECT_CALLS_ADDRESS,
  DIRECT_DEPTH_ADDRESS,
  FUEL_ADDRESS,
  HIGH_WATER_ADDRESS,
  HOOKS,
  RECORDING_ADDRESS,
  MAX_DIRECT_CALL_DEPTH,
  MAX_DIRECT_CALL_DEPTH_ADDRESS,
  REGISTERS_ADDRESS,
  RESULT_ADDRESS,
  START,
} from "../module.ts";
import type { CModule, Callee, Fault } from "../module.ts";
import { Instance, type WasmModule } from "../webassembly.ts";
import type { StackLayout } from "./address-space.ts";
import { busiestPosition } from "./busiest.ts";
import { CallStacks, type ProcessorHost } from "./call-stacks.ts";
import { haltForFault } from "./faults.ts";
import type { LinkedSite, RuntimeFunction, Linkage } from "./linkage.ts";
import { describeBadIndex, itemAtOrBefore } from "./objects.ts";
import { Probe } from "./recording/probe.ts";
import type { Stack } from "./stack.ts";

/** Runs a function from `site`. Returns the site at which it stopped, or ~site if it returned. */
type CompiledFunction = (frame: number, argumentsAddress: number, site: number) => number;

/** A routine is charged one step for every this many bytes that it handles. */
const BYTES_PER_STEP = 64;
/** Fuel is the number of steps that compiled code may take before it returns to the runtime. */
const MAX_FUEL = 2 ** 30 - 1;
const NO_FUNCTION = -1;

export class Processor extends CallStacks {
  /** The address and the size of the arguments of the call that is being handled. */
  argumentsAddress = 0;
  argumentBytes = 0;
  /**
   * Reports each statement and memory access to the recorder, for step-by-step replay. It is null
   * unless the run is being recorded.
   */
  probe: Probe | null = null;
  protected readonly callees: Callee[];
  /**
   * A copy of the initial memory below `zerosAddress`, where the zero-initialised statics begin.
   */
  readonly #initialMemory: Uint8Array;
  readonly #linkage: Linkage;
  readonly #stepsBySite: Uint32Array;
  readonly #code: CompiledFunction[];
  /**
   * The index of the function that `call` is running without a Frame. It is NO_FUNCTION if there is
   * no such function, or once its Frame has been pushed.
   */
  #frameless = NO_FUNCTION;

  constructor(
    module: CModule,
    linkage: Linkage,
    wasm: WasmModule[],
    stackLayout: StackLayout,
    host: ProcessorHost,
  ) {
    super(module, stackLayout, host);
    this.#linkage = linkage;
    this.callees = [...module.callees];
    this.#stepsBySite = new Uint32Array(module.sites.length);
    const env = {
      __linear_memory: this.space.memory,
      checkAccess: this.#checkAccess,
      strayIndex: this.#strayIndex,
      probe: this.#hook,
    };
    // Instantiating a program writes zeros over the addresses of its library's statics. So the
    // order in `wasm` matters: the library is instantiated second.
    const exports = wasm.map((one) => new Instance(one, { env }).exports);
    this.#code = module.functions.map(
      (_, index) => exports.find((all) => index in all)?.[index] as CompiledFunction,
    );
    this.#initialMemory = this.space.bytes.slice(0, module.zerosAddress);
  }

  /** Puts the processor back into its initial state, for a new host. */
  override reset(host: ProcessorHost): void {
    super.reset(host);
    this.space.reset(this.#initialMemory);
    this.#stepsBySite.fill(0);
    this.#frameless = NO_FUNCTION;
    const { recorder, linesRun } = host.machine;
    if (linesRun) this.space.words[RECORDING_ADDRESS / 4] = 1 << HOOKS.lineRun;
    this.probe = this.module.isRecorded && recorder ? new Probe(this, this.module, recorder) : null;
  }

  copyFrom(other: Processor): void {
    this.space.copyFrom(other.space);
    this.site = other.site;
  }

  position(): Position | null {
    return this.module.sites[this.site]?.position ?? null;
  }

  /** Returns whether the current site is in the student's own file. */
  isInSolution(): boolean {
    return this.site < this.module.solutionSiteCount;
  }

  isInCall(): boolean {
    return this.#linkage.sites[this.site]?.kind === "call";
  }

  /** Returns the position in the student's file that has taken the most steps. */
  busiestPosition(): Position | null {
    return busiestPosition(this.module, this.#stepsBySite, this.space.words);
  }

  /** Empties `stack`, and pushes a call of the function. `run` then starts it. */
  enter(stack: Stack, functionIndex: number, args: readonly number[]): void {
    this.#beginCall(stack, this.definitionOf(functionIndex).entry, args);
    this.push(functionIndex, stack.address);
    this.#step();
  }

  /**
   * Has the same effect as `enter` followed by `run`, but is faster. The function gets a Frame only
   * if it returns to the runtime before it ends.
   */
  call(stack: Stack, functionIndex: number, args: readonly number[]): unknown {
    const { bottom } = stack;
    const { frameBytes, entry } = this.definitionOf(functionIndex);
    if (this.#isRecording() || bottom + frameBytes > stack.highWater) {
      this.enter(stack, functionIndex, args);
      return this.run();
    }
    this.#beginCall(stack, entry, args);
    this.#step();
    this.#frameless = functionIndex;
    const next = this.#runCode(functionIndex, bottom, stack.address, START, 1);
    if (next >= 0 || this.#frameless === NO_FUNCTION) return this.#handleSitesFrom(next);
    this.#frameless = NO_FUNCTION;
    this.site = ~next;
    const { hasValue } = this.#linkage.sites[this.site] as LinkedSite;
    return hasValue ? this.#result() : undefined;
  }

  /** Empties `stack` and puts the arguments on it. `entry` is the called function's first site. */
  #beginCall(stack: Stack, entry: number, args: readonly number[]): void {
    this.stack = stack;
    while (stack.frames.length > 0) stack.frames.pop();
    const { words } = this.space;
    for (let index = 0; index < args.length; index++)
      words[(stack.address >> 2) + index] = args[index] ?? 0;
    this.site = entry;
  }

  /**
   * Runs the code until the stack's first function returns, and returns its result, which may be
   * undefined. Returns SUSPENDED if the code is suspended first.
   */
  run(): unknown {
    return this.#handleSitesFrom(this.#runTopFrame());
  }

  /**
   * Handles the call, return, loop check or fault at the site `first`, where the code has just
   * stopped, and then continues like `run`.
   */
  #handleSitesFrom(first: number): unknown {
    const { host } = this;
    const { meter } = host.machine;
    const { sites } = this.#linkage;
    for (let next = first; ; next = this.#runTopFrame()) {
      this.#pushDirectCallFrames();
      this.site = next < 0 ? ~next : next;
      this.frame.site = this.site;
      const site = sites[this.site] as LinkedSite;
      if (site.kind === "call") {
        this.#step();
        if (this.#handleCallSite(site)) return SUSPENDED;
      } else if (site.kind === "return") {
        const result = site.hasValue ? this.#result() : undefined;
        if (this.pop(result)) return result;
      } else if (site.kind === "loop") {
        this.#step();
        if (meter.fuel <= meter.alarm && host.tryPreemptAtIteration?.()) return SUSPENDED;
      } else if (site.kind === "shared") {
        if (host.tryPreemptAtAccess?.(site.isWrite)) return SUSPENDED;
      } else haltForFault(host.machine, this.module.sites[this.site] as Fault, this.#result());
    }
  }

  #runTopFrame(): number {
    const { functionIndex, address, argumentsAddress, site } = this.frame;
    return this.#runCode(functionIndex, address, argumentsAddress, site, this.stack.frames.length);
  }

  /**
   * Runs a compiled function until it needs the runtime, and returns the site at which it stopped
   * (~site if it returned). `depth` is the number of calls on the stack, including this one.
   */
  #runCode(
    functionIndex: number,
    address: number,
    argumentsAddress: number,
    site: number,
    depth: number,
  ): number {
    const { stack } = this;
    const { meter, limits, registers } = this.host.machine;
    const { words } = this.space;
    const maxFuel = this.#isRecording() ? 0 : MAX_FUEL;
    const fuel = Math.max(0, Math.min(meter.fuel - meter.alarm, maxFuel));
    const depthLeft = limits.callDepth - depth;
    words[FUEL_ADDRESS / 4] = fuel;
    words[MAX_DIRECT_CALL_DEPTH_ADDRESS / 4] = Math.min(depthLeft, MAX_DIRECT_CALL_DEPTH);
    words[HIGH_WATER_ADDRESS / 4] = stack.highWater;
    for (let index = 0; index < REGISTER_COUNT; index++)
      words[REGISTERS_ADDRESS / 4 + index] = registers[index] ?? 0;
    this.probe?.updateHookMask();

    const code = this.#code[functionIndex] as CompiledFunction;
    const next = code(address, argumentsAddress, site);

    meter.fuel -= fuel - (words[FUEL_ADDRESS / 4] ?? 0);
    for (let index = 0; index < REGISTER_COUNT; index++)
      registers[index] = words[REGISTERS_ADDRESS / 4 + index] ?? 0;
    return next;
  }

  /**
   * Pushes a Frame for each direct call in progress, which is a WebAssembly call that bypassed the
   * runtime (see lowering/shortcuts.ts). From then on, those calls return through the runtime.
   */
  #pushDirectCallFrames(): void {
    if (this.#frameless !== NO_FUNCTION) {
      this.push(this.#frameless, this.stack.address);
      this.#frameless = NO_FUNCTION;
    }
    const { words } = this.space;
    const depth = words[DIRECT_DEPTH_ADDRESS / 4] ?? 0;
    if (depth === 0) return;
    for (let index = 0; index < depth; index++) {
      const site = words[DIRECT_CALLS_ADDRESS / 4 + index] as number;
      const callee = (this.#linkage.sites[site] as LinkedSite).callee as number;
      this.frame.site = site;
      this.push(callee, this.frame.address);
    }
    words[DIRECT_DEPTH_ADDRESS / 4] = 0;
    // The callers are still on V8's native stack. Direct calls are disabled until they have
    // returned, so that it cannot grow further.
    words[MAX_DIRECT_CALL_DEPTH_ADDRESS / 4] = 0;
  }

  setResult(value: number): void {
    this.space.words[RESULT_ADDRESS / 4] = value;
  }

  /**
   * Returns an int or pointer argument of the current call, or 0 if the call passed too few
   * arguments.
   */
  argument(index: number): number {
    return 4 * index < this.argumentBytes
      ? (this.space.words[(this.argumentsAddress >> 2) + index] ?? 0)
      : 0;
  }

  /** Returns an argument as an unsigned number, for a pointer or a size. */
  unsignedArgument(index: number): number {
    return this.argument(index) >>> 0;
  }

  /**
   * Checks a routine's access to `bytes` bytes at `address`, and charges steps for it. Returns the
   * address to use, which differs if an invalid access is diverted to scratch memory.
   */
  access(address: number, bytes: number, toWrite: boolean): number {
    const usable =
      bytes > 0 ? this.#checkAccess(this.site, address, bytes, Number(toWrite)) : address;
    this.charge(bytes);
    this.probe?.noteLibraryAccess(usable, bytes, toWrite);
    return usable;
  }

  /** Counts the steps that a routine takes to handle this many bytes. */
  charge(bytes: number): void {
    if (bytes < BYTES_PER_STEP) return;
    const steps = Math.floor(bytes / BYTES_PER_STEP);
    this.host.allowance.allowSteps(steps);
    this.host.machine.meter.chargeBulk(steps);
  }

  /** Halts the run for an invalid memory access. */
  fault(message: string): never {
    return this.host.machine.halt("bad-memory-access", message);
  }

  protected callRoutine(callee: RuntimeFunction): unknown {
    return this.host.callRoutine(callee);
  }

  calleeAt(pointer: number): Callee {
    const what = pointer === 0 ? "a null pointer" : "a pointer that does not point to a function";
    return this.callees[pointer - CODE_ADDRESS] ?? this.fault(`Call through ${what}`);
  }

  /**
   * Whether this part of the run is being recorded. A recording shows every frame, so no direct
   * calls are made then.
   */
  #isRecording(): boolean {
    return this.probe !== null && this.host.machine.recorder?.isOn === true;
  }

  #result(): number {
    return this.space.words[RESULT_ADDRESS / 4] ?? 0;
  }

  #step(): void {
    const { meter } = this.host.machine;
    this.#stepsBySite[this.site] = (this.#stepsBySite[this.site] ?? 0) + 1;
    this.host.allowance.allowSteps(1);
    if (--meter.fuel < 0) meter.runOut();
  }

  /**
   * Pushes a frame for a C function, or runs a routine. Returns true if the code is to be
   * suspended.
   */
  #handleCallSite(site: LinkedSite): boolean {
    const callee = site.callee ?? this.#linkage.resolve(this.calleeAt(this.#result()));
    this.argumentsAddress = this.frame.address;
    this.argumentBytes = site.argumentBytes;
    if (typeof callee === "number") {
      this.push(callee, this.argumentsAddress);
      return false;
    }
    const result = this.callRoutine(callee);
    this.probe?.recordPendingWrites();
    if (typeof result === "number") this.setResult(result);
    return result === SUSPENDED;
  }

  readonly #hook = (what: number, line: number, address: number, bytes: number): void => {
    if (what === HOOKS.lineRun) this.host.machine.linesRun?.add(line);
    else this.probe?.onHook(what, line, address >>> 0, bytes);
  };

  readonly #checkAccess = (
    site: number,
    signedAddress: number,
    bytes: number,
    isWrite: number,
  ): number => {
    const { space, module } = this;
    const address = signedAddress >>> 0;
    const isStatic = address < module.staticsEnd;
    if (isStatic) this.#cacheStaticBounds(site, address);
    else if (address < space.heap.address) this.#pushDirectCallFrames();
    if (space.accessibleBytesAt(address, isWrite !== 0) >= bytes) return address;
    this.#pushDirectCallFrames();
    this.site = site;
    const problem = space.describeFault(address, isWrite !== 0);
    const isForgiven =
      module.toleratesOutOfBoundsIndexes && this.isInSolution() && !space.isNull(address);
    return isForgiven ? this.#divert(problem, bytes) : this.fault(problem);
  };

  /**
   * Caches the bounds of the static at `address`, so that compiled code can check this site's later
   * accesses to it without the runtime.
   */
  #cacheStaticBounds(site: number, address: number): void {
    const object = itemAtOrBefore(this.module.statics, address);
    if (object === undefined || object.isConstant) return;
    const slot = CHECKED_STATICS_ADDRESS / 4 + 2 * (site & (CHECKED_STATICS_SLOTS - 1));
    this.space.words[slot] = object.address;
    this.space.words[slot + 1] = object.bytes;
  }

  readonly #strayIndex = (site: number, index: number, bytes: number): number => {
    this.site = site;
    const { array, length } = this.module.sites[site] as Fault & { kind: "bad-index" };
    return this.#divert(describeBadIndex(index, array, length), bytes, index);
  };

  /**
   * Notes a stray access, which is one outside its array or variable, and returns the address of
   * zeroed scratch memory to use instead. So a stray read returns zeros, and a stray write is lost.
   */
  #divert(problem: string, bytes: number, index?: number): number {
    const { address, bytes: scratchBytes } = this.module.scratch;
    if (bytes > scratchBytes) this.fault(problem);
    this.host.machine.remark(STRAY_INDEX, problem, index);
    this.space.bytes.fill(0, address, address + bytes);
    return address;
  }
}
