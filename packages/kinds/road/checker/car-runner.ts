/**
 * Runs the student's code for the automaton: one car alone, against whatever results and shared
 * values it is told. No other car runs, and no rule of the road is checked here.
 */
import { SUSPENDED, System } from "#umix";
import type { Boot, Calls, Process, ProgramImage, SharedCells } from "#umix";
import { MAXSEMS } from "../../semaphores/kind.ts";
import { wholeNumber } from "../../semaphores/system/world.ts";
import { callDriveRoad } from "../system/drive.ts";
import type { Driver } from "../system/traffic.ts";
import { CutOff } from "./budget.ts";

/** A system call at which a car has stopped. The return from driveRoad counts as Exit. */
export interface Request {
  call: "Seminit" | "Wait" | "Signal" | "Delay" | "EnterRoad" | "ProceedRoad" | "Exit";
  argument: number;
}

/** A cell of the region, and a value in it. */
export interface Content {
  cell: number;
  value: unknown;
}

/** A leg that a car has made before. A leg goes from one stop to the next. */
export interface Input {
  /** What the call at which the car had stopped returned, if anything. */
  result: number | undefined;
  found: Content[];
  changed: Content[];
}

/** What a car did in one leg. */
export interface Observation {
  /** It is null if the car stopped before an access to the region. */
  request: Request | null;
  touched: Set<number>;
  steps: number;
  hasStrayed: boolean;
  /** The system halted, so this runner is of no more use. */
  hasHalted: boolean;
}

const EXIT: Request = { call: "Exit", argument: 0 };

/** The model keeps a semaphore's value in a word. No run is long enough to use up so much. */
const MOST_VALUE = 2 ** 30;

const firstValueOf = (value: unknown): number =>
  Math.max(-MOST_VALUE, Math.min(wholeNumber(value), MOST_VALUE));

/** A System that notes every stray index, and not only a run's first. */
class Bench extends System {
  hasStrayed = false;

  override remark(): void {
    this.hasStrayed = true;
  }
}

export class CarRunner {
  /** The values of the semaphores that InitRoad made. */
  readonly semaphores: number[] = [];
  readonly cells: SharedCells;
  readonly setUpSteps: number;
  readonly #system: Bench;
  /** It has run InitRoad, and every car is a copy of it. */
  readonly #parent: Process;
  #running: Process;
  #isSettingUp = true;
  /** The legs that a replay has yet to begin, the last first. */
  #ahead: Input[] = [];
  /** During a replay, what the car's own copy of the region holds. */
  #expected: unknown[] = [];
  #request: Request | null = null;
  #touched = new Set<number>();

