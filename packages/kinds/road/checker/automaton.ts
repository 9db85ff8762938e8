/**
 * A state machine that models the student's code for the road assignment, in which each car is a
 * process. Its nodes are car states: a car is paused at a system call, or before an access to
 * shared memory. Its edges are transitions: a car's execution from one pause to the next.
 *
 * A transition depends only on what the car's calls returned and on the shared cells (values in
 * shared memory) that it accesses. So each transition is learned by running it once, when it is
 * first needed. It is then looked up in every schedule of every scenario (a list of cars with their
 * arrival times).
 */
import type { Boot, Process, ProgramImage } from "#umix";
import { callDriveRoad } from "../system/drive.ts";
import type { Driver } from "../system/traffic.ts";
import type { SearchBudget } from "./budget.ts";
import { CarRunner, type CellContent, type PastLeg, type CarRequest } from "./car-runner.ts";

/**
 * The private state of a car's process. The car is either paused at the system call `pendingCall`,
 * or is about to run its own code.
 */
export interface Place {
  readonly id: number;
  readonly request: CarRequest | null;
  /**
   * If there is a pending call, the state that follows each of its results. The index is the result
   * plus 1.
   */
  readonly afterResult: Place[];
  /** If there is no pending call, the transitions that are known to begin here. */
  readonly legs: Leg[];
  /**
   * If a system call has just returned, the state in which the car made that call, and the call's
   * result.
   */
  readonly returned: { from: Place; result: number } | null;
  /**
   * The transition by which a car first reached this state, or null if driveRoad has not been
   * called yet.
   */
  readonly reachedBy: Leg | null;
  /** The car that first reached this state. */
  readonly driver: Driver;
  /**
   * The number of transitions since the last state that has a key. A key is a text that lists all
   * of a process's private state.
   */
  readonly legsSinceKey: number;
}

/**
 * Each distinct value of a shared cell is given an id, so that the model checker can store the
 * shared memory as integers.
 */
interface NumberedContent extends CellContent {
  number: number;
}

export interface Leg extends PastLeg {
  readonly from: Place;
  /**
   * Every shared cell that the transition touches, with its value beforehand. The transition
   * applies only if the cells hold these values.
   */
  readonly found: NumberedContent[];
  /** The cells that the transition changes, with their values afterwards. */
  readonly changed: NumberedContent[];
  readonly steps: number;
  /** Whether the transition used an index outside a C array. */
  readonly hasStrayIndex: boolean;
  /** The state in which the transition ends, or null if the system halts during the transition. */
  to: Place | null;
}

/**
 * Computing a key is slow, so it is done at each system call, and otherwise only after this many
 * transitions.
 */
const LEGS_BETWEEN_KEYS = 16;
/**
 * The maximum number of suspended processes to keep. Together with the process that ran InitRoad
 * and one running car they make ten, and so need no more memory than a run of ten cars.
 */
const MOST_SUSPENDED_PROCESSES = 8;

/**
 * The steps that are charged to the budget for building the graph, besides those of the student's
 * code. Each cost reflects both the time and the memory that the item takes.
 */
const STEP_COSTS = { replay: 1000, leg: 300, cell: 30, characterOfKey: 0.5 } as const;

/**
 * This stands for -0 as a key of a Map. A Map treats -0 and 0 as the same key, but a student's code
 * can tell them apart.
 */
const MINUS_ZERO = Symbol("-0");

export class Automaton {
  readonly places: Place[] = [];
  /** The shared region as InitRoad left it, with each value replaced by its id. */
  readonly initialCells: Int32Array;
  readonly initialSemaphores: readonly number[];
  readonly #boot: Boot;
  readonly #image: ProgramImage;
  readonly #budget: SearchBudget;
  readonly #byKey = new Map<string, Place>();
  readonly #values: unknown[] = [];
  readonly #valueNumbers = new Map<unknown, number>();
  #runner: CarRunner | null;
  /**
   * Processes that are suspended in a newly found state. Learning a transition from such a state
   * can resume the process, instead of replaying the car from its start to reach the state.
   */
  readonly #suspended = new Map<Place, Process>();

