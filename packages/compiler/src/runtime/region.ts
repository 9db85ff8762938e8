/**
 * Shared memory for TypeScript. Each process has its own copy of the object that Regshm registered.
 * Only one process runs at a time, so it loads the shared values into its copy when it gets the
 * processor, and saves them when it stops.
 */
import { MAXSHM, type Machine } from "#umix";
import { ownValue } from "./describe.ts";
import { isObject } from "./frame.ts";
import type { Probe } from "./recording/probe.ts";
import type { ObjectTable } from "./recording/tables.ts";

type Container = Record<string, unknown>;

const CELL_BYTES = 4;

/**
 * A part of the registered object. It is either a cell, which is a number or a boolean, or a
 * container, which is an object or array with further parts.
 */
interface Part {
  /** The index in `Region.containers` of the container that has this part. */
  parentIndex: number;
  /**
   * The part's key in that container. An array index is kept as a number, which is much faster to
   * use than a string.
   */
  key: string | number;
  /** The path from the registered object, such as `buffer[3]`, for messages. */
  name: string;
}

/**
 * Maps a container's keys to the indexes of its cells. It is an object without a prototype, so it
 * treats `1` and `"1"` alike, as the container does.
 */
type CellsByKey = Partial<Record<PropertyKey, number>>;

const noCells = (): CellsByKey => Object.create(null) as CellsByKey;

/**
 * The shape and the values that all the sharing processes have in common. The shape is fixed at the
 * first Fork after Regshm.
 */
class Region {
  /**
   * The objects and arrays in the region. The first is the registered object itself. `length` is an
   * array's length, or -1 for any other object.
   */
  containers: (Part & { length: number; cells: CellsByKey })[] = [];
  cells: Part[] = [];
  values: unknown[] = [];
  /**
   * In a recorded run, the recorder's view of each container, which is called a table. All the
   * processes' copies of a container are shown as that one table.
   */
  readonly tables: (ObjectTable | null)[] = [];

  /** Returns a new region with the shape that this one has now, and no values. */
  copyShape(): Region {
    const copy = new Region();
    copy.containers = this.containers;
    copy.cells = this.cells;
    return copy;
  }

  /**
   * Lists the containers and cells of `root`. Returns false if `root` is not an object, or is too
   * large to share.
   */
  scanShape(root: unknown): boolean {
    if (!isObject(root)) return false;
    this.cells = [];
    this.containers = [{ parentIndex: -1, key: "", name: "", length: 0, cells: noCells() }];
    const objects = [root];
    // This loop also visits the containers that its body appends.
    for (const [parentIndex, container] of this.containers.entries()) {
      const object = objects[parentIndex] ?? {};
      const isList = Array.isArray(object) || ArrayBuffer.isView(object);
      container.length = isList ? (object as unknown[]).length : -1;
      if (container.length > MAXSHM) return false;
      const keys = isList ? new Array(container.length).keys() : Object.keys(object);
      for (const key of keys) {
        const value = ownValue(object, key);
        const name = isList
          ? `${container.name}[${key}]`
          : `${container.name}${container.name && "."}${key}`;
        if (!isObject(value))
          container.cells[key] = this.cells.push({ parentIndex, key, name }) - 1;
        else if (typeof value === "object" && !objects.includes(value)) {
          objects.push(value);
          this.containers.push({ parentIndex, key, name, length: 0, cells: noCells() });
        }
      }
      if (Math.max(this.cells.length, objects.length) * CELL_BYTES > MAXSHM) return false;
    }
    return true;
  }
}

/**
 * The result of a call of Regshm. A forked child is rebuilt by replaying its parent's system calls,
 * and its replayed Regshm gets this same value.
 */
export interface Registration {
  region: Region;
  /** The shape that the object had at the call. The program may have added parts to it since. */
  firstShape: Region;
}

/** Returns null if `root` cannot be shared. */
export function registrationOf(root: unknown): Registration | null {
  const region = new Region();
  return region.scanShape(root) ? { region, firstShape: region.copyShape() } : null;
}

/** One process's copy of the shared region. */
export class RegionCopy {
  readonly root: object;
  readonly region: Region;
  readonly #machine: Machine;
  /** Reports changes of memory to the recorder. It is null unless the run is recorded. */
  readonly #probe: Probe | null;
  #containers: Container[] = [];
  /**
   * A cache of this copy's values at its last save. The copy cannot change before its next load, so
   * `load` compares with this array, which is faster than reading the object. It is empty before
   * the first save.
   */
  #saved: unknown[] = [];

