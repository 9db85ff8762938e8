/**
 * The guest, which is the worker that runs Umix and the student's code. It runs one batch of jobs
 * after another, all for one kind of assignment. Each step that the student's code takes earns it
 * some CPU time, and the CPU watchdog has to be told the total, called the allowance. On a server the
 * allowance is in shared memory. Here it is sent in messages, because browsers share memory only
 * under HTTP headers that a static host does not send.
 */
import { newSharedMemory, startGuest, type Guest, type Reporter } from "#sandbox/guest";
import {
  WatchdogAllowance,
  type Kind,
  type KindSystem,
  type Run,
  type SearchProgress,
} from "#umix";
import type { FromGuest, ToGuest } from "./messages.ts";
import { onPort } from "./worker-port.ts";

/**
 * Reading the clock is slow, so it is read only each time the allowance has grown by this
 * much, which is about 2,500 steps.
 */
const NANOSECONDS_BETWEEN_CLOCK_READS = 5_000_000;
const REPORT_INTERVAL_MILLISECONDS = 30;

/**
 * A browser cannot limit a worker's memory, and may kill the whole page when memory runs out. The
 * step limit already bounds small allocations. So the guest adds up the elements of each kernel's
 * or process's large arrays, and ends the run when one total exceeds MAX_ARRAY_ELEMENTS.
 */
const LARGE_ARRAY_ELEMENTS = 10_000;
const MAX_ARRAY_ELEMENTS = 64_000_000;

class ReportingAllowance extends WatchdogAllowance implements Reporter {
  readonly #port: MessagePort;
  #unreportedNanoseconds = 0;
  /** The clock is next read when `#unreportedNanoseconds` reaches this value. */
  #readClockAtNanoseconds = NANOSECONDS_BETWEEN_CLOCK_READS;
  #reportedAt = 0;
  /** Whether any of Umix's own code has run since the last report. */
  #ranUmixCode = false;
  #search: SearchProgress | null = null;
  readonly #largeArrays = new WeakSet<object>();
  readonly #elementsOf = new WeakMap<object, number>();

  constructor(port: MessagePort) {
    super();
    this.#port = port;
  }

  override setInStudentCode(isInStudentCode: boolean): boolean {
    if (!isInStudentCode) this.#ranUmixCode = true;
    return super.setInStudentCode(isInStudentCode);
  }

  override countArray(owner: object, array: object, elements: number): void {
    if (elements < LARGE_ARRAY_ELEMENTS || this.#largeArrays.has(array)) return;
    this.#largeArrays.add(array);
    const total = (this.#elementsOf.get(owner) ?? 0) + elements;
    this.#elementsOf.set(owner, total);
    if (total <= MAX_ARRAY_ELEMENTS) return;
    this.#port.postMessage("memory-limit" satisfies FromGuest);
    // The message above decides the result. The throw only prevents more allocation until this
    // worker is terminated.
    throw new RangeError("Memory limit reached");
  }

  override allow(nanoseconds: number): void {
    this.#unreportedNanoseconds += nanoseconds;
    if (this.#unreportedNanoseconds >= this.#readClockAtNanoseconds) this.#reportIfDue();
  }

  /** Reports the progress of the model checker, which searches all schedules of the processes. */
  reportSearchProgress(progress: SearchProgress): void {
    this.#search = progress;
    this.#ranUmixCode = true;
    this.#reportIfDue();
  }

  report(run: Run | null): void {
    const nanoseconds = this.#unreportedNanoseconds;
    const ranUmixCode = this.#ranUmixCode;
    const search = this.#search;
    this.#port.postMessage({
      allowedNanoseconds: nanoseconds,
      ranUmixCode,
      search,
      run,
    } satisfies FromGuest);
    this.#unreportedNanoseconds = 0;
    this.#readClockAtNanoseconds = NANOSECONDS_BETWEEN_CLOCK_READS;
    this.#ranUmixCode = false;
    this.#search = null;
    this.#reportedAt = performance.now();
  }

  #reportIfDue(): void {
    this.#readClockAtNanoseconds = this.#unreportedNanoseconds + NANOSECONDS_BETWEEN_CLOCK_READS;
    if (performance.now() - this.#reportedAt >= REPORT_INTERVAL_MILLISECONDS) this.report(null);
  }
}

function serve(systems: ReadonlyMap<Kind, KindSystem>, port: MessagePort): void {
  const allowance = new ReportingAllowance(port);
  const unshared = newSharedMemory((bytes) => new ArrayBuffer(bytes));
  let guest: Guest | undefined;

  function start(name: string): Guest {
    const found = [...systems].find(([kind]) => kind.name === name);
    if (found === undefined) throw new Error(`The kind ${name} has no system`);
    return startGuest(...found, allowance);
  }

  port.onmessage = ({ data }: MessageEvent<ToGuest>) => {
    guest ??= start(data.kind);
    // Each run is reported as it ends, so that the watchdog knows which one it has to stop.
    for (const job of data.jobs) for (const run of guest([job], unshared)) allowance.report(run);
  };
}

/**
 * The build's entry point calls this with each kind of assignment and the code that simulates it.
 */
export function serveGuest(systems: ReadonlyMap<Kind, KindSystem>): void {
  onPort((port) => serve(systems, port));
}
