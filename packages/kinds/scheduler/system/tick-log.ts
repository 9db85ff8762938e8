import { RECENT_TICKS, type Scene } from "../scene.ts";

/**
 * Remembers which pid ran in each of the latest ticks, so that a recording's viewer can draw them.
 */
export class TickLog {
  #count = 0;
  readonly #ring = new Int8Array(RECENT_TICKS);

  add(pid: number): void {
    this.#ring[this.#count % RECENT_TICKS] = pid;
    this.#count++;
  }

  /**
   * Returns the tick count and the latest pids, oldest first, for the snapshot that the viewer
   * draws.
   */
  scene(): Pick<Scene, "ticks" | "recentTicks"> {
    const next = this.#count % RECENT_TICKS;
    const older = this.#count < RECENT_TICKS ? [] : this.#ring.subarray(next);
    return { ticks: this.#count, recentTicks: [...older, ...this.#ring.subarray(0, next)] };
  }
}
