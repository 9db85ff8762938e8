/**
 * Runs the jobs of one kind, for one session after another. Browsers share memory between threads
 * only under headers that a static host does not send, so the timesheet is reported in messages.
 */
import { newSharedMemory, startGuest, type Guest, type Reporter } from "#sandbox/guest";
import { Timesheet, type Kind, type KindSystem, type Run, type SearchProgress } from "#umix";
import type { FromGuest, ToGuest } from "./messages.ts";

/** Reading the clock is slow, so it is read only after this much has been allowed: some 2,500 steps. */
const NANOSECONDS_BETWEEN_LOOKS = 5_000_000;
const REPORT_MILLISECONDS = 30;

/**
 * A browser cannot limit a worker's memory, and may end the whole page when that runs out. Steps limit
 * what small things can take. So the large tables that one kernel or process makes are added up.
 */
const LARGE_TABLE_ELEMENTS = 10_000;
const MOST_ELEMENTS = 64_000_000;

class ReportingTimesheet extends Timesheet implements Reporter {
  #unreported = 0;
  #nextLook = NANOSECONDS_BETWEEN_LOOKS;
  #reportedAt = 0;
  #hasLeftStudentsCode = false;
  #search: SearchProgress | null = null;
  readonly #largeTables = new WeakSet<object>();
  readonly #elementsOf = new WeakMap<object, number>();

  override setStudents(isStudents: boolean): boolean {
    if (!isStudents) this.#hasLeftStudentsCode = true;
    return super.setStudents(isStudents);
  }

  override noteTable(owner: object, table: object, elements: number): void {
    if (elements < LARGE_TABLE_ELEMENTS || this.#largeTables.has(table)) return;
    this.#largeTables.add(table);
    const total = (this.#elementsOf.get(owner) ?? 0) + elements;
    this.#elementsOf.set(owner, total);
    if (total <= MOST_ELEMENTS) return;
    postMessage("memory-limit" satisfies FromGuest);
    // This only keeps the run from taking more while its worker is being ended.
    throw new RangeError("Memory limit reached");
  }

  override allow(nanoseconds: number): void {
    this.#unreported += nanoseconds;
    if (this.#unreported >= this.#nextLook) this.#reportIfDue();
  }

  noteSearch(progress: SearchProgress): void {
    this.#search = progress;
    this.#hasLeftStudentsCode = true;
    this.#reportIfDue();
  }

  report(run: Run | null): void {
    const nanoseconds = this.#unreported;
    const hasLeftStudentsCode = this.#hasLeftStudentsCode;
    const search = this.#search;
    postMessage({ nanoseconds, hasLeftStudentsCode, search, run } satisfies FromGuest);
    this.#unreported = 0;
    this.#nextLook = NANOSECONDS_BETWEEN_LOOKS;
    this.#hasLeftStudentsCode = false;
    this.#search = null;
    this.#reportedAt = performance.now();
  }

  #reportIfDue(): void {
    this.#nextLook = this.#unreported + NANOSECONDS_BETWEEN_LOOKS;
    if (performance.now() - this.#reportedAt >= REPORT_MILLISECONDS) this.report(null);
  }
}

/** The build calls this with every kind and its system. */
export function serveGuest(systems: ReadonlyMap<Kind, KindSystem>): void {
  const timesheet = new ReportingTimesheet();
  const unshared = newSharedMemory((bytes) => new ArrayBuffer(bytes));
  let guest: Guest | undefined;

  function start(name: string): Guest {
    const found = [...systems].find(([kind]) => kind.name === name);
    if (found === undefined) throw new Error(`The kind ${name} has no system`);
    return startGuest(...found, timesheet);
  }

  addEventListener("message", ({ data }: MessageEvent<ToGuest>) => {
    guest ??= start(data.kind);
    // Each run is reported as it ends, so that the watchdog knows which one it has to stop.
    for (const job of data.jobs) for (const run of guest([job], unshared)) timesheet.report(run);
  });
}
