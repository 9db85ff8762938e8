/**
 * The recorder's copy of the program's memory. It numbers the tables, and keeps the name and the
 * last value of each cell. A table is a frame, the statics, an array or a struct, and a cell is one
 * variable, element or field in it.
 */
import type { RecordedTable, RecordedValue } from "#protocol";
import { variableNameOf, type Content, type Table } from "./recorded-code.ts";

/**
 * Past these limits only the start of a table is copied. A cell that is read or written is still
 * recorded.
 */
const MAX_CELLS_PER_TABLE = 1024;
const MAX_CELLS = 50_000;
/**
 * The maximum number of parts in a name such as `a.next.next`. A longer name is shortened with an
 * ellipsis.
 */
const MAX_PATH_LENGTH = 12;

/** The recorder's copy of one table. */
export interface Copy {
  readonly index: number;
  readonly table: Table;
  readonly cells: Map<string, RecordedValue>;
  /**
   * The cell that points to this table, from which the table's cells get their names. It is null
   * for a scope, and for a table that no variable leads to.
   */
  parentCell: { holder: Copy; key: string } | null;
}

const isIdentifier = (key: string): boolean => /^[#a-z_$][\w$]*$/i.test(key);

export class Memory {
  /** Each table as it was when it was first seen. */
  readonly tables: RecordedTable[] = [];
  readonly #copies: Copy[] = [];
  readonly #byTable = new Map<Table, Copy>();
  #cellsLeft = MAX_CELLS;

  /**
   * Returns the table's copy. A table that is new is copied now, with all the tables that it points
   * to.
   */
  copyOf(table: Table): Copy {
    const known = this.#byTable.get(table);
    if (known) return known;
    const copy = this.#add(table, null);
    // Filling a copy can append more copies, and this loop fills those too.
    for (let next = copy.index; next < this.#copies.length; next++) this.#fill(this.#at(next));
    return copy;
  }

  /**
   * Returns what the cell holds now: the text of a value, or the index of the table that it points
   * to.
   */
  valueIn(holder: Copy, key: string): RecordedValue | undefined {
    const content: Content | undefined = holder.table.get(key);
    if (typeof content !== "object") return content;
    const copy = this.copyOf(content);
    copy.parentCell ??= { holder, key };
    return copy.index;
  }

  /** Returns the keys that the table has now, together with the keys in its copy. */
  keysOf({ table, cells }: Copy): Set<string> {
    return new Set([...table.keys(MAX_CELLS_PER_TABLE), ...cells.keys()]);
  }

  /** Writes a value as text. A table is shown with its first cells, one level deep. */
  describe(value: RecordedValue | undefined): string {
    if (typeof value !== "number") return value ?? "undefined";
    const { table, cells } = this.#at(value);
    const parts: string[] = [];
    for (const [key, inner] of cells) {
      if (parts.length === 4) {
        parts.push("…");
        break;
      }
      const text = typeof inner === "string" ? inner : "…";
      if (table.form !== "list") parts.push(`${key}: ${text}`);
      else if (key !== "length") parts.push(text);
    }
    return table.form === "list" ? `[${parts.join(", ")}]` : `{${parts.join(", ")}}`;
  }

  /** Names a cell by a path that leads to it now, from one of the `scopes` of the running code. */
  nameOf(holder: Copy, key: string, scopes: readonly Copy[]): string {
    if (holder.table.form === "scope") return variableNameOf(key);
    if (!this.#hasValidPath(holder, scopes)) this.#findPathTo(scopes, holder);
    let name = "";
    let place: Copy["parentCell"] = { holder, key };
    for (let length = 0; place !== null && length < MAX_PATH_LENGTH; length++) {
      if (place.holder.table.form === "scope") return variableNameOf(place.key) + name;
      name = (isIdentifier(place.key) ? `.${place.key}` : `[${place.key}]`) + name;
      place = place.holder.parentCell;
    }
    return `(…)${name}`;
  }

  /**
   * Returns whether the chain of parent cells still leads from one of the `scopes` to this copy.
   */
  #hasValidPath(copy: Copy, scopes: readonly Copy[]): boolean {
    for (let length = 0; copy.parentCell !== null && length < MAX_PATH_LENGTH; length++) {
      const { holder, key } = copy.parentCell;
      if (holder.cells.get(key) !== copy.index) return false;
      if (holder.table.form === "scope") return scopes.includes(holder);
      copy = holder;
    }
    return false;
  }

  /**
   * Finds a new `parentCell` for `wanted`. It searches breadth first from each scope in turn.
   * `scopes` has the statics first, so a path from a static is preferred to a path from a local.
   */
  #findPathTo(scopes: readonly Copy[], wanted: Copy): void {
    wanted.parentCell = null;
    const seen = new Set<Copy>();
    for (const scope of scopes) {
      const queue = [scope];
      // This loop also visits the copies that its body appends to the queue.
      for (const holder of queue) {
        for (const [key, value] of holder.cells) {
          if (typeof value !== "number" || seen.has(this.#at(value))) continue;
          const copy = this.#at(value);
          copy.parentCell = { holder, key };
          if (copy === wanted) return;
          seen.add(copy);
          queue.push(copy);
        }
      }
    }
  }

  #add(table: Table, parentCell: Copy["parentCell"]): Copy {
    const copy = { index: this.#copies.length, table, cells: new Map(), parentCell };
    this.#copies.push(copy);
    this.#byTable.set(table, copy);
    return copy;
  }

  #fill(holder: Copy): void {
    const { table, cells } = holder;
    // A scope is small, so it is copied even when MAX_CELLS has been reached.
    const room = table.form === "scope" ? Infinity : Math.max(0, this.#cellsLeft);
    const limit = Math.min(MAX_CELLS_PER_TABLE, room);
    const keys = table.keys(limit + 1);
    for (const key of keys.slice(0, limit)) {
      const content = table.get(key);
      if (typeof content === "string") cells.set(key, content);
      else if (content)
        cells.set(key, (this.#byTable.get(content) ?? this.#add(content, { holder, key })).index);
    }
    this.#cellsLeft -= cells.size;
    // `isCut` means that the copy is truncated.
    this.tables.push({ form: table.form, cells: [...cells], isCut: keys.length > limit });
  }

  #at(index: number): Copy {
    return this.#copies[index] as Copy;
  }
}
