import type { Machine, WatchdogAllowance } from "#umix";
import { siteAt, type CompiledModule, type FunctionInfo } from "./compiled-module.ts";
import { arrayLengthOf, type HiddenValueReader, type HiddenValueReaders } from "./data-size.ts";
import { UNINITIALISED, ownValue } from "./describe.ts";
import { SHARED_GLOBALS } from "./exports.ts";
import { isObject, type Body, type Callable, type Frame } from "./frame.ts";
import { nativeFunctions, registerProxy } from "./native-functions.ts";
import { Probe } from "./recording/probe.ts";
import { Stack } from "./stack.ts";

/**
 * The exports of "umix/user" and "umix/kernel", by name, and a function `console` that returns the
 * console.
 */
export type ApiValues = Record<string, unknown>;

/** For each entry point's name, a function that returns the entry point's current value. */
export type EntryPoints = Partial<Record<string, () => unknown>>;

/** Runs a module's top-level code, and returns its EntryPoints. */
export type ModuleCode = ($: Runtime) => unknown;

interface DebugOutputStart {
  switchCount: number;
  stepsLeft: number;
}

/**
 * `#unchargedElementsLeft` starts at the memory limit divided by this. An element takes 8 bytes,
 * but is counted twice, when its array is created and when it is filled, so the divisor is 4.
 */
const ELEMENT_ALLOWANCE_DIVISOR = 4;

/** Registering a closure in `registerHiddenValues` takes about as long as this many steps. */
const STEPS_FOR_A_CLOSURE = 10;

// The constructor is saved here because the sandbox removes it before any student code runs.
const FunctionConstructor = Function;

const nextOfArrayIterator = Reflect.get([].values(), "next") as Callable;

export function evaluate(module: CompiledModule): ModuleCode {
  return new FunctionConstructor("$", `"use strict";${module.code}`) as ModuleCode;
}

/**
 * The Runtime is `$` in compiled code. It holds the state of one instance of a module, and has the
 * operations that compiled code calls.
 */
export class Runtime extends Stack {
  readonly uninitialised: symbol = UNINITIALISED;
  readonly functions: FunctionInfo[];
  /** The probe reports to the recorder. It is null unless the module was compiled for recording. */
  readonly probe: Probe | null;
  api: ApiValues = {};
  onLibraryCall: ((name: string) => void) | null = null;
  /**
   * Compiled code calls these two at each iteration of a loop and before each access to a property.
   * They return true if the process has been preempted.
   */
  tryPreemptAtIteration: (frame: Frame) => boolean = () => false;
  tryPreemptAtAccess: (frame: Frame, object: unknown, key: unknown, isWrite: boolean) => boolean =
    () => false;
  /**
   * The functions that read closures' captured variables and objects' private fields. They are
   * collected only for code whose state will be measured or compared.
   */
  hiddenValueReaders: HiddenValueReaders = null;
  /**
   * Whether the code may have created state that a snapshot cannot inspect, such as an iterator.
   */
  hasOpaqueState = false;
  /**
   * A class's static block stores its static initialiser here, so that compiled code can call it
   * from outside the class.
   */
  staticInitialiser: Callable | null = null;
  /**
   * The finished object that `enterDerived` is to return instead of running the constructor again.
   */
  finishedInstance: object | null = null;
  /** This instance's own `globalThis`. It is null until the code first uses that name. */
  ownGlobalThis: object | null = null;
  /** The frame of the module's top-level code. Its locals are the module-level variables. */
  moduleFrame: Frame | null = null;
  randomState = 1;
  /**
   * For each array iterator that a `for…of` or a destructuring has created, its array and how often
   * it has advanced. state-key.ts needs this to compare the states of processes.
   */
  arrayIterators: WeakMap<object, { array: unknown; advances: number }> | null = null;
  readonly #natives = nativeFunctions();
  /**
   * How many more array elements may be created or filled without counting against the limit on CPU
   * time (see `#allowTimeForArray`).
   */
  #unchargedElementsLeft: number;

  constructor(
    module: CompiledModule,
    machine: Machine,
    stepsBySite: Int32Array,
    allowance: WatchdogAllowance,
  ) {
    super(module, machine, stepsBySite, allowance);
    this.#unchargedElementsLeft = (machine.limits.memoryMiB * 2 ** 20) / ELEMENT_ALLOWANCE_DIVISOR;
    this.functions = module.functions;
    const { recorder } = machine;
    this.probe = module.isRecorded && recorder ? new Probe(this, recorder) : null;
  }

