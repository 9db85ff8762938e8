/**
 * Tracks which cells the cars change, and which they race for. A cell is one value in shared
 * memory. A leg is a car's code from one stop to the next (see automaton.ts), and a move is the
 * legs and the call that a search runs for one car at a time.
 */
import type { Leg } from "./automaton.ts";

/**
 * Each cell is of one of three sorts. This sort is for a cell that no car has been seen to change.
 */
export const CONSTANT = 0;
/** The sort of a cell that cars change, but that two cars have never been seen to race for. */
const GUARDED = 1;
export const RACED_FOR = 2;

/**
 * Records how the cars share each cell of the shared memory region. What it has learned is valid
 * for all scenarios (lists of arriving cars) that are run with the same solution.
 */
export class Sharing {
  readonly sorts: Uint8Array;
  /**
   * Counts how often the sort of a cell has changed. Each change invalidates the searches that are
   * under way.
   */
  revisions = 0;
  /**
   * For each cell, the number of the first move from the present state that touched it. `changedIn`
   * is the same for moves that changed it.
   */
  readonly #touchedIn: Float64Array;
  readonly #changedIn: Float64Array;
  #move = 0;
  #firstMoveOfState = 0;

  constructor(cellCount: number) {
    this.sorts = new Uint8Array(cellCount).fill(CONSTANT);
    this.#touchedIn = new Float64Array(cellCount).fill(-1);
    this.#changedIn = new Float64Array(cellCount).fill(-1);
  }

  /**
   * Returns the highest sort among the cells that a leg touches, where CONSTANT < GUARDED <
   * RACED_FOR.
   */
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

  /**
   * Notes a leg of the present move. A cell becomes RACED_FOR if another car's move from the same
   * state conflicts on it.
   */
  note({ found, changed }: Leg): void {
    for (const { cell } of found) this.#access(cell, this.#touchedIn, this.#changedIn);
    for (const { cell } of changed) this.#access(cell, this.#changedIn, this.#touchedIn);
  }

  #access(cell: number, sameAccesses: Float64Array, conflictingAccesses: Float64Array): void {
    if (this.sorts[cell] !== GUARDED) return;
    const other = conflictingAccesses[cell] as number;
    if (other >= this.#firstMoveOfState && other !== this.#move) this.#revise(cell, RACED_FOR);
    if ((sameAccesses[cell] as number) < this.#firstMoveOfState) sameAccesses[cell] = this.#move;
  }

  #revise(cell: number, sort: number): void {
    this.sorts[cell] = sort;
    this.revisions++;
  }
}
