/**
 * Tracks which cells (values in shared memory) the cars write, and which cells have data races.
 * Each car is a process. A transition is its execution between two points at which the model
 * checker can pause it (see automaton.ts). An action is the checker's unit of scheduling: one car's
 * transitions, up to and including its next system call or racy access.
 */
import type { Leg } from "./automaton.ts";

/**
 * Each cell has one of three levels of sharing. At this level, no car has been seen to change it.
 */
export const CONSTANT = 0;
/** The level of a cell that cars change, but on which no data race has been seen. */
const GUARDED = 1;
/** The level of a cell on which a data race has been seen. */
export const RACED_FOR = 2;

/**
 * Records how the cars share each cell of the shared memory region. What it has learned is valid
 * for all scenarios (lists of arriving cars) that are run with the same solution.
 */
export class Sharing {
  readonly sorts: Uint8Array;
  /**
   * Counts how often the level of a cell has changed. Each change invalidates the searches that are
   * under way.
   */
  revisions = 0;
  /**
   * For each cell, the sequence number of the first action out of the search's current state that
   * read or wrote the cell. `#changedIn` is the same for actions that changed it.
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
   * Marks as GUARDED each CONSTANT cell that the transition changes. Then returns the highest level
   * among the cells that it accesses, where CONSTANT < GUARDED < RACY.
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
   * Notes a transition of the current action. A cell becomes RACY if another car's action from the
   * same state conflicts on it.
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
