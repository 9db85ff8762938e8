/**
 * The guest, which is the worker that runs Umix and the student's code. It serves one kind of
 * assignment, for one session after another. A timesheet tells the CPU watchdog how much time the
 * code is allowed for the steps that it has taken. On a server the timesheet is in shared memory.
 * Here it is sent in messages, because browsers share memory only under HTTP headers that a static
 * host does not send.
 */
import { newSharedMemory, startGuest, type Guest, type Reporter } from "#sandbox/guest";
import { Timesheet, type Kind, type KindSystem, type Run, type SearchProgress } from "#umix";
import type { FromGuest, ToGuest } from "./messages.ts";
import { onPort } from "./worker-port.ts";

/**
 * Reading the clock is slow, so it is read only each time the timesheet has been credited this
 * much, which is about 2,500 steps.
 */
const NANOSECONDS_BETWEEN_CLOCK_READS = 5_000_000;
const REPORT_MILLISECONDS = 30;

/**
 * A browser cannot limit a worker's memory, and may kill the whole page when memory runs out. The
 * step limit already bounds small allocations. So the guest adds up the elements of each kernel's
 * or process's large arrays, and stops it at MOST_ELEMENTS.
 */
const LARGE_TABLE_ELEMENTS = 10_000;
const MOST_ELEMENTS = 64_000_000;

class ReportingTimesheet extends Timesheet implements Reporter {
  readonly #port: MessagePort;
  #unreported = 0;
  #nextClockRead = NANOSECONDS_BETWEEN_CLOCK_READS;
  #reportedAt = 0;
  #hasLeftStudentsCode = false;
  #search: SearchProgress | null = null;
  readonly #largeTables = new WeakSet<object>();
  readonly #elementsOf = new WeakMap<object, number>();

  constructor(port: MessagePort) {
    super();
    this.#port = port;
  }

  override setInStudentCode(isInStudentCode: boolean): boolean {
    if (!isInStudentCode) this.#hasLeftStudentsCode = true;
    return super.setInStudentCode(isInStudentCode);
  }

  override countArray(owner: object, table: object, elements: number): void {
    if (elements < LARGE_TABLE_ELEMENTS || this.#largeTables.has(table)) return;
    this.#largeTables.add(table);
    const total = (this.#elementsOf.get(owner) ?? 0) + elements;
    this.#elementsOf.set(owner, total);
    if (total <= MOST_ELEMENTS) return;
    this.#port.postMessage("memory-limit" satisfies FromGuest);
    // The message above decides the result. The throw only prevents more allocation until this
    // worker is terminated.
    throw new RangeError("Memory limit reached");
  }

  override allow(nanoseconds: number): void {
    this.#unreported += nanoseconds;
    if (this.#unreported >= this.#nextClockRead) this.#reportIfDue();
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
    this.#port.postMessage({ nanoseconds, hasLeftStudentsCode, search, run } satisfies FromGuest);
    this.#unreported = 0;
    this.#nextClockRead = NANOSECONDS_BETWEEN_CLOCK_READS;
    this.#hasLeftStudentsCode = false;
    this.#search = null;
    this.#reportedAt = performance.now();
  }

  #reportIfDue(): void {
    this.#nextClockRead = this.#unreported + NANOSECONDS_BETWEEN_CLOCK_READS;
    if (performance.now() - this.#reportedAt >= REPORT_MILLISECONDS) this.report(null);
  }
}

function serve(systems: ReadonlyMap<Kind, KindSystem>, port: MessagePort): void {
  const timesheet = new ReportingTimesheet(port);
  const unshared = newSharedMemory((bytes) => new ArrayBuffer(bytes));
  let guest: Guest | undefined;

  function start(name: string): Guest {
    const found = [...systems].find(([kind]) => kind.name === name);
    if (found === undefined) throw new Error(`The kind ${name} has no system`);
    return startGuest(...found, timesheet);
  }

  port.onmessage = ({ data }: MessageEvent<ToGuest>) => {
    guest ??= start(data.kind);
    // Each run is reported as it ends, so that the watchdog knows which one it has to stop.
    for (const job of data.jobs) for (const run of guest([job], unshared)) timesheet.report(run);
  };
}

/**
 * The build's entry point calls this with each kind of assignment and the code that simulates it.
 */
export function serveGuest(systems: ReadonlyMap<Kind, KindSystem>): void {
  onPort((port) => serve(systems, port));
}
