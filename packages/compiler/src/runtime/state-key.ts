/**
 * Writes down all that a suspended TypeScript process remembers: where each of its calls is, and
 * everything that their live values lead to. Each process has objects and functions of its own, so
 * objects are numbered in the order in which they are met, and a function is known by its code.
 */
import { builtins } from "./builtins.ts";
import { STATE } from "./compiled-module.ts";
import { hiddenIn } from "./data-size.ts";
import { UNINITIALISED } from "./describe.ts";
import { isObject, type Frame } from "./frame.ts";
import { isProxy } from "./native-functions.ts";
import type { RegionCopy } from "./region.ts";
import type { Runtime } from "./runtime.ts";

const MOST_ITEMS = 4096;

/** It is thrown at a part that cannot be looked into. */
const OPAQUE: Error = Object.freeze(new Error("The state is opaque"));

/** Every function has these, and what a program could keep in them shows elsewhere. */
const USUAL_KEYS_OF_FUNCTIONS = new Set<PropertyKey>(["length", "name", "prototype"]);

function describePrimitive(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (value === UNINITIALISED) return "unset";
  if (value === Symbol.iterator) return "iterator";
  if (typeof value === "symbol") throw OPAQUE;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Returns the nearest prototype of an object that the program did not make. */
function builtinPrototypeOf(object: object): unknown {
  let prototype = Object.getPrototypeOf(object) as object | null;
  while (prototype !== null && !builtins().has(prototype)) {
    if (isProxy(prototype)) throw OPAQUE;
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  return prototype;
}

/** Makes the keys of one process. */
export class StateKeys {
  readonly #runtime: Runtime;
  /** A name for each function that has been met, which is the same in every process. */
  readonly #functionNames = new Map<unknown, string>();
  #items: (string | number)[] = [];
  #numbers = new Map<object, number>();

  /** Makes a runtime note what closures and iterators hold. It must not have run any code. */
  static prepare(runtime: Runtime): void {
    runtime.hidden = new WeakMap();
    runtime.arrayIterators = new WeakMap();
  }

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    for (const [name, value] of Object.entries(runtime.api)) this.#functionNames.set(value, name);
  }

  /** Returns null if there is too much to write down, or a part that cannot be looked into. */
  keyOf(top: Frame, region: RegionCopy | null): string | null {
    const runtime = this.#runtime;
    this.#items = [runtime.randomState];
    this.#numbers = new Map();
    try {
      runtime.inspect(() => {
        this.#add(region?.root);
        this.#add(runtime.ownGlobalThis);
        if (runtime.moduleFrame) this.#addFrame(runtime.moduleFrame, []);
        // The bottom frame is the runtime's, which calls the entry point.
        for (let frame = top; frame.parent !== null; frame = frame.parent)
          this.#addFrame(frame, frame.info.liveAt?.[frame.pc]);
        // A Map's iterator also visits what is added on the way.
        for (const object of this.#numbers.keys()) this.#addContents(object, region);
      });
    } catch (thrown) {
      // A constructor has no `this` to look at until it has called `super`.
      if (thrown === OPAQUE || thrown instanceof ReferenceError) return null;
      throw thrown;
    }
    return this.#items.join();
  }

  #addFrame(frame: Frame, live: readonly number[] | undefined): void {
    if (live === undefined || frame.info.liveAt === undefined) throw OPAQUE;
    const [always, others] = frame.body(frame, STATE, undefined) as [unknown[], unknown[]];
    this.#items.push(`@${frame.info.site}`, frame.pc);
    this.#add(frame.instance);
    for (const value of always) this.#add(value);
    for (const index of live) this.#add(others[index]);
  }

  #add(value: unknown): void {
    if (this.#items.length > MOST_ITEMS) throw OPAQUE;
    this.#items.push(isObject(value) ? this.#referenceTo(value) : describePrimitive(value));
  }

  #referenceTo(object: object): string {
    const builtin = builtins().get(object);
    if (builtin !== undefined) return builtin;
    if (!this.#numbers.has(object)) this.#numbers.set(object, this.#numbers.size);
    return `#${this.#numbers.get(object)}`;
  }

  #addContents(object: object, region: RegionCopy | null): void {
    if (isProxy(object)) throw OPAQUE;
    const isFunction = typeof object === "function";
    const isList = Array.isArray(object) || ArrayBuffer.isView(object);
    if (isList && (object as unknown[]).length > MOST_ITEMS) throw OPAQUE;
    this.#items.push(isFunction ? this.#nameOf(object) : "{");
    this.#add(Object.getPrototypeOf(object));
    if (!isFunction) this.#addInternals(object);
    for (const value of hiddenIn(object, this.#runtime.hidden)) this.#add(value);

    for (const key of Reflect.ownKeys(object)) {
      if (isFunction ? USUAL_KEYS_OF_FUNCTIONS.has(key) : region && region.cellAt(object, key) >= 0)
        continue;
      const property: Partial<Record<"value" | "get" | "set", unknown>> =
        Object.getOwnPropertyDescriptor(object, key) ?? {};
      this.#add(key);
      this.#add("value" in property ? property.value : property.get);
    }
  }

  /** Adds what a built-in kind of object holds besides its properties. */
  #addInternals(object: object): void {
    const kind = builtinPrototypeOf(object);
    if (kind === null || kind === Object.prototype || kind === Array.prototype) return;
    if (ArrayBuffer.isView(object) && !(object instanceof DataView)) return;
    const iteration = this.#runtime.arrayIterators?.get(object);
    if (iteration) {
      this.#add(iteration.array);
      this.#add(iteration.advances);
    } else if (
      kind === Object.getPrototypeOf(object) &&
      (object instanceof Map || object instanceof Set)
    ) {
      const entries = (kind as Map<unknown, unknown>).entries.call(object);
      for (const entry of entries) for (const part of entry) this.#add(part);
    } else throw OPAQUE;
  }

  /**
   * Compiled code ends by naming its FunctionInfo. A class ends as its last method does, so the
   * length tells those two apart.
   */
  #nameOf(callable: object): string {
    let name = this.#functionNames.get(callable);
    if (name !== undefined) return name;
    const code = Function.prototype.toString.call(callable);
    if (code.endsWith("[native code] }")) throw OPAQUE;
    const info = code.lastIndexOf("$i[");
    name = `${code.length}:${info < 0 ? code : code.slice(info, code.indexOf("]", info))}`;
    this.#functionNames.set(callable, name);
    return name;
  }
}
