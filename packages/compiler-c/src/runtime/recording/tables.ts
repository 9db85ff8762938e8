/**
 * Presents C's memory as the recorder's tables: one for each scope, and one for each array and
 * struct. A table's cells are its variables, elements or fields. A processor is the engine that
 * runs one kernel or process, and owns its memory.
 */
import type { Content, Table } from "#umix";
import type { CModule, CObject, TypeShape } from "../../module.ts";
import type { AddressSpace } from "../address-space.ts";
import { describeScalar } from "../describe-variable.ts";
import type { HeapBlock } from "../heap.ts";
import type { Frame } from "../stack.ts";
import { describePointer, locate } from "./pointers.ts";

/** A cell of a table, and where in memory it is. */
interface Slot {
  key: string;
  address: number;
  shape: TypeShape;
}

/** Identifies a cell that holds a number or a pointer, by its table and its key. */
export interface Cell {
  table: Table;
  key: string;
}

/**
 * Says which processor's memory a variable's tables read. The shared region is the variable that
 * processes share. Its owner is set to the processor of whichever process is running.
 */
interface MemoryOwner {
  tables: Tables;
}

const isAggregate = ({ kind }: TypeShape): boolean => kind === "array" || kind === "struct";

abstract class MemoryTable implements Table {
  abstract readonly form: Table["form"];
  readonly owner: MemoryOwner;
  readonly #nestedTables = new Map<string, MemoryTable>();

  constructor(owner: MemoryOwner) {
    this.owner = owner;
  }

  abstract keys(limit: number): string[];

  protected abstract slotOf(key: string): Slot | undefined;

  /** Returns the slots that have a byte in the range from `start` up to `end`. */
  protected abstract slotsIn(start: number, end: number): Iterable<Slot>;

  get(key: string): Content | undefined {
    const slot = this.slotOf(key);
    if (slot === undefined) return undefined;
    return isAggregate(slot.shape) ? this.nestedTableAt(slot) : this.owner.tables.scalarAt(slot);
  }

  *cellsIn(start: number, end: number): Generator<Cell> {
    for (const slot of this.slotsIn(start, end)) {
      if (isAggregate(slot.shape)) yield* this.nestedTableAt(slot).cellsIn(start, end);
      else yield { table: this, key: slot.key };
    }
  }

  protected nestedTableAt(slot: Slot): MemoryTable {
    const nestedTable =
      this.#nestedTables.get(slot.key) ?? tableOf(slot, this.ownerOfNestedTables());
    this.#nestedTables.set(slot.key, nestedTable);
    return nestedTable;
  }

  protected ownerOfNestedTables(): MemoryOwner {
    return this.owner;
  }
}

class ArrayTable extends MemoryTable {
  readonly form = "list";
  readonly #address: number;
  readonly #length: number;
  readonly #element: TypeShape;

  constructor(owner: MemoryOwner, address: number, length: number, element: TypeShape) {
    super(owner);
    this.#address = address;
    this.#length = element.bytes === 0 ? 0 : length;
    this.#element = element;
  }

