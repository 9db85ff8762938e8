import type { Machine, Timesheet } from "#umix";
import type { CompiledModule, FunctionInfo } from "./compiled-module.ts";
import { elementsIn } from "./data-size.ts";
import { UNINITIALISED, ownValue } from "./describe.ts";
import { SHARED_GLOBALS } from "./exports.ts";
import { isObject, type Body, type Frame } from "./frame.ts";
import { nativeFunctions, noteProxy } from "./native-functions.ts";
import { Probe } from "./recording/probe.ts";
import type { Callable } from "./replacement.ts";
import { Stack } from "./stack.ts";

/** Everything that the two modules export, and a function that gives `console`. */
export type Api = Record<string, unknown>;

/** By name, a function that looks an entry point up. */
export type EntryPoints = Partial<Record<string, () => unknown>>;

/** Runs a module's own code, and gives its EntryPoints. */
export type ModuleCode = ($: Runtime) => unknown;

type Peek = (holder: object) => unknown[];

interface MessageStart {
  departures: number;
  left: number;
}

/** A word is made and then filled, which are two calls that each return the table. */
const BYTES_PER_ELEMENT = 4;

/** Noting what a closure holds takes as long as this many steps. */
const STEPS_FOR_A_CLOSURE = 10;

// Taken now: the sandbox puts the constructor out of reach before any student code runs.
const FunctionConstructor = Function;

export function evaluate(module: CompiledModule): ModuleCode {
  return new FunctionConstructor("$", `"use strict";${module.code}`) as ModuleCode;
}

/** `$` in compiled code: one instance of a module, and the operations that the lowering emits. */
export class Runtime extends Stack {
  readonly uninitialised: symbol = UNINITIALISED;
  readonly functions: FunctionInfo[];
  /** It is null unless the module was compiled for recording. */
  readonly probe: Probe | null;
  api: Api = {};
  onLibraryCall: ((name: string) => void) | null = null;
  /** Where a process can be preempted. Each gives true if it has left the stack. */
  givesWayAtTurn: (frame: Frame) => boolean = () => false;
  givesWayAtAccess: (frame: Frame, object: unknown, key: unknown, isWrite: boolean) => boolean =
    () => false;
  /** How to see what a closure, or an object's private fields, keep alive, if anyone will ask. */
  hidden: WeakMap<object, Peek[]> | null = null;
  /** Whether the code may have made something that no snapshot can look into. */
  hasOpaqueState = false;
  /** Carries a class's static initialiser out of the class's body. */
  staticInitialiser: Callable | null = null;
  /** See `enterDerived`. */
  adopted: object | null = null;
  ownGlobalThis: object | null = null;
  /** Its locals are the module-level variables. */
  moduleFrame: Frame | null = null;
  randomState = 1;
  /** For each iterator that syntax has taken of an array, the array and how often it has advanced. */
  arrayIterators: WeakMap<object, { array: unknown; advances: number }> | null = null;
  readonly #natives = nativeFunctions();
  /** See `allowForTable`. */
  #freeElements: number;

  constructor(module: CompiledModule, machine: Machine, hits: Int32Array, timesheet: Timesheet) {
    super(module, machine, hits, timesheet);
    this.#freeElements = (machine.limits.memoryMiB * 2 ** 20) / BYTES_PER_ELEMENT;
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
    this.stepAndReport();
    if (native.name !== null) this.#noteLibraryCall(native.name);
    if (native.replacement) return native.replacement(this, self, args, callee as Callable);
    const result: unknown = Reflect.apply(callee, self, args);
    this.#allowForTable(result);
    return result;
  }

  /** A call that syntax makes, such as `next` in a `for…of`. It is no use of a library routine. */
  callForSyntax(callee: unknown, self: unknown): unknown {
    if (typeof callee !== "function") throw new TypeError(`${this.#callee()} is not iterable`);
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
    else this.stepAndReport();
    if (typeof native?.name === "string") this.#noteLibraryCall(`new ${native.name}`);
    const made = Reflect.construct(callee, args) as object;
    if (callee === Proxy) noteProxy(made);
    else if (native !== undefined) this.#allowForTable(made);
    return made;
  }

  /** Compiled code does this before it calls an arithmetical built-in, in place of `call`. */
  beginRoutine(name: string): void {
    this.stepAndReport();
    this.#noteLibraryCall(name);
  }

