/**
 * The recorder logs a run's variables for the viewer, and reads them through key-value tables. This
 * file wraps stack frames and objects as such tables, whose cells are the variables or properties.
 * Reading a table never runs a getter or a proxy's trap.
 */
import { WrongValue, describeValue, type Content, type Table } from "#umix";
import { INSPECT } from "../compiled-module.ts";
import { UNINITIALISED } from "../describe.ts";
import type { Frame } from "../frame.ts";
import { isProxy } from "../native-functions.ts";

/**
 * Returns the name and value of each private field of one class that `holder`, an instance, has.
 * The compiler writes one such function for each class.
 */
export type PrivateFieldReader = (holder: object) => [name: string, value: unknown][];

/**
 * A class that is defined in a loop adds a PrivateFieldReader each time, so only this many of the
 * latest are kept.
 */
const MAX_PRIVATE_FIELD_READERS = 64;
/**
 * Finding a Map's entry by the text of its key is a linear search, which gives up after this many
 * entries.
 */
const MAX_ENTRIES_SEARCHED = 256;

class ScopeTable implements Table {
  readonly form = "scope";
  readonly #frame: Frame;
  readonly #tables: Tables;

  constructor(frame: Frame, tables: Tables) {
    this.#frame = frame;
    this.#tables = tables;
  }

  /** A variable that has no value yet is left out until it is written. */
  keys(limit: number): string[] {
    const values = this.#values();
    return this.#frame.info.variables
      .filter((_, index) => values[index] !== undefined)
      .map(({ key }) => key)
      .slice(0, limit);
  }

  get(key: string): Content | undefined {
    const index = this.#frame.info.variables.findIndex((variable) => variable.key === key);
    const value = this.#values()[index];
    if (index < 0 || value === UNINITIALISED || typeof value === "function") return undefined;
    return this.#tables.contentOf(value);
  }

  #values(): unknown[] {
    return this.#frame.body(this.#frame, INSPECT, undefined) as unknown[];
  }
}

const isList = (object: object): boolean =>
  Array.isArray(object) || (ArrayBuffer.isView(object) && !(object instanceof DataView));

export class ObjectTable implements Table {
  readonly form: "list" | "record";
  #target: object;
  #tables: Tables;

  constructor(target: object, tables: Tables) {
    this.form = isList(target) || target instanceof Set ? "list" : "record";
    this.#target = target;
    this.#tables = tables;
  }

  /**
   * Points the table at another process's copy of the same shared object. A shared table shows the
   * copy of the process that ran last.
   */
  retarget(copy: object, tables: Tables): void {
    this.#target = copy;
    this.#tables = tables;
  }

  keys(limit: number): string[] {
    const target = this.#target;
    const keys: string[] = [];
    const all = isList(target) ? Array.prototype.keys.call(target) : Object.keys(target);
    for (const key of all) {
      if (keys.length === limit) break;
      keys.push(String(key));
    }
    return [...keys, ...this.#nonPropertyCells(limit).keys()].slice(0, limit);
  }

  get(key: string): Content | undefined {
    const target = this.#target;
    const property = Object.getOwnPropertyDescriptor(target, key);
    if (property) return "value" in property ? this.#tables.contentOf(property.value) : undefined;
    if (key === "length" && isList(target)) return String(lengthOf(target));
    const nonPropertyCells = this.#nonPropertyCells(MAX_ENTRIES_SEARCHED);
    return nonPropertyCells.has(key)
      ? this.#tables.contentOf(nonPropertyCells.get(key))
      : undefined;
  }

  /**
   * Returns the cells that are not properties: private fields, and the entries of a Map or a Set.
   */
  #nonPropertyCells(limit: number): Map<string, unknown> {
    const target = this.#target;
    const cells = new Map(this.#tables.privateFieldsOf(target));
    const isMap = target instanceof Map;
    if (!isMap && !(target instanceof Set)) return cells;
    const entries = isMap ? Map.prototype.entries.call(target) : Set.prototype.entries.call(target);
    let index = 0;
    for (const [key, value] of entries as Iterable<[unknown, unknown]>) {
      if (index === limit) break;
      cells.set(isMap && typeof key !== "object" ? describeValue(key) : String(index), value);
      index++;
    }
    return cells;
  }
}

const TYPED_ARRAY = Object.getPrototypeOf(Int8Array.prototype) as object;

const lengthOf = (typedArray: object): number =>
  Reflect.get(TYPED_ARRAY, "length", typedArray) as number;

/** Returns whether the object or any of its prototypes is a proxy. */
function hasProxyInChain(object: object): boolean {
  let link: object | null = object;
  while (link !== null && !isProxy(link)) link = Object.getPrototypeOf(link) as object | null;
  return link !== null;
}

/**
 * Returns whether the object inherits from Map or Set without really being one, so that their
 * methods would throw.
 */
function isFakeCollection(object: object): boolean {
  try {
    if (object instanceof Map) Map.prototype.has.call(object, 0);
    if (object instanceof Set) Set.prototype.has.call(object, 0);
    return false;
  } catch {
    return true;
  }
}

/** Creates and caches the table of each frame and each object, for one instance of a module. */
export class Tables {
  readonly #scopes = new WeakMap<Frame, Table>();
  readonly #objects = new WeakMap<object, ObjectTable>();
  readonly #privateFieldReaders: PrivateFieldReader[] = [];

  ofFrame(frame: Frame): Table {
    const table = this.#scopes.get(frame) ?? new ScopeTable(frame, this);
    this.#scopes.set(frame, table);
    return table;
  }

  /** Returns null for a value that has no cells to show. */
  ofValue(value: unknown): ObjectTable | null {
    if (typeof value !== "object" || value === null) return null;
    const known = this.#objects.get(value);
    if (known) return known;
    if (WrongValue.is(value) || hasProxyInChain(value) || isFakeCollection(value)) return null;
    const table = new ObjectTable(value, this);
    this.#objects.set(value, table);
    return table;
  }

  contentOf(value: unknown): Content {
    return this.ofValue(value) ?? describeValue(value);
  }

  /**
   * Makes `table`, which all processes share, show `copy`, which is this process's copy of the
   * shared object.
   */
  share(copy: object, table: ObjectTable): void {
    table.retarget(copy, this);
    this.#objects.set(copy, table);
  }

  addPrivateFieldReader(reader: PrivateFieldReader): void {
    if (this.#privateFieldReaders.push(reader) > MAX_PRIVATE_FIELD_READERS)
      this.#privateFieldReaders.shift();
  }

  privateFieldsOf(object: object): ReturnType<PrivateFieldReader> {
    return this.#privateFieldReaders.flatMap((read) => read(object));
  }
}