  /** The cost of learning is charged to `budget`, in steps. */
  constructor(boot: Boot, image: ProgramImage, budget: SearchBudget) {
    this.#boot = boot;
    this.#image = image;
    this.#budget = budget;
    this.#runner = new CarRunner(boot, image);
    this.initialCells = Int32Array.from(this.#runner.cells, (value) => this.#numberOf(value));
    this.initialSemaphores = this.#runner.semaphores;
  }

  /** Returns the state of a car that has not yet called driveRoad. */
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

  /**
   * Returns the transition that a car takes from a state with no pending call, when shared memory
   * holds `cells`.
   */
  legFrom(place: Place, cells: Int32Array): Leg {
    for (const leg of place.legs) if (cellsMatch(cells, leg.found)) return leg;
    return this.#learn(place, cells);
  }

  /**
   * Forgets the suspended processes. Call this before any other run of the student's code, because
   * a program image serves only one run at a time.
   */
  dropProcesses(): void {
    this.#runner = null;
    this.#suspended.clear();
  }

  #learn(from: Place, cells: Int32Array): Leg {
    this.#budget.spend(STEP_COSTS.leg);
    this.#runner ??= new CarRunner(this.#boot, this.#image);
    const runner = this.#runner;
    const process = this.#processAt(from, runner);
    for (const [cell, value] of cells.entries()) runner.cells[cell] = this.#values[value];
    const result = resultAt(from);
    const seen = runner.observe(process, from.driver.pid, () =>
      from.reachedBy === null ? callDriveRoad(process, from.driver) : process.resume(result),
    );

    // After a halt the list of touched cells may be incomplete, so the transition is taken to
    // depend on every cell.
    const touched = [...(seen.hasHalted ? cells.keys() : seen.touched)];
    const found = touched.map((cell) => this.#contentOf(cell, this.#values[cells[cell] as number]));
    const changed = touched
      .map((cell) => this.#contentOf(cell, runner.cells[cell]))
      .filter(({ cell, number }) => number !== cells[cell]);
    const { steps, hasStrayIndex } = seen;
    this.#budget.spend(steps + STEP_COSTS.cell * touched.length);
    const leg: Leg = { from, result, found, changed, steps, hasStrayIndex, to: null };
    if (seen.hasHalted) this.dropProcesses();
    else leg.to = this.#placeAfter(leg, process, seen.request);
    from.legs.push(leg);
    return leg;
  }

  /**
   * Returns the state in which the process has paused. If the state is new, the process is kept
   * suspended there.
   */
  #placeAfter(leg: Leg, process: Process, request: CarRequest | null): Place {
    const { driver } = leg.from;
    const hasEnded = request?.call === "Exit";
    const legsSinceKey = request === null ? (leg.from.legsSinceKey + 1) % LEGS_BETWEEN_KEYS : 0;
    // A state without a key cannot be recognised when it is reached by another path, so it is never
    // merged with another state.
    const state = hasEnded ? "" : legsSinceKey === 0 ? process.stateKey() : null;
    const key =
      state === null ? null : `${driver.pid} ${request?.call} ${request?.argument} ${state}`;
    const known = key === null ? undefined : this.#byKey.get(key);
    const place = known ?? this.#addPlace({ driver, request, reachedBy: leg, legsSinceKey });
    if (key !== null) this.#byKey.set(key, place);
    if (known || hasEnded) process.end();
    else this.#keepSuspended(place, process);
    this.#budget.spend((key?.length ?? 0) * STEP_COSTS.characterOfKey);
    return place;
  }

  #keepSuspended(place: Place, process: Process): void {
    this.#suspended.set(place, process);
    for (const [oldest, evicted] of this.#suspended) {
      if (this.#suspended.size <= MOST_SUSPENDED_PROCESSES) return;
      evicted.end();
      this.#suspended.delete(oldest);
    }
  }

  #processAt(place: Place, runner: CarRunner): Process {
    const stop = place.returned?.from ?? place;
    const process = this.#suspended.get(stop);
    this.#suspended.delete(stop);
    if (process !== undefined) return process;

    const history: Leg[] = [];
    for (let leg = place.reachedBy; leg !== null; leg = leg.from.reachedBy) history.push(leg);
    history.reverse();
    const steps = history.reduce((sum, leg) => sum + leg.steps + 1, runner.setUpSteps);
    this.#budget.spend(STEP_COSTS.replay + steps);
    return runner.replay(place.driver, history);
  }

  #addPlace(given: Pick<Place, "driver"> & Partial<Place>): Place {
    const { driver, request = null, returned = null, reachedBy = null, legsSinceKey = 0 } = given;
    const id = this.places.length;
    const place: Place = {
      id,
      request,
      afterResult: [],
      legs: [],
      returned,
      reachedBy,
      driver,
      legsSinceKey,
    };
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

function cellsMatch(cells: Int32Array, contents: readonly NumberedContent[]): boolean {
  for (const { cell, number } of contents) if (cells[cell] !== number) return false;
  return true;
}

/**
 * Returns the result with which a car resumes at this state. Only Seminit, Wait and Signal have a
 * result.
 */
function resultAt({ returned }: Place): number | undefined {
  const call = returned?.from.request?.call;
  return call === "Wait" || call === "Signal" || call === "Seminit" ? returned?.result : undefined;
}
