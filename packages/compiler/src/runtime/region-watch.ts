/**
 * Reports which cells (numbers and booleans) of the shared memory region a process touches. Each
 * process has its own copy of the region. The calls that the compiler inserts before property
 * accesses miss those made by built-ins, destructuring and spreads. So each cell of the copy is
 * armed, which means replaced with a getter and a setter.
 */
import type { RegionCopy } from "./region.ts";

export class RegionWatch {
  readonly #onTouch: (cell: number) => void;
  /** The cells that have been replaced with a getter and a setter. */
  readonly #armed = new Set<number>();
  #isRunning = false;
  /**
   * The cell whose getter or setter ran last. `end` reads each cell and then checks this field, to
   * learn whether the cell's getter is still installed.
   */
  #lastTouched = -1;

  constructor(onTouch: (cell: number) => void) {
    this.#onTouch = onTouch;
  }

  /**
   * Starts watching. Call it just before the process runs, once its copy has loaded the shared
   * values.
   */
  begin(copy: RegionCopy): void {
    for (const cell of copy.region.values.keys()) if (!this.#armed.has(cell)) this.#arm(copy, cell);
    this.#isRunning = true;
  }

  /**
   * Stops watching. A cell that is not armed is reported as touched, since an access to it would
   * have gone unseen. Such a cell is in a typed array or a sealed object, or the program has
   * replaced it.
   */
  end(copy: RegionCopy): void {
    this.#isRunning = false;
    copy.refreshContainers();
    for (const cell of copy.region.values.keys()) {
      this.#lastTouched = -1;
      copy.read(cell);
      if (this.#lastTouched === cell) continue;
      this.#armed.delete(cell);
      this.#onTouch(cell);
    }
  }

  #arm(copy: RegionCopy, cell: number): void {
    let value = copy.read(cell);
    const isArmed = copy.redefine(cell, {
      get: () => {
        this.#touch(cell);
        return value;
      },
      set: (written) => {
        this.#touch(cell);
        value = written;
      },
    });
    if (isArmed) this.#armed.add(cell);
  }

  #touch(cell: number): void {
    this.#lastTouched = cell;
    if (this.#isRunning) this.#onTouch(cell);
  }
}
