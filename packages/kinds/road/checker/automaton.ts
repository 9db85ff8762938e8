/**
 * What the student's cars do, as a graph that is learned on demand. A car is a function of what its
 * calls return and of the shared cells that it touches. So each leg from one stop to the next is run
 * once, and is looked up from then on, in every schedule of every scenario.
 */
import type { Boot, Process, ProgramImage } from "#umix";
import { callDriveRoad } from "../system/drive.ts";
import type { Driver } from "../system/traffic.ts";
import type { Budget } from "./budget.ts";
import { CarRunner, type Content, type Input, type Request } from "./car-runner.ts";

/** A car's own state. Either it has made a request, or it is about to run its code. */
export interface Place {
  readonly id: number;
  readonly request: Request | null;
  /** With a request, the place that each result leads to. The index is the result plus 1. */
  readonly afterResult: Place[];
  /** Without one, the legs that are known to begin here. */
  readonly legs: Leg[];
  /** The place of the request that has just returned, and its result. */
  readonly returned: { from: Place; result: number } | null;
  /** The leg that first led here. It is null before driveRoad has been called. */
  readonly reachedBy: Leg | null;
  /** The car that first came here. */
  readonly driver: Driver;
  /** How many legs lie between it and the last place whose key was taken. */
  readonly sinceKey: number;
}

/** The model holds a region as a number for the value in each cell. */
interface NumberedContent extends Content {
  number: number;
}

export interface Leg extends Input {
  readonly from: Place;
  /** Every cell that the car touches, with what it must hold for this to be the leg taken. */
  readonly found: NumberedContent[];
  readonly changed: NumberedContent[];
  readonly steps: number;
  readonly hasStrayed: boolean;
  /** It is null if the system halts. */
  to: Place | null;
}

/** A key is slow to take, so it is taken at each request, and otherwise after so many legs. */
const LEGS_BETWEEN_KEYS = 16;
/** With the parent and a new copy, this is no more than a run of ten cars has. */
const MOST_WAITING_PROCESSES = 8;

/** What learning costs besides the student's own steps. The prices follow both time and memory. */
const STEPS_FOR = { replay: 1000, leg: 300, cell: 30, characterOfKey: 0.5 } as const;

/** A Map takes -0 for 0, and a program need not. */
const MINUS_ZERO = Symbol("-0");

export class Automaton {
  readonly places: Place[] = [];
  /** The numbers of the values that InitRoad left in the region. */
  readonly firstCells: Int32Array;
  readonly firstSemaphores: readonly number[];
  readonly #boot: Boot;
  readonly #image: ProgramImage;
  readonly #budget: Budget;
  readonly #byKey = new Map<string, Place>();
  readonly #values: unknown[] = [];
  readonly #valueNumbers = new Map<unknown, number>();
  #runner: CarRunner | null;
  /** Processes that have stopped at a new place, and can go on from there without a replay. */
  readonly #waiting = new Map<Place, Process>();

