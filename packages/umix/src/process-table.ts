export const MAXPROCS = 10;

/** Who is alive. It is generic so that test generators can follow Umix's pids without running it. */
export class ProcessTable<Entry> {
  readonly #entries = new Array<Entry | undefined>(MAXPROCS + 1).fill(undefined);
  readonly #oldestFirst: number[] = [];
  #lastGiven = 0;

  static isInRange(pid: unknown): pid is number {
    return typeof pid === "number" && (pid | 0) === pid && pid >= 1 && pid <= MAXPROCS;
  }

  get livePids(): readonly number[] {
    return this.#oldestFirst;
  }

  get(pid: unknown): Entry | undefined {
    return ProcessTable.isInRange(pid) ? this.#entries[pid] : undefined;
  }

  /** Takes the next free pid after the last one given out, wrapping round. -1 if there is none. */
  add(create: (pid: number) => Entry): number {
    if (this.#oldestFirst.length === MAXPROCS) return -1;
    let pid = this.#lastGiven;
    do pid = (pid % MAXPROCS) + 1;
    while (this.#entries[pid] !== undefined);
    this.#entries[pid] = create(pid);
    this.#oldestFirst.push(pid);
    this.#lastGiven = pid;
    return pid;
  }

  /** `pid` must be live. */
  remove(pid: number): void {
    this.#entries[pid] = undefined;
    this.#oldestFirst.splice(this.#oldestFirst.indexOf(pid), 1);
  }

  /** By creation, not by pid. */
  oldest(): number | undefined {
    return this.#oldestFirst[0];
  }
}
