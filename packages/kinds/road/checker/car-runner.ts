/**
 * Runs the student's code, so that automaton.ts can learn how a car behaves. One car runs alone,
 * and the caller supplies the results of its calls and the values of the shared cells. No rule of
 * the road is checked here. A car is a process, which pauses at each system call and each access to
 * shared memory. A transition is its execution from one pause to the next. A cell is one value in
 * shared memory.
 */
import { SUSPENDED, System } from "#umix";
import type { RunInputs, Calls, Process, ProgramImage, SharedCells } from "#umix";
import { MAXSEMS } from "../../semaphores/kind.ts";
import { toIntegerArgument } from "../../semaphores/system/world.ts";
import { callDriveRoad } from "../system/drive.ts";
import type { CarIdentity } from "../system/traffic.ts";
import { SearchCutOffError } from "./budget.ts";

/** A system call at which a car is paused. The return from driveRoad counts as Exit. */
export interface SystemCall {
  call: "Seminit" | "Wait" | "Signal" | "Delay" | "EnterRoad" | "ProceedRoad" | "Exit";
  argument: number;
}

/** A cell of the shared region, and its value. */
export interface CellContent {
  cell: number;
  value: unknown;
}

/** What is needed to replay one transition. */
export interface PastTransition {
  /**
   * The result of the system call that returned at the start of the transition, if that call has a
   * result.
   */
  result: number | undefined;
  /** The cells that the transition touched, with their values beforehand. */
  cellsBefore: CellContent[];
  /** The cells that the transition changed, with their values afterwards. */
  cellsAfter: CellContent[];
}

/** What a car did in one transition. */
export interface Observation {
  /**
   * The system call at which the car paused, or null if it paused before an access to the shared
   * region.
   */
  pendingCall: SystemCall | null;
  /** The cells that the car read or wrote. */
  accessedCells: Set<number>;
  steps: number;
  hasStrayIndex: boolean;
  /** Whether the system halted. If it did, this runner cannot be used again. */
  hasHalted: boolean;
}

const EXIT: SystemCall = { call: "Exit", argument: 0 };

/**
 * A semaphore's initial value is capped at this, so that it fits in a 32-bit word. No run makes
 * enough Waits to notice the cap.
 */
const MAX_SEMAPHORE_VALUE = 2 ** 30;

