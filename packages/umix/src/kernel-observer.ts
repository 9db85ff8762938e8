import { NO_CODE, type MeasuredCode, type RunningCode } from "./machine.ts";
import type { KernelEvent, Remark, RunOptions, Usage } from "./run.ts";
import { describeValue, isInt32 } from "./values.ts";

/** The size of the static variables is first measured after this many calls of the kernel. */
const FIRST_SAMPLE = 64;
/** The call count of each later measurement is multiplied by this: 64, 256, 1,024 and so on. */
const SAMPLE_GROWTH_FACTOR = 4;

type Cost = Usage["costs"][string];

type Details = Partial<Pick<KernelEvent, "position" | "locals" | "statics">>;

/**
 * Collects the events and the measurements of a kernel during one run. It never changes what the
 * run does.
 */
export class KernelObserver<Unit extends string> {
  readonly events: KernelEvent[] = [];
  /** Whether more events are to be kept. Callers test this first, since most runs keep none. */
  wantsEvents: boolean;
  /** The code whose memory, steps and library calls are reported in the run's usage. */
  measured: MeasuredCode = NO_CODE;
  readonly #costs: Usage["costs"] = {};
  #lastUnit = "";
  #lastCost: Cost = { count: 0, steps: 0 };
  readonly #remarks: Remark[] = [];
  readonly #options: RunOptions;
  readonly #samples: Usage["staticSamples"] = [];
  #nextSample = FIRST_SAMPLE;
  #calls = 0;
  #steps = 0;
  #loadSteps = 0;
  #snapshotsTaken = 0;
  #nextSnapshotAtCall: number;
  #lastSnapshot: ArrayLike<unknown> | null = null;
  #stateChanged = false;

  constructor(options: RunOptions) {
    this.#options = options;
    this.#nextSnapshotAtCall = options.compareStateAfter?.[0] ?? -1;
    this.wantsEvents = (options.kernelEvents ?? 0) > 0;
  }

  /**
   * Keeps a kernel event if the run's options ask for it. `details` is slow, and is called only in
   * that case. `at` is the event's time, in the assignment's unit (see `KernelEvent.at`).
   */
  recordEvent(
    kind: string,
    at: number,
    pid: number,
    value: unknown,
    details?: () => Details,
  ): void {
    if (!this.wantsEvents || at < (this.#options.kernelEventsFrom ?? 0)) return;
    const shown = isInt32(value) || typeof value === "string" ? value : describeValue(value);
    this.events.push({
      kind,
      at,
      pid,
      value: shown,
      position: null,
      locals: [],
      statics: [],
      ...details?.(),
    });
    this.wantsEvents = this.events.length < (this.#options.kernelEvents ?? 0);
  }

  /**
   * Keeps a remark, which is a note of something suspicious that the code did, unless one with the
   * same name is kept already. Returns whether it was kept.
   */
  remark(remark: Omit<Remark, "position">, code: RunningCode): boolean {
    if (this.#remarks.some(({ name }) => name === remark.name)) return false;
    this.#remarks.push({ ...remark, position: code.position() });
    return true;
  }

  /** Records the steps that the kernel's module-level code took when it was loaded. */
  recordLoadSteps(steps: number): void {
    this.#loadSteps = steps;
    this.sampleStatics();
  }

  /**
   * Counts one unit of work, such as a tick. Efficiency is graded in steps per unit, and a unit may
   * involve any number of kernel calls.
   */
  countUnit(unit: Unit): void {
    this.#costOf(unit).count++;
  }

  /** Counts one call of an entry point, and charges its steps to `unit`. */
  countCall(unit: Unit, steps: number): void {
    this.#costOf(unit).steps += steps;
    this.#steps += steps;
    if (++this.#calls === this.#nextSample) {
      this.#nextSample *= SAMPLE_GROWTH_FACTOR;
      this.sampleStatics();
    }
    if (this.#calls === this.#nextSnapshotAtCall) this.#compareState();
  }

  /**
   * Returns the unit's totals. The last unit is cached, because most calls repeat it and a look-up
   * by name is slow.
   */
  #costOf(unit: Unit): Cost {
    if (unit === this.#lastUnit) return this.#lastCost;
    this.#lastUnit = unit;
    this.#lastCost = this.#costs[unit] ??= { count: 0, steps: 0 };
    return this.#lastCost;
  }

  /**
   * Takes a snapshot of the kernel's state. The first snapshot is compared with the second, the
   * third with the fourth, and so on.
   */
  #compareState(): void {
    const snapshot = this.measured.snapshot();
    const endsPair = ++this.#snapshotsTaken % 2 === 0;
    if (endsPair && !areSnapshotsEqual(this.#lastSnapshot, snapshot)) this.#stateChanged = true;
    this.#lastSnapshot = snapshot;
    this.#nextSnapshotAtCall = this.#options.compareStateAfter?.[this.#snapshotsTaken] ?? -1;
  }

  sampleStatics(): void {
    if (this.#options.measureStatics !== true) return;
    this.#samples.push({ calls: this.#calls, sizes: this.measured.staticSizes() });
  }

  usage(): Usage {
    return {
      calls: this.#calls,
      costs: this.#costs,
      remarks: this.#remarks,
      steps: this.#steps,
      loadSteps: this.#loadSteps,
      stateChanged: this.#stateChanged,
      busiestPosition: this.measured.busiestPosition(),
      libraryCalls: this.measured.libraryCalls(),
      staticSamples: this.#samples,
    };
  }
}

function areSnapshotsEqual(a: ArrayLike<unknown> | null, b: ArrayLike<unknown> | null): boolean {
  if (a === null || b === null || a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}