  #noteLibraryCall(name: string): void {
    if (this.onLibraryCall === null) return;
    const wasStudents = this.timesheet.setStudents(false);
    this.onLibraryCall(name);
    this.timesheet.setStudents(wasStudents);
  }

  /**
   * The tests set a file's tables up again for every process of every run, thousands of times. So
   * making and filling as much as memory can hold, once, does not count against the CPU backstop.
   */
  #allowForTable(made: unknown): void {
    if (typeof made !== "object" || made === null) return;
    this.timesheet.noteTable?.(this, made, elementsIn(made));
    if (this.#freeElements === 0) return;
    const elements = Math.min(elementsIn(made), this.#freeElements);
    this.#freeElements -= elements;
    this.timesheet.allowElements(elements);
  }

  entryPoint(name: string, value: unknown): unknown {
    if (typeof value === "function") return value;
    return this.machine.halt("uncaught-exception", `${name} is not a function`);
  }

  beforeSuper(parent: object): void {
    this.direct = !this.#natives.has(parent);
  }

  /**
   * A constructor that is left before its own `super()` gives its subclass no `this`, and only a
   * `super()` can bind one. So when the object is ready, the subclass calls again to adopt it.
   */
  enterDerived(body: Body, info: FunctionInfo): unknown {
    const adopted = this.adopted;
    this.adopted = null;
    return adopted ?? this.enter(body, info);
  }

  iteratorMethod(iterable: unknown): unknown {
    return (iterable as Partial<Iterable<unknown>> | null | undefined)?.[Symbol.iterator];
  }

  iteratorResult(result: unknown): object {
    if (isObject(result)) return result;
    throw new TypeError("An iterator gave a result that is not an object");
  }

  keysOf(object: object): string[] {
    const keys: string[] = [];
    for (const key in object) keys.push(key);
    return keys;
  }

  stillHas(object: unknown, key: string): boolean {
    return key in Object(object);
  }

  destructurable(value: unknown): unknown {
    if (value !== null && value !== undefined) return value;
    throw new TypeError(`Cannot destructure ${String(value)}`);
  }

  propertyKey(value: unknown): PropertyKey | undefined {
    return Reflect.ownKeys({ [value as PropertyKey]: true })[0];
  }

  rest(source: unknown, taken: PropertyKey[]): object {
    const object = Object(source) as Record<PropertyKey, unknown>;
    const rest = {};
    for (const key of Reflect.ownKeys(object)) {
      const isLeft = !taken.includes(key) && {}.propertyIsEnumerable.call(object, key);
      if (isLeft) this.define(rest, key, object[key]);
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

  tooEarly(name: string): never {
    throw new ReferenceError(`Cannot access '${name}' before initialization`);
  }

  /** Stands for a name that cannot be assigned to. */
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

  /** `holder` is a closure, an object literal or a class. A method may be taken off it. */
  holds<Holder extends object>(holder: Holder, peek: Peek): Holder {
    const { hidden } = this;
    this.timesheet.allowSteps(STEPS_FOR_A_CLOSURE);
    for (const owner of [holder, ownValue(holder, "prototype")]) {
      if (hidden === null || !isObject(owner)) continue;
      hidden.set(owner, [...(hidden.get(owner) ?? []), peek]);
      for (const key of Object.getOwnPropertyNames(owner)) {
        const method = ownValue(owner, key);
        if (typeof method === "function" && !hidden.has(method)) hidden.set(method, [peek]);
      }
    }
    return holder;
  }

  /** Notes that a closure may keep `this` or `arguments`, which a kernel's `holds` does not list. */
  hidesState<Holder>(holder: Holder): Holder {
    this.hasOpaqueState = true;
    return holder;
  }

  beginMessage(): MessageStart {
    return { departures: this.departures, left: this.meter.fuel + this.meter.forMessages };
  }

  /** A debug call whose arguments cause a switch is not just debug output. */
  endMessage({ departures, left }: MessageStart): void {
    if (departures === this.departures) this.meter.forMessages = left - this.meter.fuel;
  }

  namespace(names: string[]): object {
    const entries = names.map((key) => [key, this.api[key]] as const);
    return Object.freeze(Object.setPrototypeOf(Object.fromEntries(entries), null) as object);
  }

  get globalThis(): object {
    if (this.ownGlobalThis) return this.ownGlobalThis;
    const own = (this.ownGlobalThis = {});
    const add = (name: string, value: unknown): object =>
      Object.defineProperty(own, name, { value, writable: true, configurable: true });
    for (const name of SHARED_GLOBALS) add(name, Reflect.get(globalThis, name));
    add("console", (this.api.console as () => object)());
    return add("globalThis", own);
  }

  /** Like C's rand() without srand(): the same numbers in every run, and copied by Fork. */
  random(): number {
    this.randomState = (this.randomState * 48_271) % 2_147_483_647;
    return (Math.imul(this.randomState, 0x9e3779b1) >>> 0) / 2 ** 32;
  }

  #callee(): string {
    return this.module.sites[this.site()]?.callee || "The value";
  }
}
