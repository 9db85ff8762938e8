/**
 * Tells which cells of the shared region a process touches. The compiler's hooks miss what built-ins,
 * patterns and spreads do, so each cell of the watched copy becomes an accessor.
 */
import type { RegionCopy } from "./region.ts";

export class RegionWatch {
  readonly #onTouch: (cell: number) => void;
  /** The cells that are known to be accessors. */
  readonly #armed = new Set<number>();
  #isRunning = false;
  #lastTouched = -1;

  constructor(onTouch: (cell: number) => void) {
    this.#onTouch = onTouch;
  }

  /** The process is about to run, and has the common values. */
  begin(copy: RegionCopy): void {
    for (const cell of copy.region.values.keys()) if (!this.#armed.has(cell)) this.#arm(copy, cell);
    this.#isRunning = true;
  }

  /**
   * A cell that is no accessor now counts as touched. It lies in a typed array or a sealed object,
   * or the program has replaced it.
   */
  end(copy: RegionCopy): void {
    this.#isRunning = false;
    copy.findHolders();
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
