/**
 * Runs the student's code, so that automaton.ts can learn how a car behaves. One car runs alone,
 * and the caller supplies the results of its calls and the values of the shared cells. No rule of
 * the road is checked here. A car is a process, which pauses at each system call and each access to
 * shared memory. A transition is its execution from one pause to the next. A cell is one value in
 * shared memory.
 */
import { SUSPENDED, System } from "#umix";
import type { Boot, Calls, Process, ProgramImage, SharedCells } from "#umix";
import { MAXSEMS } from "../../semaphores/kind.ts";
import { wholeNumber } from "../../semaphores/system/world.ts";
import { callDriveRoad } from "../system/drive.ts";
import type { Driver } from "../system/traffic.ts";
import { CutOff } from "./budget.ts";

/** A system call at which a car is paused. The return from driveRoad counts as Exit. */
export interface CarRequest {
  call: "Seminit" | "Wait" | "Signal" | "Delay" | "EnterRoad" | "ProceedRoad" | "Exit";
  argument: number;
}

/** A cell of the shared region, and its value. */
export interface CellContent {
  cell: number;
  value: unknown;
}

/** What is needed to replay one transition. */
export interface PastLeg {
  /**
   * The result of the system call that returned at the start of the transition, if that call has a
   * result.
   */
  result: number | undefined;
  /** The cells that the transition touched, with their values beforehand. */
  found: CellContent[];
  /** The cells that the transition changed, with their values afterwards. */
  changed: CellContent[];
}

/** What a car did in one transition. */
export interface Observation {
  /**
   * The system call at which the car paused, or null if it paused before an access to the shared
   * region.
   */
  request: CarRequest | null;
  /** The cells that the car read or wrote. */
  touched: Set<number>;
  steps: number;
  hasStrayIndex: boolean;
  /** Whether the system halted. If it did, this runner cannot be used again. */
  hasHalted: boolean;
}

const EXIT: CarRequest = { call: "Exit", argument: 0 };

/**
 * A semaphore's initial value is capped at this, so that it fits in a 32-bit word. No run makes
 * enough Waits to notice the cap.
 */
const MAX_SEMAPHORE_VALUE = 2 ** 30;

const clampedInitialValue = (value: unknown): number =>
  Math.max(-MAX_SEMAPHORE_VALUE, Math.min(wholeNumber(value), MAX_SEMAPHORE_VALUE));

/**
 * A System that flags every out-of-bounds array index. The base class reports only the first one in
 * a run.
 */
class StrayIndexDetector extends System {
  hasStrayIndex = false;

  override remark(): void {
    this.hasStrayIndex = true;
  }
}

export class CarRunner {
  /** The values of the semaphores that InitRoad made. */
  readonly semaphores: number[] = [];
  readonly cells: SharedCells;
  readonly setUpSteps: number;
  readonly #system: StrayIndexDetector;
  /** The process that has run InitRoad. Every car is a copy of it. */
  readonly #parent: Process;
  #running: Process;
  #isSettingUp = true;
  /** The transitions that the current replay has not yet begun, in reverse order. */
  #remainingLegs: PastLeg[] = [];
  /** During a replay, the values in the car's own copy of the shared region. */
  #replayCells: unknown[] = [];
  #request: CarRequest | null = null;
  #touched = new Set<number>();