  keys(limit: number): string[] {
    return Array.from({ length: Math.min(limit, this.#length) }, (_, index) => String(index));
  }

  protected slotOf(key: string): Slot | undefined {
    return Number(key) < this.#length ? this.#slotAt(Number(key)) : undefined;
  }

  protected *slotsIn(start: number, end: number): Generator<Slot> {
    const { bytes } = this.#element;
    const first = Math.max(0, Math.floor((start - this.#address) / bytes));
    const afterLast = Math.min(this.#length, Math.ceil((end - this.#address) / bytes));
    for (let index = first; index < afterLast; index++) yield this.#slotAt(index);
  }

  #slotAt(index: number): Slot {
    const shape = this.#element;
    return { key: String(index), address: this.#address + index * shape.bytes, shape };
  }
}

class StructTable extends MemoryTable {
  readonly form: Table["form"] = "record";
  readonly #slots: Map<string, Slot>;

  constructor(owner: MemoryOwner, slots: Slot[]) {
    super(owner);
    this.#slots = new Map(slots.map((slot) => [slot.key, slot]));
  }

  keys(limit: number): string[] {
    return [...this.#slots.keys()].slice(0, limit);
  }

  protected slotOf(key: string): Slot | undefined {
    return this.#slots.get(key);
  }

  protected slotsIn(start: number, end: number): Slot[] {
    const overlaps = ({ address, shape }: Slot): boolean =>
      address < end && start < address + shape.bytes;
    return [...this.#slots.values()].filter(overlaps);
  }
}

class ScopeTable extends StructTable {
  override readonly form = "scope";

  /** The addresses of `objects` are relative to `base`. */
  constructor(tables: Tables, objects: readonly CObject[], base: number) {
    const names = new Set<string>();
    const slots = objects.flatMap(({ address, variable }, index) => {
      if (!variable?.wholeShape) return [];
      const { name, wholeShape: shape } = variable;
      const key = names.has(name) ? `${name}:${index}` : name;
      names.add(name);
      return { key, address: base + address, shape };
    });
    super({ tables }, slots);
  }

  /**
   * Returns the table of the array or struct variable that starts at `start` and ends by `end`, if
   * there is one.
   */
  aggregateWithin(start: number, end: number): MemoryTable | undefined {
    const slot = this.slotsIn(start, end).find(({ address }) => address === start);
    const fits = slot && isAggregate(slot.shape) && start + slot.shape.bytes <= end;
    return fits ? this.nestedTableAt(slot) : undefined;
  }

  protected override nestedTableAt(slot: Slot): MemoryTable {
    const { shared } = this.owner.tables;
    return shared?.address === slot.address ? shared.table : super.nestedTableAt(slot);
  }

  /**
   * Each variable gets its own MemoryOwner, because any one of them may become the shared region.
   */
  protected override ownerOfNestedTables(): MemoryOwner {
    return { ...this.owner };
  }
}

function tableOf({ address, shape }: Omit<Slot, "key">, owner: MemoryOwner): MemoryTable {
  if (shape.kind === "array") return new ArrayTable(owner, address, shape.length, shape.element);
  if (shape.kind !== "struct") throw new Error(`A ${shape.kind} value has no cells`);
  const slots = shape.fields.map((field) => ({
    key: field.name,
    address: address + field.offset,
    shape: field.shape,
  }));
  return new StructTable(owner, slots);
}

/** The table of the shared region, which is the same object in all processes. */
export interface SharedTable {
  address: number;
  table: MemoryTable;
}

/** Creates and caches the table of each scope and each malloc block, for one processor. */
export class Tables {
  readonly statics: ScopeTable;
  shared: SharedTable | null = null;
  readonly #space: AddressSpace;
  readonly #module: CModule;
  readonly #frames = new WeakMap<Frame, ScopeTable>();
  /** For each frame address, the table of the frame that was there most recently. */
  readonly #scopesByBase = new Map<number, ScopeTable>();
  /**
   * A malloc block has no declared type. Its table has the type of the first pointer that is seen
   * to point at it.
   */
  readonly #blocks = new WeakMap<HeapBlock, MemoryTable>();

  constructor(space: AddressSpace, module: CModule) {
    this.#space = space;
    this.#module = module;
    this.statics = new ScopeTable(this, module.statics, 0);
    this.#scopesByBase.set(0, this.statics);
  }

  ofFrame(frame: Frame): Table {
    const known = this.#frames.get(frame);
    if (known) return known;
    const table = new ScopeTable(this, frame.function.locals, frame.address);
    this.#frames.set(frame, table);
    this.#scopesByBase.set(frame.address, table);
    return table;
  }

  /** Returns the cells that overlap these bytes. Memory that belongs to no table has no cells. */
  cellsAt(address: number, bytes: number): Iterable<Cell> {
    const block = this.#space.heapAt(address)?.blockAtOrBefore(address);
    const table = (block && this.#blocks.get(block)) ?? this.#scopeAt(address);
    return table?.cellsIn(address, address + bytes) ?? [];
  }

  /**
   * Returns the table for a shared region, or null unless the region holds a whole array or struct.
   */
  tableForRegion(address: number, bytes: number): SharedTable | null {
    const table = this.#scopeAt(address)?.aggregateWithin(address, address + bytes);
    return table ? { address, table } : null;
  }

  /** Makes the shared region's table read this processor's memory. */
  share(shared: SharedTable): void {
    this.shared = shared;
    shared.table.owner.tables = this;
  }

  /** Drops the table of a block that is being reused, because it may now hold another type. */
  forget(block: HeapBlock): void {
    this.#blocks.delete(block);
  }

  scalarAt({ address, shape }: Slot): Content {
    const space = this.#space;
    if (shape.kind !== "pointer") return describeScalar(space.view, address, shape);
    const pointer = space.view.getUint32(address, true);
    return (
      this.#blockStartingAt(pointer, shape.target) ??
      describePointer(space, this.#module, pointer, shape.target)
    );
  }

  #scopeAt(address: number): ScopeTable | undefined {
    const found = locate(this.#space, this.#module, address);
    return found?.object.variable ? this.#scopesByBase.get(found.base) : undefined;
  }

  #blockStartingAt(address: number, type: TypeShape | undefined): MemoryTable | undefined {
    const block = this.#space.heap.blockAtOrBefore(address);
    // A block with no line holds a frame or a variable-length array, and did not come from malloc.
    if (block?.address !== address || block.line === null) return undefined;
    const known = this.#blocks.get(block);
    if (known || !type?.bytes || type.bytes > block.bytes) return known;
    const length = Math.floor(block.bytes / type.bytes);
    const table =
      length === 1 && isAggregate(type)
        ? tableOf({ address, shape: type }, { tables: this })
        : new ArrayTable({ tables: this }, address, length, type);
    this.#blocks.set(block, table);
    return table;
  }
}
