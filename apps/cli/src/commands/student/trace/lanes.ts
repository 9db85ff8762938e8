/**
 * Draws the left margin of a trace, which has a vertical lane for each process. The running
 * process's lane is solid, and the others are dotted.
 */
import type { Entry } from "#protocol";
import { style } from "../../../terminal/style.ts";

const LANE_WIDTH = 3;
const COLOURS = ["cyan", "green", "blue", "yellow"] as const;

/**
 * The symbols in a lane. A call that saves a context returns twice: once when the context is saved
 * (`firstReturn`), and again when it is restored (`secondReturn`).
 */
export const MARKS = { firstReturn: "◇", secondReturn: "◆", running: "│", waiting: "┆" } as const;

/** Returns the id of the process or thread that the entry's event creates, or null. */
export function childOf({ event }: Entry): number | null {
  const createsChild = event?.kind === "fork" || event?.kind === "create";
  return createsChild && typeof event.value === "number" && event.value >= 0 ? event.value : null;
}

export class Lanes {
  readonly #pids: readonly number[];
  readonly #live = new Set<number>();
  #running = 0;

  constructor(pids: readonly number[]) {
    this.#pids = pids;
  }

  heading(): string {
    return this.#pids.map((pid) => this.#paint(pid, String(pid).padEnd(LANE_WIDTH))).join("");
  }

  /**
   * Draws one row, and must be called for the entries in order. If `next` is another process, an
   * arrow leads to its lane.
   */
  draw(entry: Entry, next: number): string {
    const { pid, event } = entry;
    const child = childOf(entry);
    if (event?.kind === "exit") this.#live.delete(pid);
    else if (event?.kind === "start" || entry.at === 0) this.#live.add(pid);
    if (child !== null) this.#live.add(child);
    if (next !== pid) this.#live.add(next);

    this.#running = pid;
    const cells = this.#plainCells();
    if (child !== null) this.#connect(cells, pid, child, child > pid ? "├──○" : "┤──○");
    else if (next !== pid) this.#connect(cells, pid, next, next > pid ? "╰─►╮" : "╯─◄╭");
    if (event?.kind === "save") this.#put(cells, pid, style.magenta(MARKS.firstReturn));
    if (event?.kind === "second-return")
      this.#put(cells, pid, style.bold(style.magenta(MARKS.secondReturn)));
    if (event?.kind === "exit") this.#put(cells, pid, this.#paint(pid, "×"));
    return cells.join("");
  }

  /** Draws a row in which nothing happens to any lane. */
  drawPlainRow(): string {
    return this.#plainCells().join("");
  }

  #plainCells(): string[] {
    const cells = new Array<string>(this.#pids.length * LANE_WIDTH).fill(" ");
    for (const live of this.#live) this.#put(cells, live, style.dim(MARKS.waiting));
    this.#put(cells, this.#running, this.#paint(this.#running, MARKS.running));
    return cells;
  }

  #paint(pid: number, text: string): string {
    return style[COLOURS[this.#pids.indexOf(pid) % COLOURS.length] ?? "dim"](text);
  }

  /**
   * Writes `mark` in the lane of `pid`. Does nothing if `pid` has no lane, as while the kernel
   * loads.
   */
  #put(cells: string[], pid: number, mark: string): void {
    if (this.#pids.includes(pid)) cells[this.#pids.indexOf(pid) * LANE_WIDTH] = mark;
  }

  /**
   * Draws a horizontal line between two lanes. `shapes` has four characters: the line's start, its
   * middle, the cell before its end, and its end.
   */
  #connect(cells: string[], from: number, to: number, shapes: string): void {
    if (!this.#pids.includes(from) || !this.#pids.includes(to)) return;
    const [start = "", middle = "", beforeEnd = "", end = ""] = shapes;
    const fromColumn = this.#pids.indexOf(from) * LANE_WIDTH;
    const toColumn = this.#pids.indexOf(to) * LANE_WIDTH;
    const step = toColumn > fromColumn ? 1 : -1;
    for (let at = fromColumn; at !== toColumn; at += step) cells[at] = this.#paint(from, middle);
    cells[fromColumn] = this.#paint(from, start);
    cells[toColumn - step] = this.#paint(from, beforeEnd);
    cells[toColumn] = this.#paint(to, end);
  }
}
