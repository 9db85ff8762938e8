/**
 * Tracks which cells (values in shared memory) the cars write, and which cells have data races.
 * Each car is a process. A transition is its execution between two points at which the model
 * checker can pause it (see automaton.ts). An action is the checker's unit of scheduling: one car's
 * transitions, up to and including its next system call or racy access.
 */
import type { Transition } from "./automaton.ts";

/**
 * Each cell has one of three levels of sharing. At this level, no car has been seen to change it.
 */
export const CONSTANT = 0;
/** The level of a cell that cars change, but on which no data race has been seen. */
const GUARDED = 1;
/** The level of a cell on which a data race has been seen. */
export const RACY = 2;

/**
 * Records how the cars share each cell of the shared memory region. The recorded levels are valid
 * for all scenarios (lists of arriving cars) that are run with the same solution.
 */
export class Sharing {
  readonly levels: Uint8Array;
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
  #action = 0;
  #firstActionOfState = 0;

  constructor(cellCount: number) {
    this.levels = new Uint8Array(cellCount).fill(CONSTANT);
    this.#touchedIn = new Float64Array(cellCount).fill(-1);
    this.#changedIn = new Float64Array(cellCount).fill(-1);
  }

  /**
   * Marks as GUARDED each CONSTANT cell that the transition changes. Then returns the highest level
   * among the cells that it accesses, where CONSTANT < GUARDED < RACY.
   */
  sharingLevelOf({ cellsBefore, cellsAfter }: Transition): number {
    for (const { cell } of cellsAfter)
      if (this.levels[cell] === CONSTANT) this.#revise(cell, GUARDED);
    let level = CONSTANT;
    for (const { cell } of cellsBefore) level = Math.max(level, this.levels[cell] as number);
    return level;
  }

  beginState(): void {
    this.#firstActionOfState = this.#action + 1;
  }

  beginAction(): void {
    this.#action++;
  }

  /**
   * Records the accesses of one transition of the current action. A cell becomes RACY if another
   * car's action from the same state also accesses it, and at least one of the two changes it.
   */
  recordAccesses({ cellsBefore, cellsAfter }: Transition): void {
    for (const { cell } of cellsBefore) this.#access(cell, this.#touchedIn, this.#changedIn);
    for (const { cell } of cellsAfter) this.#access(cell, this.#changedIn, this.#touchedIn);
  }

  #access(cell: number, sameAccesses: Float64Array, conflictingAccesses: Float64Array): void {
    if (this.levels[cell] !== GUARDED) return;
    const other = conflictingAccesses[cell] as number;
    if (other >= this.#firstActionOfState && other !== this.#action) this.#revise(cell, RACY);
    if ((sameAccesses[cell] as number) < this.#firstActionOfState)
      sameAccesses[cell] = this.#action;
  }

  #revise(cell: number, level: number): void {
    this.levels[cell] = level;
    this.revisions++;
  }
}
