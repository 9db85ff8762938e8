/** Measures how much data a kernel's variables hold, for the rules that limit its memory use. */
import { MAXPROCS, type StaticSize } from "#umix";
import { builtins } from "./builtins.ts";
import { ownValue } from "./describe.ts";
import { isObject } from "./frame.ts";
import { isProxy } from "./native-functions.ts";

/**
 * Returns the values in a closure, or in the private fields of `holder`. The compiler writes these
 * functions.
 */
export type HiddenValueReader = (holder: object) => unknown[];

/**
 * Maps each closure, class or prototype to its HiddenValueReader functions. It is null if the
 * runtime does not record them.
 */
export type HiddenValueReaders = WeakMap<object, HiddenValueReader[]> | null;

const WORD_BYTES = 8;

/**
 * After this many values, each further value counts as one word, and what it points to is not
 * measured.
 */
const MAX_VALUES_VISITED = 100_000;

/**
 * The maximum length of a table that is indexed by pid, counting a Map's keys and values
 * separately. A longer collection may be growing without bound, so such lengths are summed in the
 * variable's `extent`.
 */
const MAX_PID_TABLE_LENGTH = 2 * (MAXPROCS + 1);

/**
 * The size of one value, not counting the values that it points to. Those are listed in `children`.
 */
interface Contents {
  bytes: number;
  /** The length is in entries, or in bytes for a string or a buffer. */
  length: number;
  children: unknown[];
}

const NOTHING: Contents = { bytes: 0, length: 0, children: [] };

const plainBytes = (bytes: number): Contents => ({ bytes, length: bytes, children: [] });

const TYPED_ARRAY = Object.getPrototypeOf(Int8Array.prototype) as object;

/**
 * Returns the length of an array or a typed array, and 0 for anything else. It runs none of a
 * student's code.
 */
export function arrayLengthOf(value: object | null): number {
  if (value === null || isProxy(value)) return 0;
  if (Array.isArray(value)) return value.length;
  const isTyped = Reflect.get(TYPED_ARRAY, Symbol.toStringTag, value) !== undefined;
  return isTyped ? (Reflect.get(TYPED_ARRAY, "length", value) as number) : 0;
}

/**
 * Returns the values that an object keeps in private fields, or that a function keeps in its
 * closure.
 */
export function hiddenValuesOf(object: object, hiddenValueReaders: HiddenValueReaders): unknown[] {
  const children: unknown[] = [];
  for (let owner: unknown = object; isObject(owner); owner = Object.getPrototypeOf(owner)) {
    for (const readHidden of hiddenValueReaders?.get(owner) ?? [])
      children.push(...readHidden(object));
  }
  return children;
}

/**
 * Measures data as C would lay it out, and not as V8 does, so that the result is the same
 * everywhere. A value takes one word, a character one byte, a typed array its own bytes, and code
 * nothing. Data that two variables share is counted for the one that is measured first.
 */
export class SizeCounter {
  readonly #hiddenValueReaders: HiddenValueReaders;
  readonly #seen = new Set<object>();
  #visits = 0;

  constructor(hiddenValueReaders: HiddenValueReaders) {
    this.#hiddenValueReaders = hiddenValueReaders;
  }

  measure(root: unknown): Pick<StaticSize, "bytes" | "extent"> {
    let bytes = isObject(root) ? 0 : WORD_BYTES;
    let deepest = 0;
    // Each distinct length counts only once in `extent`, because a kernel may keep a table of the
    // same length for each pid.
    const lengths = new Set<number>();
    const worklist = [{ value: root, depth: 0 }];
    for (let next; (next = worklist.pop());) {
      const contents = this.#contentsOf(next.value);
      const depth = next.depth + 1;
      bytes += contents.bytes;
      lengths.add(contents.length);
      deepest = Math.max(deepest, depth);
      const visits = Math.min(contents.children.length, MAX_VALUES_VISITED - this.#visits);
      this.#visits += visits;
      if (visits > 0) deepest = Math.max(deepest, depth + 1);
      for (let index = 0; index < visits; index++) {
        const value = contents.children[index];
        // Most values are numbers, which have no contents beyond their word in the parent.
        if (typeof value !== "number") worklist.push({ value, depth });
      }
    }
    const long = [...lengths, deepest].filter((length) => length > MAX_PID_TABLE_LENGTH);
    return { bytes, extent: long.reduce((sum, length) => sum + length, 0) };
  }

  #contentsOf(value: unknown): Contents {
    if (typeof value === "string") return plainBytes(value.length);
    if (typeof value === "bigint") return plainBytes(value.toString(16).length >> 1);
    if (!isObject(value) || this.#seen.has(value) || builtins().has(value)) return NOTHING;
    this.#seen.add(value);
    try {
      return this.#contentsOfObject(value);
    } catch {
      // The value is a proxy, and its traps are not allowed to run during an inspection.
      return NOTHING;
    }
  }

  #contentsOfObject(object: object): Contents {
    if (ArrayBuffer.isView(object)) return { ...NOTHING, children: [object.buffer] };
    if (object instanceof ArrayBuffer) return plainBytes(object.byteLength);
    if (Array.isArray(object)) {
      const withinBudget = Math.min(object.length, MAX_VALUES_VISITED - this.#visits);
      const children = Array.from({ length: withinBudget }, (_, index) => ownValue(object, index));
      return { bytes: object.length * WORD_BYTES, length: object.length, children };
    }

    const children = Object.keys(object).map((key) => ownValue(object, key));
    if (object instanceof Map || object instanceof Set) {
      for (const key of object.keys()) children.push(key);
    }
    if (object instanceof Map) for (const value of object.values()) children.push(value);
    children.push(...hiddenValuesOf(object, this.#hiddenValueReaders));
    const length = children.filter((value) => typeof value !== "function").length;
    return { bytes: length * WORD_BYTES, length, children };
  }
}