  call(callee: unknown, self: unknown, args: unknown[]): unknown {
    if (typeof callee !== "function") throw new TypeError(`${this.#callee()} is not a function`);
    const native = this.#natives.get(callee);
    if (native === undefined) {
      this.direct = true;
      return Reflect.apply(callee, self, args);
    }
    this.stepAndNotePosition();
    if (native.name !== null) this.#noteLibraryCall(native.name);
    if (native.replacement) return native.replacement(this, self, args, callee as Callable);
    const result: unknown = Reflect.apply(callee, self, args);
    this.#allowTimeForArray(result);
    return result;
  }

  /**
   * Makes a call that the syntax implies, such as `next` in a `for…of`. It is not reported as a use
   * of a library function.
   */
  callImplicitly(callee: unknown, self: unknown): unknown {
    if (typeof callee !== "function") throw new TypeError(`${this.#callee()} is not iterable`);
    // Nearly every `for…of` is over an array. V8 can inline this call, but not the general one.
    if (callee === nextOfArrayIterator && this.arrayIterators === null) {
      this.direct = false;
      return nextOfArrayIterator.call(self);
    }
    this.direct = !this.#natives.has(callee);
    const result: unknown = Reflect.apply(callee, self, []);
    const iteration = this.arrayIterators?.get(self as object);
    if (iteration) iteration.advances++;
    else if (callee === Array.prototype.values)
      this.arrayIterators?.set(result as object, { array: self, advances: 0 });
    return result;
  }

  construct(callee: unknown, args: unknown[]): unknown {
    if (typeof callee !== "function") throw new TypeError(`${this.#callee()} is not a constructor`);
    const native = this.#natives.get(callee);
    if (native === undefined) this.direct = true;
    else this.stepAndNotePosition();
    if (typeof native?.name === "string") this.#noteLibraryCall(`new ${native.name}`);
    const created = Reflect.construct(callee, args) as object;
    if (callee === Proxy) registerProxy(created);
    else if (native !== undefined) this.#allowTimeForArray(created);
    return created;
  }

  /**
   * Counts a step for a call of an arithmetic built-in such as Math.floor, and reports it as a
   * library call. Compiled code then calls the built-in directly instead of through `call`.
   */
  beginArithmeticCall(name: string): void {
    this.stepAndNotePosition();
    this.#noteLibraryCall(name);
  }

