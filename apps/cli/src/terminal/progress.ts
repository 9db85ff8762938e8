import { escapeLine } from "./escape.ts";
import { isTerminal } from "./style.ts";

const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** A progress bar on standard error. It is drawn only if standard error is a terminal. */
export class ProgressBar {
  readonly #label: string;
  #shown = "";

  constructor(label: string) {
    this.#label = escapeLine(label);
  }

  update(done: number, total: number): void {
    if (!isTerminal(process.stderr)) return;
    const filled = total === 0 ? BAR_WIDTH : Math.floor(Math.min(done / total, 1) * BAR_WIDTH);
    const bar = "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled);
    const width = (process.stderr.columns || 80) - 1;
    const line = `${this.#label} ${bar} ${done}/${total}`.slice(0, width);
    if (line !== this.#shown) process.stderr.write(ERASE_LINE + line);
    this.#shown = line;
  }

  /**
   * Erases the bar. Call it before printing anything else, and at the end. The next `update` draws
   * the bar again.
   */
  clear(): void {
    if (this.#shown !== "") process.stderr.write(ERASE_LINE);
    this.#shown = "";
  }
}
