/**
 * Encodes all the state of a suspended TypeScript process as a string, its state key, by which the
 * model checker compares states. The key has the label at which each frame will resume, and all the
 * data that is reachable from live values. Equal states in two processes must get the same key. So
 * objects are numbered in the order in which they are met, and a function is identified by its
 * code.
 */
import { builtins } from "./builtins.ts";
import { STATE } from "./compiled-module.ts";
import { hiddenValuesOf } from "./data-size.ts";
import { UNINITIALISED } from "./describe.ts";
import { isObject, type Frame } from "./frame.ts";
import { isProxy } from "./native-functions.ts";
import type { RegionCopy } from "./region.ts";
import type { Runtime } from "./runtime.ts";

/** A state whose key needs more parts than this gets no key. */
const MAX_KEY_PARTS = 4096;

/** This is thrown when some of the state cannot be inspected, or there is too much of it. */
const OPAQUE: Error = Object.freeze(new Error("The state is opaque"));

/**
 * Every function has these properties, and the key leaves them out. A prototype is still reached
 * through the objects that inherit from it.
 */
const USUAL_KEYS_OF_FUNCTIONS = new Set<PropertyKey>(["length", "name", "prototype"]);

function describePrimitive(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (value === UNINITIALISED) return "unset";
  if (value === Symbol.iterator) return "iterator";
  if (typeof value === "symbol") throw OPAQUE;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Returns the first built-in object in the prototype chain of `object`, or null. */
function builtinPrototypeOf(object: object): unknown {
  let prototype = Object.getPrototypeOf(object) as object | null;
  while (prototype !== null && !builtins().has(prototype)) {
    if (isProxy(prototype)) throw OPAQUE;
    prototype = Object.getPrototypeOf(prototype) as object | null;
  }
  return prototype;
}

/** Computes the state keys of one process. */
export class StateKeys {
  readonly #runtime: Runtime;
  /** The name of each function that has been met. A function has the same name in every process. */
  readonly #functionNames = new Map<unknown, string>();
  #keyParts: (string | number)[] = [];
  #objectIds = new Map<object, number>();

  /**
   * Makes a runtime keep track of what closures and iterators hold. Call it before the runtime runs
   * any code.
   */
  static prepare(runtime: Runtime): void {
    runtime.hiddenValueReaders = new WeakMap();
    runtime.arrayIterators = new WeakMap();
  }

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    for (const [name, value] of Object.entries(runtime.api)) this.#functionNames.set(value, name);
  }

  /**
   * Returns the key of a suspended process whose innermost frame is `top`. Returns null if its
   * state is too large, or cannot be inspected. `region` is the process's copy of the shared
   * memory, whose values are left out of the key.
   */
  keyOf(top: Frame, region: RegionCopy | null): string | null {
    const runtime = this.#runtime;
    this.#keyParts = [runtime.randomState];
    this.#objectIds = new Map();
    try {
      runtime.inspect(() => {
        this.#add(region?.root);
        this.#add(runtime.ownGlobalThis);
        if (runtime.moduleFrame) this.#addFrame(runtime.moduleFrame, []);
        // The bottom frame is skipped. It is the runtime's own, and only calls the entry point.
        for (let frame = top; frame.parent !== null; frame = frame.parent)
          this.#addFrame(frame, frame.info.liveAt?.[frame.pc]);
        // This loop also visits the objects that its body adds to the Map.
        for (const object of this.#objectIds.keys()) this.#addContents(object, region);
      });
    } catch (thrown) {
      // Reading `this` throws a ReferenceError in a constructor that has not yet called `super`.
      if (thrown === OPAQUE || thrown instanceof ReferenceError) return null;
      throw thrown;
    }
    return this.#keyParts.join();
  }

  #addFrame(frame: Frame, live: readonly number[] | undefined): void {
    if (live === undefined || frame.info.liveAt === undefined) throw OPAQUE;
    const [alwaysLiveValues, conditionallyLiveValues] = frame.body(frame, STATE, undefined) as [
      unknown[],
      unknown[],
    ];
    this.#keyParts.push(`@${frame.info.site}`, frame.pc);
    this.#add(frame.instance);
    for (const value of alwaysLiveValues) this.#add(value);
    for (const index of live) this.#add(conditionallyLiveValues[index]);
  }

  #add(value: unknown): void {
    if (this.#keyParts.length > MAX_KEY_PARTS) throw OPAQUE;
    this.#keyParts.push(isObject(value) ? this.#referenceTo(value) : describePrimitive(value));
  }

  #referenceTo(object: object): string {
    const builtin = builtins().get(object);
    if (builtin !== undefined) return builtin;
    if (!this.#objectIds.has(object)) this.#objectIds.set(object, this.#objectIds.size);
    return `#${this.#objectIds.get(object)}`;
  }

  #addContents(object: object, region: RegionCopy | null): void {
    if (isProxy(object)) throw OPAQUE;
    const isFunction = typeof object === "function";
    const isList = Array.isArray(object) || ArrayBuffer.isView(object);
    if (isList && (object as unknown[]).length > MAX_KEY_PARTS) throw OPAQUE;
    this.#keyParts.push(isFunction ? this.#nameOf(object) : "{");
    this.#add(Object.getPrototypeOf(object));
    if (!isFunction) this.#addInternals(object);
    for (const value of hiddenValuesOf(object, this.#runtime.hiddenValueReaders)) this.#add(value);

    for (const key of Reflect.ownKeys(object)) {
      if (isFunction ? USUAL_KEYS_OF_FUNCTIONS.has(key) : region && region.cellAt(object, key) >= 0)
        continue;
      const property: Partial<Record<"value" | "get" | "set", unknown>> =
        Object.getOwnPropertyDescriptor(object, key) ?? {};
      this.#add(key);
      this.#add("value" in property ? property.value : property.get);
      if (property.set !== undefined) this.#add(property.set);
    }
  }

  /**
   * Adds the internal state of a Map, a Set or an array iterator. Throws OPAQUE for other built-in
   * objects that have internal state.
   */
  #addInternals(object: object): void {
    const builtinPrototype = builtinPrototypeOf(object);
    if (
      builtinPrototype === null ||
      builtinPrototype === Object.prototype ||
      builtinPrototype === Array.prototype
    )
      return;
    if (ArrayBuffer.isView(object) && !(object instanceof DataView)) return;
    const iteration = this.#runtime.arrayIterators?.get(object);
    if (iteration) {
      this.#add(iteration.array);
      this.#add(iteration.advances);
    } else if (
      builtinPrototype === Object.getPrototypeOf(object) &&
      (object instanceof Map || object instanceof Set)
    ) {
      const entries = (builtinPrototype as Map<unknown, unknown>).entries.call(object);
      for (const entry of entries) for (const part of entry) this.#add(part);
    } else throw OPAQUE;
  }

  /**
   * Returns a name for a function that is the same in every process. Compiled code refers to each
   * function's metadata as `$i[n]`, so the last such reference in its source identifies the
   * function. A class's source ends with its last method's reference, so the length of the source
   * is added to tell the two apart.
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