  /** Runs InitRoad, and throws a CutOff if that does not return. */
  constructor(boot: Boot, image: ProgramImage) {
    const { solution, program, allowBuiltin, limits, linesRun } = boot;
    const progress = { at: 0, workload: "", state: {} };
    this.#system = new Bench({ solution, program, allowBuiltin, limits, linesRun }, () => progress);
    this.#system.side = "program";
    this.#system.quietSides = { program: true };
    this.#parent = image({
      machine: this.#system,
      calls: this.#calls(),
      onSharedAccess: () => !this.#isSettingUp && this.#stopAt(null) === SUSPENDED,
      wantsStateKeys: true,
    });
    this.#running = this.#parent;
    this.#system.pid = 1;
    this.#system.meter.openStartBudget("InitRoad");
    const hasStarted = this.#attempt(() => {
      this.#parent.call("InitRoad", []);
      // The first copy fixes the shape of the region.
      this.#parent.copy().end();
    });
    if (!hasStarted) throw new CutOff("model");
    this.setUpSteps = this.#system.meter.closeBudget();
    this.cells = this.#parent.sharedCells() ?? [];
    this.#isSettingUp = false;
  }

  /** Returns a new car that has made the legs of `history`, or that is about to start if it has none. */
  replay(driver: Driver, history: readonly Input[]): Process {
    this.#system.pid = driver.pid;
    this.#system.meter.openStartBudget("a replay");
    this.#ahead = history.toReversed();
    this.#expected = Array.from(this.cells);
    const isDone = this.#attempt(() => {
      this.#running = this.#parent.copy();
      for (let input = this.#ahead.pop(); input !== undefined; input = this.#ahead.pop()) {
        for (const { cell, value } of input.found) this.cells[cell] = value;
        this.#expect(input);
        if (input === history[0]) callDriveRoad(this.#running, driver);
        else this.#running.resume(input.result);
      }
    });
    this.#system.meter.closeBudget();
    if (!isDone) throw new CutOff("model");
    this.#running.watchShared((cell) => this.#touched.add(cell));
    return this.#running;
  }

  /** Runs a car for one leg. `leg` starts or resumes it, and the region has been set for it. */
  observe(process: Process, pid: number, leg: () => unknown): Observation {
    const system = this.#system;
    system.pid = pid;
    system.hasStrayed = false;
    this.#running = process;
    this.#touched = new Set();
    system.meter.openCallBudget();
    const hasStopped = this.#attempt(() => {
      if (leg() !== SUSPENDED) this.#request = EXIT;
      if (process.sharedCells() !== this.#parent.sharedCells()) this.#refuse();
    });
    return {
      request: this.#request,
      touched: this.#touched,
      steps: system.meter.closeBudget(),
      hasStrayed: system.hasStrayed,
      hasHalted: !hasStopped,
    };
  }

  /** Returns false if the system halted. */
  #attempt(work: () => void): boolean {
    try {
      work();
    } catch (thrown) {
      if (!this.#system.hasHalted()) throw thrown;
    }
    return !this.#system.hasHalted();
  }

  #calls(): Calls {
    const stop = (call: Request["call"], argument: number): unknown =>
      this.#isSettingUp
        ? this.#serveInitRoad({ call, argument })
        : this.#stopAt({ call, argument });
    return {
      Getpid: () => this.#system.pid,
      PrintRoad: () => undefined,
      Fork: () => this.#refuse(),
      Exit: () => stop("Exit", 0),
      Seminit: (value) => stop("Seminit", firstValueOf(value)),
      Wait: (id) => stop("Wait", wholeNumber(id)),
      Signal: (id) => stop("Signal", wholeNumber(id)),
      Delay: (seconds) => stop("Delay", wholeNumber(seconds)),
      EnterRoad: (from) => stop("EnterRoad", typeof from === "number" ? from : -1),
      ProceedRoad: () => stop("ProceedRoad", 0),
    };
  }

  /** A replay goes straight on wherever the region needs no change, which is much faster. */
  #stopAt(request: Request | null): unknown {
    if (!this.#running.canSuspend() && request?.call !== "Exit") this.#refuse();
    const next = this.#ahead.at(-1);
    if (next?.found.every(({ cell, value }) => Object.is(this.#expected[cell], value))) {
      this.#ahead.pop();
      this.#expect(next);
      return next.result;
    }
    this.#request = request;
    return SUSPENDED;
  }

  #expect({ found, changed }: Input): void {
    for (const { cell, value } of found) this.#expected[cell] = value;
    for (const { cell, value } of changed) this.#expected[cell] = value;
  }

  /** No other process exists yet, so a call that would block ends the run. */
  #serveInitRoad({ call, argument }: Request): number {
    const { semaphores } = this;
    if (call === "Seminit") return semaphores.length < MAXSEMS ? semaphores.push(argument) - 1 : -1;
    if (call !== "Wait" && call !== "Signal") this.#refuse();
    const value = semaphores[argument];
    if (value === undefined) return -1;
    if (call === "Wait" && value <= 0) this.#refuse();
    semaphores[argument] = call === "Wait" ? value - 1 : value + 1;
    return 0;
  }

  /** Halts at what the model cannot follow. A plain run then shows whether a rule is broken there. */
  #refuse(): never {
    return this.#system.halt("unsupported", "The model cannot follow this car");
  }
}