  /** `budget` is charged for learning, in steps. */
  constructor(boot: Boot, image: ProgramImage, budget: Budget) {
    this.#boot = boot;
    this.#image = image;
    this.#budget = budget;
    this.#runner = new CarRunner(boot, image);
    this.firstCells = Int32Array.from(this.#runner.cells, (value) => this.#numberOf(value));
    this.firstSemaphores = this.#runner.semaphores;
  }

  /** Returns the place of a car that has not yet called driveRoad. */
  start(driver: Driver): Place {
    const key = `${driver.pid} ${driver.from} ${driver.mph}`;
    const start = this.#byKey.get(key) ?? this.#addPlace({ driver });
    this.#byKey.set(key, start);
    return start;
  }

  afterResult(from: Place, result: number): Place {
    const { driver, reachedBy } = from;
    from.afterResult[result + 1] ??= this.#addPlace({
      driver,
      reachedBy,
      returned: { from, result },
    });
    return from.afterResult[result + 1] as Place;
  }

  /** Returns the leg that a car takes from a place without a request, when the region holds `cells`. */
  legFrom(place: Place, cells: Int32Array): Leg {
    for (const leg of place.legs) if (holdsAll(cells, leg.found)) return leg;
    return this.#learn(place, cells);
  }

  /** An image serves one run at a time, so this must be called before any other run of it. */
  dropProcesses(): void {
    this.#runner = null;
    this.#waiting.clear();
  }

  #learn(from: Place, cells: Int32Array): Leg {
    this.#budget.spend(STEPS_FOR.leg);
    this.#runner ??= new CarRunner(this.#boot, this.#image);
    const runner = this.#runner;
    const process = this.#processAt(from, runner);
    for (const [cell, value] of cells.entries()) runner.cells[cell] = this.#values[value];
    const result = resultAt(from);
    const seen = runner.observe(process, from.driver.pid, () =>
      from.reachedBy === null ? callDriveRoad(process, from.driver) : process.resume(result),
    );

    // A halt leaves the watch unfinished, so such a leg may have depended on any cell.
    const touched = [...(seen.hasHalted ? cells.keys() : seen.touched)];
    const found = touched.map((cell) => this.#contentOf(cell, this.#values[cells[cell] as number]));
    const changed = touched
      .map((cell) => this.#contentOf(cell, runner.cells[cell]))
      .filter(({ cell, number }) => number !== cells[cell]);
    const { steps, hasStrayed } = seen;
    this.#budget.spend(steps + STEPS_FOR.cell * touched.length);
    const leg: Leg = { from, result, found, changed, steps, hasStrayed, to: null };
    if (seen.hasHalted) this.dropProcesses();
    else leg.to = this.#placeAfter(leg, process, seen.request);
    from.legs.push(leg);
    return leg;
  }

  /** Returns the place at which the process has stopped, and keeps the process if that is new. */
  #placeAfter(leg: Leg, process: Process, request: Request | null): Place {
    const { driver } = leg.from;
    const hasEnded = request?.call === "Exit";
    const sinceKey = request === null ? (leg.from.sinceKey + 1) % LEGS_BETWEEN_KEYS : 0;
    // Without a key a place is known only by the way to it, so it merges with no other.
    const state = hasEnded ? "" : sinceKey === 0 ? process.stateKey() : null;
    const key =
      state === null ? null : `${driver.pid} ${request?.call} ${request?.argument} ${state}`;
    const known = key === null ? undefined : this.#byKey.get(key);
    const place = known ?? this.#addPlace({ driver, request, reachedBy: leg, sinceKey });
    if (key !== null) this.#byKey.set(key, place);
    if (known || hasEnded) process.end();
    else this.#keepWaiting(place, process);
    this.#budget.spend((key?.length ?? 0) * STEPS_FOR.characterOfKey);
    return place;
  }

  #keepWaiting(place: Place, process: Process): void {
    this.#waiting.set(place, process);
    for (const [oldest, evicted] of this.#waiting) {
      if (this.#waiting.size <= MOST_WAITING_PROCESSES) return;
      evicted.end();
      this.#waiting.delete(oldest);
    }
  }

  #processAt(place: Place, runner: CarRunner): Process {
    const stop = place.returned?.from ?? place;
    const process = this.#waiting.get(stop);
    this.#waiting.delete(stop);
    if (process !== undefined) return process;

    const history: Leg[] = [];
    for (let leg = place.reachedBy; leg !== null; leg = leg.from.reachedBy) history.push(leg);
    history.reverse();
    const steps = history.reduce((sum, leg) => sum + leg.steps + 1, runner.setUpSteps);
    this.#budget.spend(STEPS_FOR.replay + steps);
    return runner.replay(place.driver, history);
  }

  #addPlace(given: Pick<Place, "driver"> & Partial<Place>): Place {
    const { driver, request = null, returned = null, reachedBy = null, sinceKey = 0 } = given;
    const id = this.places.length;
    const place = { id, request, afterResult: [], legs: [], returned, reachedBy, driver, sinceKey };
    this.places.push(place);
    return place;
  }

  #contentOf(cell: number, value: unknown): NumberedContent {
    return { cell, value, number: this.#numberOf(value) };
  }

  #numberOf(value: unknown): number {
    const key = Object.is(value, -0) ? MINUS_ZERO : value;
    if (!this.#valueNumbers.has(key)) this.#valueNumbers.set(key, this.#values.push(value) - 1);
    return this.#valueNumbers.get(key) as number;
  }
}

function holdsAll(cells: Int32Array, contents: readonly NumberedContent[]): boolean {
  for (const { cell, number } of contents) if (cells[cell] !== number) return false;
  return true;
}

/** Only the calls of semaphores return anything. */
function resultAt({ returned }: Place): number | undefined {
  const call = returned?.from.request?.call;
  return call === "Wait" || call === "Signal" || call === "Seminit" ? returned?.result : undefined;
}
