import { removeFrom } from "./remove-from.ts";

export const MAXPROCS = 10;

/**
 * The table of live processes, which also allocates their pids. The type of an entry is a
 * parameter, so that a test generator can use the table to predict pids without running Umix.
 */
export class ProcessTable<Entry> {
  readonly #entries = new Array<Entry | undefined>(MAXPROCS + 1).fill(undefined);
  readonly #oldestFirst: number[] = [];
  #lastAllocated = 0;

  static isInRange(pid: unknown): pid is number {
    return typeof pid === "number" && (pid | 0) === pid && pid >= 1 && pid <= MAXPROCS;
  }

  get livePids(): readonly number[] {
    return this.#oldestFirst;
  }

  get(pid: unknown): Entry | undefined {
    return ProcessTable.isInRange(pid) ? this.#entries[pid] : undefined;
  }

  /**
   * Adds a process under the next free pid after the last one allocated, wrapping round. Returns
   * that pid, or -1 if the table is full.
   */
  add(create: (pid: number) => Entry): number {
    if (this.#oldestFirst.length === MAXPROCS) return -1;
    let pid = this.#lastAllocated;
    do pid = (pid % MAXPROCS) + 1;
    while (this.#entries[pid] !== undefined);
    this.#entries[pid] = create(pid);
    this.#oldestFirst.push(pid);
    this.#lastAllocated = pid;
    return pid;
  }

  /** Frees `pid`, which must be live. */
  remove(pid: number): void {
    this.#entries[pid] = undefined;
    removeFrom(this.#oldestFirst, pid);
  }

  /** Returns the pid of the live process that was created first. */
  oldest(): number | undefined {
    return this.#oldestFirst[0];
  }
}
