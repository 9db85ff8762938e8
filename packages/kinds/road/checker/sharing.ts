import type { Leg } from "./automaton.ts";

/** No car has been seen to change the cell. */
export const CONSTANT = 0;
/** Cars change it, but no two have been seen to be at it together. */
const GUARDED = 1;
export const RACED_FOR = 2;

/** What has been learned of how the cars share each cell. It holds for all scenarios of one road. */
export class Sharing {
  readonly sorts: Uint8Array;
  /** It rises whenever an assumption has turned out wrong. */
  revisions = 0;
  /** For each cell, the first move out of the present state that touched it, and that changed it. */
  readonly #touchedIn: Float64Array;
  readonly #changedIn: Float64Array;
  #move = 0;
  #firstMoveOfState = 0;

  constructor(cellCount: number) {
    this.sorts = new Uint8Array(cellCount).fill(CONSTANT);
    this.#touchedIn = new Float64Array(cellCount).fill(-1);
    this.#changedIn = new Float64Array(cellCount).fill(-1);
  }

  /** Returns the least orderly sort among the cells that a leg touches. */
  sortOf({ found, changed }: Leg): number {
    for (const { cell } of changed) if (this.sorts[cell] === CONSTANT) this.#revise(cell, GUARDED);
    let sort = CONSTANT;
    for (const { cell } of found) sort = Math.max(sort, this.sorts[cell] as number);
    return sort;
  }

  beginState(): void {
    this.#firstMoveOfState = this.#move + 1;
  }

  beginMove(): void {
    this.#move++;
  }

  /** Notes that a leg is a part of the present move, and looks for clashes with the other cars' moves. */
  note({ found, changed }: Leg): void {
    for (const { cell } of found) this.#access(cell, this.#touchedIn, this.#changedIn);
    for (const { cell } of changed) this.#access(cell, this.#changedIn, this.#touchedIn);
  }

  #access(cell: number, alike: Float64Array, clashing: Float64Array): void {
    if (this.sorts[cell] !== GUARDED) return;
    const other = clashing[cell] as number;
    if (other >= this.#firstMoveOfState && other !== this.#move) this.#revise(cell, RACED_FOR);
    if ((alike[cell] as number) < this.#firstMoveOfState) alike[cell] = this.#move;
  }

  #revise(cell: number, sort: number): void {
    this.sorts[cell] = sort;
    this.revisions++;
  }
}