  constructor(root: object, region: Region, machine: Machine, probe: Probe | null) {
    this.#probe = probe;
    this.root = root;
    this.region = region;
    this.#machine = machine;
  }

  /** Sets the object to zeros, as Regshm does. */
  clear(): void {
    this.refreshContainers();
    for (const cell of this.region.cells.keys())
      this.write(cell, typeof this.read(cell) === "boolean" ? false : 0);
    for (const container of this.#containers)
      this.#probe?.mayHaveChanged(this.#probe.object(container));
  }

  /** Whether a Fork has happened since Regshm, so that another process may have the region too. */
  get isShared(): boolean {
    return this.region.values.length > 0;
  }

  /**
   * Fixes the region's shape, unless that has been done. Fork calls this, so the program may add to
   * the object until its first Fork.
   */
  freezeShape(): void {
    if (this.isShared) return;
    if (!this.region.scanShape(this.root))
      this.#haltAsUnsupported(`The shared region has grown past ${MAXSHM} bytes`);
    this.refreshContainers();
    this.region.values = this.region.cells.map((_, cell) => this.read(cell));
  }

  /**
   * Finds this copy's containers again, because the program may have replaced an array with another
   * of the same length. Halts if the shape has changed.
   */
  refreshContainers(): void {
    const found: Container[] = [];
    this.#containers = found;
    for (const { parentIndex, key, name, length } of this.region.containers) {
      const container = parentIndex < 0 ? this.root : found[parentIndex]?.[key];
      const hasSameShape =
        isObject(container) && (length < 0 || (container as Container).length === length);
      if (!hasSameShape)
        this.#haltAsUnsupported(
          `${name || "The shared region"} has changed its length or type. After the first Fork, the arrays and objects in shared memory must keep their lengths and types`,
        );
      found.push(container as Container);
    }
  }

  /** In a recorded run, points the region's tables at this copy, whose process is about to run. */
  shareTables(): void {
    const tables = this.#probe?.tables;
    if (tables === undefined || !this.isShared) return;
    for (const [index, container] of this.#containers.entries()) {
      const table = (this.region.tables[index] ??= tables.ofValue(container));
      if (table) tables.share(container, table);
    }
  }

  /**
   * Returns the index of the cell that `object[key]` refers to, or -1 if that is not in the region.
   */
  cellAt(object: unknown, key: unknown): number {
    const index = this.#containers.indexOf(object as Container);
    if (index < 0 || isObject(key)) return -1;
    return this.region.containers[index]?.cells[key as PropertyKey] ?? -1;
  }

  /**
   * Redefines the property that holds a cell in this copy. Returns false if its container does not
   * allow that.
   */
  redefine(cell: number, property: PropertyDescriptor): boolean {
    const { parentIndex, key } = this.region.cells[cell] as Part;
    return Reflect.defineProperty(this.#containers[parentIndex] as Container, key, property);
  }

  write(cell: number, value: unknown): void {
    const { parentIndex, key } = this.region.cells[cell] as Part;
    (this.#containers[parentIndex] as Container)[key] = value;
  }

  /** Loads the shared values into this copy, and calls `onChange` for each cell that changes. */
  load(onChange: (cell: number, value: unknown) => void): void {
    const { values } = this.region;
    const saved = this.#saved;
    for (let cell = 0; cell < values.length; cell++) {
      const held = cell < saved.length ? saved[cell] : this.read(cell);
      if (Object.is(held, values[cell])) continue;
      this.write(cell, values[cell]);
      onChange(cell, values[cell]);
    }
    this.shareTables();
  }

  /** Stores this copy's values in the shared region. Halts if a cell now holds an object. */
  save(): void {
    const { values, cells } = this.region;
    if (this.isShared) this.refreshContainers();
    if (this.#saved.length !== values.length) this.#saved = values.slice();
    const saved = this.#saved;
    for (let cell = 0; cell < values.length; cell++) {
      const value = this.read(cell);
      values[cell] = value;
      saved[cell] = value;
      if (isObject(value))
        this.#haltAsUnsupported(
          `The shared region holds only numbers and booleans, but ${cells[cell]?.name} is an object now`,
        );
    }
  }

  read(cell: number): unknown {
    const { parentIndex, key } = this.region.cells[cell] as Part;
    return this.#containers[parentIndex]?.[key];
  }

  #haltAsUnsupported(message: string): never {
    return this.#machine.halt("unsupported", message);
  }
}