  #noteLibraryCall(name: string): void {
    if (this.onLibraryCall === null) return;
    const wasInStudentCode = this.allowance.setInStudentCode(false);
    this.onLibraryCall(name);
    this.allowance.setInStudentCode(wasInStudentCode);
  }

  /**
   * Allows CPU time for an array that a built-in has returned. The tests initialise a file's arrays
   * again for every process of every run, thousands of times in all. So each instance may create
   * and fill as many elements as fit into the memory limit, without that counting against the limit
   * on CPU time.
   */
  #allowTimeForArray(created: unknown): void {
    if (typeof created !== "object" || created === null) return;
    this.allowance.countArray?.(this, created, arrayLengthOf(created));
    if (this.#unchargedElementsLeft === 0) return;
    const elements = Math.min(arrayLengthOf(created), this.#unchargedElementsLeft);
    this.#unchargedElementsLeft -= elements;
    this.allowance.allowElements(elements);
  }

  /** Returns `value`, the entry point `name`. Halts the run if it is not a function. */
  entryPoint(name: string, value: unknown): unknown {
    if (typeof value === "function") return value;
    return this.machine.halt("uncaught-exception", `${name} is not a function`);
  }

  /**
   * Compiled code calls this before each `super()`. It sets `direct` (see stack.ts), which tells
   * the parent's constructor whether compiled code is calling it with no native function in
   * between.
   */
  beforeSuper(parent: object): void {
    this.direct = !this.#natives.has(parent);
  }

  /**
   * Enters the constructor of a derived class. If the constructor is suspended before its own
   * `super()`, its subclass gets no `this`, and JavaScript can bind `this` only through `super()`.
   * So once the object is finished, the subclass stores it in `finishedInstance` and calls
   * `super()` again, and this method returns it at once.
   */
  enterDerived(body: Body, info: FunctionInfo): unknown {
    const instance = this.finishedInstance;
    this.finishedInstance = null;
    return instance ?? this.enter(body, info);
  }

  iteratorMethod(iterable: unknown): unknown {
    return (iterable as Partial<Iterable<unknown>> | null | undefined)?.[Symbol.iterator];
  }

  iteratorResult(result: unknown): object {
    if (isObject(result)) return result;
    throw new TypeError("An iterator returned a result that is not an object");
  }

  forInKeys(object: object): string[] {
    const keys: string[] = [];
    for (const key in object) keys.push(key);
    return keys;
  }

  /** Returns whether a key that `for…in` listed has not been deleted since. */
  hasForInKey(object: unknown, key: string): boolean {
    return key in Object(object);
  }

  /** Returns `value`, or throws a TypeError if it is null or undefined. */
  requireDestructurable(value: unknown): unknown {
    if (value !== null && value !== undefined) return value;
    throw new TypeError(`Cannot destructure ${String(value)}`);
  }

  propertyKey(value: unknown): PropertyKey | undefined {
    return Reflect.ownKeys({ [value as PropertyKey]: true })[0];
  }

  /** Returns the object for `...rest` in an object pattern, without the keys in `taken`. */
  rest(source: unknown, taken: PropertyKey[]): object {
    const object = Object(source) as Record<PropertyKey, unknown>;
    const rest = {};
    for (const key of Reflect.ownKeys(object)) {
      const isCopied = !taken.includes(key) && {}.propertyIsEnumerable.call(object, key);
      if (isCopied) this.define(rest, key, object[key]);
    }
    return rest;
  }

  define(object: object, key: PropertyKey, value: unknown): void {
    const property = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(object, key, property);
  }

  isObject(value: unknown): boolean {
    return isObject(value);
  }

  throwUninitialised(name: string): never {
    throw new ReferenceError(`Cannot access '${name}' before initialization`);
  }

  /**
   * Returns a stand-in for a `const` variable that is being assigned to. Setting its `value`
   * throws.
   */
  constant(name: string, value: unknown): { value: unknown } {
    return {
      get value(): unknown {
        return value;
      },
      set value(_) {
        throw new TypeError(`Assignment to constant variable '${name}'`);
      },
    };
  }

  /**
   * Registers `readHidden` as the function that reads the captured variables and private fields of
   * `holder`, which is a closure, an object literal or a class. Its methods are registered too,
   * because code may keep a method without its object.
   */
  registerHiddenValues<Holder extends object>(
    holder: Holder,
    readHidden: HiddenValueReader,
  ): Holder {
    const { hiddenValueReaders } = this;
    this.allowance.allowSteps(STEPS_FOR_A_CLOSURE);
    for (const owner of [holder, ownValue(holder, "prototype")]) {
      if (hiddenValueReaders === null || !isObject(owner)) continue;
      hiddenValueReaders.set(owner, [...(hiddenValueReaders.get(owner) ?? []), readHidden]);
      for (const key of Object.getOwnPropertyNames(owner)) {
        const method = ownValue(owner, key);
        if (typeof method === "function" && !hiddenValueReaders.has(method))
          hiddenValueReaders.set(method, [readHidden]);
      }
    }
    return holder;
  }

  /**
   * Notes that a closure may have captured `this` or `arguments`. In a kernel, the functions in
   * `hiddenValueReaders` return neither of those, so no snapshot of its state can be taken.
   */
  noteOpaqueClosure<Holder>(holder: Holder): Holder {
    this.hasOpaqueState = true;
    return holder;
  }

  /**
   * Compiled code calls this before a printing call. It returns the counts that `endDebugOutput`
   * needs afterwards.
   */
  beginDebugOutput(): DebugOutputStart {
    return {
      switchCount: this.switchCount,
      stepsLeft: this.meter.fuel + this.meter.debugOutputSteps,
    };
  }

  /**
   * Counts the steps since `beginDebugOutput` as debug output. If a process switch happened in
   * between, they count as ordinary steps.
   */
  endDebugOutput({ switchCount, stepsLeft }: DebugOutputStart): void {
    if (switchCount === this.switchCount) this.meter.debugOutputSteps = stepsLeft - this.meter.fuel;
  }

  /** Returns the object for `import * as`, which has these exports of Umix. */
  namespace(names: string[]): object {
    const entries = names.map((key) => [key, this.api[key]] as const);
    return Object.freeze(Object.setPrototypeOf(Object.fromEntries(entries), null) as object);
  }

  get globalThis(): object {
    if (this.ownGlobalThis) return this.ownGlobalThis;
    const own = {};
    this.ownGlobalThis = own;
    const add = (name: string, value: unknown): object =>
      Object.defineProperty(own, name, { value, writable: true, configurable: true });
    for (const name of SHARED_GLOBALS) add(name, Reflect.get(globalThis, name));
    add("console", (this.api.console as () => object)());
    return add("globalThis", own);
  }

  /**
   * Replaces Math.random. Like C's rand() without srand(), it returns the same numbers in every
   * run, and a forked child continues its parent's sequence.
   */
  random(): number {
    this.randomState = (this.randomState * 48_271) % 2_147_483_647;
    return (Math.imul(this.randomState, 0x9e3779b1) >>> 0) / 2 ** 32;
  }

  /** Returns the source text of the current call's callee, for an error message. */
  #callee(): string {
    return siteAt(this.module, this.site())?.callee || "The value";
  }
}