  /**
   * Runs InitRoad, and throws a SearchCutOffError, which abandons the search, if that does not
   * return.
   */
  constructor(boot: Boot, image: ProgramImage) {
    const { solution, program, allowBuiltin, limits, linesRun } = boot;
    const progress = { at: 0, workload: "", state: {} };
    this.#system = new StrayIndexDetector(
      { solution, program, allowBuiltin, limits, linesRun },
      () => progress,
    );
    this.#system.side = "program";
    this.#system.debugOnlySides = { program: true };
    this.#parent = image({
      machine: this.#system,
      calls: this.#calls(),
      onSharedAccess: () => !this.#isSettingUp && this.#stopAt(null) === SUSPENDED,
      wantsStateKeys: true,
    });
    this.#running = this.#parent;
    this.#system.pid = 1;
    this.#system.meter.openStartBudget("InitRoad");
    const hasStarted = this.#runCatchingHalt(() => {
      this.#parent.call("InitRoad", []);
      // In TypeScript, the cells of the shared region are determined when the process is first
      // copied.
      this.#parent.copy().end();
    });
    if (!hasStarted) throw new CutOff("model");
    this.setUpSteps = this.#system.meter.closeBudget();
    this.cells = this.#parent.sharedCells() ?? [];
    this.#isSettingUp = false;
  }

  /**
   * Returns a new process for the car, which has replayed the transitions of `history`. With an
   * empty history, it has not yet called driveRoad.
   */
  replay(driver: Driver, history: readonly PastLeg[]): Process {
    this.#system.pid = driver.pid;
    this.#system.meter.openStartBudget("a replay");
    this.#remainingLegs = history.toReversed();
    this.#replayCells = Array.from(this.cells);
    const isDone = this.#runCatchingHalt(() => {
      this.#running = this.#parent.copy();
      for (
        let input = this.#remainingLegs.pop();
        input !== undefined;
        input = this.#remainingLegs.pop()
      ) {
        for (const { cell, value } of input.found) this.cells[cell] = value;
        this.#updateReplayCells(input);
        if (input === history[0]) callDriveRoad(this.#running, driver);
        else this.#running.resume(input.result);
      }
    });
    this.#system.meter.closeBudget();
    if (!isDone) throw new CutOff("model");
    this.#running.watchShared((cell) => this.#touched.add(cell));
    return this.#running;
  }

  /**
   * Runs a car for one transition. The function `startOrResume` starts or resumes the car. The
   * caller must have set the shared cells.
   */
  observe(process: Process, pid: number, leg: () => unknown): Observation {
    const system = this.#system;
    system.pid = pid;
    system.hasStrayIndex = false;
    this.#running = process;
    this.#touched = new Set();
    system.meter.openCallBudget();
    const hasStopped = this.#runCatchingHalt(() => {
      if (leg() !== SUSPENDED) this.#request = EXIT;
      if (process.sharedCells() !== this.#parent.sharedCells()) this.#haltAsUnsupported();
    });
    return {
      request: this.#request,
      touched: this.#touched,
      steps: system.meter.closeBudget(),
      hasStrayIndex: system.hasStrayIndex,
      hasHalted: !hasStopped,
    };
  }

  /** Does `work`, and returns false if the system halted. */
  #runCatchingHalt(work: () => void): boolean {
    try {
      work();
    } catch (thrown) {
      if (!this.#system.hasHalted()) throw thrown;
    }
    return !this.#system.hasHalted();
  }

  #calls(): Calls {
    const stop = (call: CarRequest["call"], argument: number): unknown =>
      this.#isSettingUp
        ? this.#serveInitRoad({ call, argument })
        : this.#stopAt({ call, argument });
    return {
      Getpid: () => this.#system.pid,
      PrintRoad: () => undefined,
      Fork: () => this.#haltAsUnsupported(),
      Exit: () => stop("Exit", 0),
      Seminit: (value) => stop("Seminit", clampedInitialValue(value)),
      Wait: (id) => stop("Wait", wholeNumber(id)),
      Signal: (id) => stop("Signal", wholeNumber(id)),
      Delay: (seconds) => stop("Delay", wholeNumber(seconds)),
      EnterRoad: (from) => stop("EnterRoad", typeof from === "number" ? from : -1),
      ProceedRoad: () => stop("ProceedRoad", 0),
    };
  }

  /**
   * Suspends the car. During a replay the car is not suspended if the shared cells already have the
   * values that its next transition needs, because suspending is slow.
   */
  #stopAt(request: CarRequest | null): unknown {
    if (!this.#running.canSuspend() && request?.call !== "Exit") this.#haltAsUnsupported();
    const next = this.#remainingLegs.at(-1);
    if (next?.found.every(({ cell, value }) => Object.is(this.#replayCells[cell], value))) {
      this.#remainingLegs.pop();
      this.#updateReplayCells(next);
      return next.result;
    }
    this.#request = request;
    return SUSPENDED;
  }

  #updateReplayCells({ found, changed }: PastLeg): void {
    for (const { cell, value } of found) this.#replayCells[cell] = value;
    for (const { cell, value } of changed) this.#replayCells[cell] = value;
  }

  /**
   * Serves a system call that InitRoad makes. No other process exists yet, so a call that would
   * block halts the runner.
   */
  #serveInitRoad({ call, argument }: CarRequest): number {
    const { semaphores } = this;
    if (call === "Seminit") return semaphores.length < MAXSEMS ? semaphores.push(argument) - 1 : -1;
    if (call !== "Wait" && call !== "Signal") this.#haltAsUnsupported();
    const value = semaphores[argument];
    if (value === undefined) return -1;
    if (call === "Wait" && value <= 0) this.#haltAsUnsupported();
    semaphores[argument] = call === "Wait" ? value - 1 : value + 1;
    return 0;
  }

  /**
   * Halts because the car does something that the model of its behaviour (see automaton.ts) cannot
   * represent. An ordinary run of the student's code then shows whether that breaks a rule.
   */
  #haltAsUnsupported(): never {
    return this.#system.halt("unsupported", "The model cannot follow this car");
  }
}
