/**
 * Shared memory. Each process has its own copy of the registered object. Only one runs at a time,
 * so it takes the common values when it gets the processor, and gives them back when it stops.
 */
import { MAXSHM, type Machine } from "#umix";
import { ownValue } from "./describe.ts";
import { isObject } from "./frame.ts";
import type { Probe } from "./recording/probe.ts";
import type { ObjectTable } from "./recording/tables.ts";

type Holder = Record<string, unknown>;

const CELL_BYTES = 4;

/** One number or boolean, or an object or array that holds further ones. */
interface Part {
  /** The index of its holder. */
  within: number;
  /** An element's is a number, which is much faster to use than its text. */
  key: string | number;
  name: string;
}

/** It has no prototype, and is looked up by a key just as the program's own object is. */
type CellsByKey = Partial<Record<PropertyKey, number>>;

const noCells = (): CellsByKey => Object.create(null) as CellsByKey;

/** What the sharers have in common. Its shape is fixed by the first Fork after Regshm. */
class Region {
  /** The first is the registered object. */
  holders: (Part & { length: number; cells: CellsByKey })[] = [];
  cells: Part[] = [];
  values: unknown[] = [];
  /** In a recording, the one table that stands for all copies of each holder. */
  readonly tables: (ObjectTable | null)[] = [];

  /** Returns a region that keeps the present shape. */
  copyShape(): Region {
    return Object.assign(new Region(), { holders: this.holders, cells: this.cells });
  }

  /** Gives false if `root` is no object, or holds too much. */
  takeShapeOf(root: unknown): boolean {
    if (!isObject(root)) return false;
    this.cells = [];
    this.holders = [{ within: -1, key: "", name: "", length: 0, cells: noCells() }];
    const objects = [root];
    // The loop also visits the holders that it adds.
    for (const [within, holder] of this.holders.entries()) {
      const object = objects[within] ?? {};
      const isList = Array.isArray(object) || ArrayBuffer.isView(object);
      holder.length = isList ? (object as unknown[]).length : -1;
      if (holder.length > MAXSHM) return false;
      const keys = isList ? new Array(holder.length).keys() : Object.keys(object);
      for (const key of keys) {
        const value = ownValue(object, key);
        const name = isList
          ? `${holder.name}[${key}]`
          : `${holder.name}${holder.name && "."}${key}`;
        if (!isObject(value)) holder.cells[key] = this.cells.push({ within, key, name }) - 1;
        else if (typeof value === "object" && !objects.includes(value)) {
          objects.push(value);
          this.holders.push({ within, key, name, length: 0, cells: noCells() });
        }
      }
      if (Math.max(this.cells.length, objects.length) * CELL_BYTES > MAXSHM) return false;
    }
    return true;
  }
}

/** What a call of Regshm leaves for the children that repeat it. */
export interface Registration {
  region: Region;
  /** The shape at the call, which the program may have added to since. */
  firstShape: Region;
}

/** Returns null if `root` cannot be shared. */
export function registrationOf(root: unknown): Registration | null {
  const region = new Region();
  return region.takeShapeOf(root) ? { region, firstShape: region.copyShape() } : null;
}

/** One process's copy. */
export class RegionCopy {
  readonly root: object;
  readonly region: Region;
  readonly #machine: Machine;
  readonly #probe: Probe | null;
  #holders: Holder[] = [];

  constructor(root: object, region: Region, machine: Machine, probe: Probe | null) {
    this.#probe = probe;
    this.root = root;
    this.region = region;
    this.#machine = machine;
  }

  /** Sets the object to zeros, as Regshm does. */
  clear(): void {
    this.findHolders();
    for (const cell of this.region.cells.keys())
      this.write(cell, typeof this.read(cell) === "boolean" ? false : 0);
    for (const holder of this.#holders) this.#probe?.mayHaveChanged(this.#probe.object(holder));
  }

  /** Whether more than one process may have it. */
  get isShared(): boolean {
    return this.region.values.length > 0;
  }

  /** For the first Fork. Until then, the program may still build up the object. */
  fixShape(): void {
    if (this.isShared) return;
    if (!this.region.takeShapeOf(this.root)) this.#refuse(`has grown past ${MAXSHM} bytes`);
    this.findHolders();
    this.region.values = this.region.cells.map((_, cell) => this.read(cell));
  }

  /** Looks them up again, since a program may replace an array by another of its shape. */
  findHolders(): void {
    const found = this.#holders;
    found.length = 0;
    for (const { within, key, name, length } of this.region.holders) {
      const holder = within < 0 ? this.root : found[within]?.[key];
      const isAlike = isObject(holder) && (length < 0 || (holder as Holder).length === length);
      if (!isAlike)
        this.#refuse(`must keep its shape, but ${name || "it"} has changed its length or type`);
      found.push(holder as Holder);
    }
  }

  /** In a recording, makes the region's tables show this copy, which is about to be the one in use. */
  shareTables(): void {
    const tables = this.#probe?.tables;
    if (tables === undefined || !this.isShared) return;
    for (const [index, holder] of this.#holders.entries()) {
      const table = (this.region.tables[index] ??= tables.ofValue(holder));
      if (table) tables.share(holder, table);
    }
  }

  /** The cell that `object[key]` is, or -1. */
  cellAt(object: unknown, key: unknown): number {
    const holder = this.region.holders[this.#holders.indexOf(object as Holder)];
    return holder === undefined || isObject(key) ? -1 : (holder.cells[key as PropertyKey] ?? -1);
  }

  /** Changes how this copy holds a cell. Returns false if its holder does not allow that. */
  redefine(cell: number, property: PropertyDescriptor): boolean {
    const { within, key } = this.region.cells[cell] as Part;
    return Reflect.defineProperty(this.#holders[within] as Holder, key, property);
  }

  write(cell: number, value: unknown): void {
    const { within, key } = this.region.cells[cell] as Part;
    (this.#holders[within] as Holder)[key] = value;
  }

  /** Takes the common values, and tells `onChange` of those that are new to this process. */
  load(onChange: (cell: number, value: unknown) => void): void {
    const { values } = this.region;
    for (let cell = 0; cell < values.length; cell++) {
      if (Object.is(this.read(cell), values[cell])) continue;
      this.write(cell, values[cell]);
      onChange(cell, values[cell]);
    }
    this.shareTables();
  }

  save(): void {
    const { values, cells } = this.region;
    if (this.isShared) this.findHolders();
    for (let cell = 0; cell < values.length; cell++) {
      const value = (values[cell] = this.read(cell));
      if (isObject(value))
        this.#refuse(`holds only numbers and booleans, but ${cells[cell]?.name} is an object now`);
    }
  }

  read(cell: number): unknown {
    const { within, key } = this.region.cells[cell] as Part;
    return this.#holders[within]?.[key];
  }

  #refuse(problem: string): never {
    return this.#machine.halt("unsupported", `The shared region ${problem}`);
  }
}