const clampedInitialValue = (value: unknown): number =>
  Math.max(-MAX_SEMAPHORE_VALUE, Math.min(toIntegerArgument(value), MAX_SEMAPHORE_VALUE));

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
  #remainingTransitions: PastTransition[] = [];
  /** During a replay, the values in the car's own copy of the shared region. */
  #replayCells: unknown[] = [];
  #pendingCall: SystemCall | null = null;
  #accessedCells = new Set<number>();

  /**
   * Runs InitRoad. If InitRoad does not return, this throws a SearchCutOffError, which abandons the
   * search.
   */
  constructor(inputs: RunInputs, image: ProgramImage) {
    const { solution, program, allowBuiltin, limits, linesRun } = inputs;
    const progress = { at: 0, workload: "", state: {} };
    this.#system = new StrayIndexDetector(
      { solution, program, allowBuiltin, limits, linesRun },
      () => progress,
    );
    this.#system.side = "program";
    this.#system.printfIsDebugOutput = { program: true };
    this.#parent = image({
      machine: this.#system,
      calls: this.#calls(),
      onSharedAccess: () => !this.#isSettingUp && this.#pauseAt(null) === SUSPENDED,
      wantsStateKeys: true,
    });
    this.#running = this.#parent;
    this.#system.pid = 1;
    this.#system.meter.openBootBudget("InitRoad");
    const hasInitReturned = this.#runCatchingHalt(() => {
      this.#parent.call("InitRoad", []);
      // In TypeScript, the cells of the shared region are determined when the process is first
      // copied.
      this.#parent.copy().dispose();
    });
    if (!hasInitReturned) throw new SearchCutOffError("model");
    this.setUpSteps = this.#system.meter.closeBudget();
    this.cells = this.#parent.sharedCells() ?? [];
    this.#isSettingUp = false;
  }

  /**
   * Returns a new process for the car, after replaying the transitions of `history` in it. If the
   * history is empty, the process has not yet called driveRoad.
   */
  replay(carIdentity: CarIdentity, history: readonly PastTransition[]): Process {
    this.#system.pid = carIdentity.pid;
    this.#system.meter.openBootBudget("a replay");
    this.#remainingTransitions = history.toReversed();
    this.#replayCells = Array.from(this.cells);
    const isDone = this.#runCatchingHalt(() => {
      this.#running = this.#parent.copy();
      for (
        let transition = this.#remainingTransitions.pop();
        transition !== undefined;
        transition = this.#remainingTransitions.pop()
      ) {
        for (const { cell, value } of transition.cellsBefore) this.cells[cell] = value;
        this.#updateReplayCells(transition);
        if (transition === history[0]) callDriveRoad(this.#running, carIdentity);
        else this.#running.resume(transition.result);
      }
    });
    this.#system.meter.closeBudget();
    if (!isDone) throw new SearchCutOffError("model");
    this.#running.watchShared((cell) => this.#accessedCells.add(cell));
    return this.#running;
  }

  /**
   * Runs a car for one transition. The function `startOrResume` starts or resumes the car. The
   * caller must have set the shared cells.
   */
  observe(process: Process, pid: number, startOrResume: () => unknown): Observation {
    const system = this.#system;
    system.pid = pid;
    system.hasStrayIndex = false;
    this.#running = process;
    this.#accessedCells = new Set();
    system.meter.openCallBudget();
    const hasFinishedTransition = this.#runCatchingHalt(() => {
      if (startOrResume() !== SUSPENDED) this.#pendingCall = EXIT;
      if (process.sharedCells() !== this.#parent.sharedCells()) this.#haltAsUnsupported();
    });
    return {
      pendingCall: this.#pendingCall,
      accessedCells: this.#accessedCells,
      steps: system.meter.closeBudget(),
      hasStrayIndex: system.hasStrayIndex,
      hasHalted: !hasFinishedTransition,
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
    const pause = (call: SystemCall["call"], argument: number): unknown =>
      this.#isSettingUp
        ? this.#serveInitRoad({ call, argument })
        : this.#pauseAt({ call, argument });
    return {
      Getpid: () => this.#system.pid,
      PrintRoad: () => undefined,
      Fork: () => this.#haltAsUnsupported(),
      Exit: () => pause("Exit", 0),
      Seminit: (value) => pause("Seminit", clampedInitialValue(value)),
      Wait: (id) => pause("Wait", toIntegerArgument(id)),
      Signal: (id) => pause("Signal", toIntegerArgument(id)),
      Delay: (seconds) => pause("Delay", toIntegerArgument(seconds)),
      EnterRoad: (from) => pause("EnterRoad", typeof from === "number" ? from : -1),
      ProceedRoad: () => pause("ProceedRoad", 0),
    };
  }

  /**
   * Suspends the car. During a replay the car is not suspended if the shared cells already have the
   * values that its next transition needs, because suspending is slow.
   */
  #pauseAt(pendingCall: SystemCall | null): unknown {
    if (!this.#running.canSuspend() && pendingCall?.call !== "Exit") this.#haltAsUnsupported();
    const next = this.#remainingTransitions.at(-1);
    if (next?.cellsBefore.every(({ cell, value }) => Object.is(this.#replayCells[cell], value))) {
      this.#remainingTransitions.pop();
      this.#updateReplayCells(next);
      return next.result;
    }
    this.#pendingCall = pendingCall;
    return SUSPENDED;
  }

  #updateReplayCells({ cellsBefore, cellsAfter }: PastTransition): void {
    for (const { cell, value } of cellsBefore) this.#replayCells[cell] = value;
    for (const { cell, value } of cellsAfter) this.#replayCells[cell] = value;
  }

  /**
   * Serves a system call that InitRoad makes. No other process exists yet, so a call that would
   * block halts the runner.
   */
  #serveInitRoad({ call, argument }: SystemCall): number {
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
