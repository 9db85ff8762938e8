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
import type { RunInputs, Process, ProgramImage } from "#umix";
import { callDriveRoad } from "../system/drive.ts";
import type { CarIdentity } from "../system/traffic.ts";
import type { SearchBudget } from "./budget.ts";
import { CarRunner, type CellContent, type PastTransition, type SystemCall } from "./car-runner.ts";

/**
 * The private state of a car's process. The car is either paused at the system call `pendingCall`,
 * or is about to run its own code.
 */
export interface CarState {
  readonly id: number;
  readonly pendingCall: SystemCall | null;
  /**
   * If there is a pending call, the state that follows each of its results. The index is the result
   * plus 1.
   */
  readonly afterResult: CarState[];
  /** If there is no pending call, the transitions that are known to begin here. */
  readonly transitions: Transition[];
  /**
   * If a system call has just returned, the state in which the car made that call, and the call's
   * result.
   */
  readonly returned: { from: CarState; result: number } | null;
  /**
   * The transition by which a car first reached this state, or null if driveRoad has not been
   * called yet.
   */
  readonly reachedBy: Transition | null;
  /** The car that first reached this state. */
  readonly carIdentity: CarIdentity;
  /**
   * The number of transitions since the last state that has a key. A key is a text that lists all
   * of a process's private state.
   */
  readonly transitionsSinceKey: number;
}

/**
 * Each distinct value of a shared cell is given an id, so that the model checker can store the
 * shared memory as integers.
 */
interface InternedCell extends CellContent {
  valueId: number;
}

export interface Transition extends PastTransition {
  readonly from: CarState;
  /**
   * Every shared cell that the transition touches, with its value beforehand. The transition
   * applies only if the cells hold these values.
   */
  readonly cellsBefore: InternedCell[];
  /** The cells that the transition changes, with their values afterwards. */
  readonly cellsAfter: InternedCell[];
  readonly steps: number;
  /** Whether the transition used an index outside a C array. */
  readonly hasStrayIndex: boolean;
  /** The state in which the transition ends, or null if the system halts during the transition. */
  to: CarState | null;
}

/**
 * Computing a key is slow, so it is done at each system call, and otherwise only after this many
 * transitions.
 */
const TRANSITIONS_BETWEEN_KEYS = 16;
/**
 * The maximum number of suspended processes to keep. With the process that ran InitRoad and one
 * running car, at most ten processes exist, which need no more memory than a run of ten cars.
 */
const MAX_SUSPENDED_PROCESSES = 8;

/**
 * The steps that are charged to the budget for building the graph, besides those of the student's
 * code. Each cost reflects both the time and the memory that the item takes.
 */
const STEP_COSTS = { replay: 1000, transition: 300, cell: 30, characterOfKey: 0.5 } as const;

/**
 * This stands for -0 as a key of a Map. A Map treats -0 and 0 as the same key, but a student's code
 * can tell them apart.
 */
const MINUS_ZERO = Symbol("-0");

export class Automaton {
  readonly carStates: CarState[] = [];
  /** The shared region as InitRoad left it, with each value replaced by its id. */
  readonly initialCells: Int32Array;
  readonly initialSemaphores: readonly number[];
  readonly #inputs: RunInputs;
  readonly #image: ProgramImage;
  readonly #budget: SearchBudget;
  readonly #byKey = new Map<string, CarState>();
  readonly #values: unknown[] = [];
  readonly #valueIds = new Map<unknown, number>();
  #runner: CarRunner | null;
  /**
   * Processes that are suspended in a newly found state. Learning a transition from such a state
   * can resume the process, instead of replaying the car from its start to reach the state.
   */
  readonly #suspended = new Map<CarState, Process>();

  /** The cost of learning transitions is charged to `budget`, in steps. */
  constructor(inputs: RunInputs, image: ProgramImage, budget: SearchBudget) {
    this.#inputs = inputs;
    this.#image = image;
    this.#budget = budget;
    this.#runner = new CarRunner(inputs, image);
    this.initialCells = Int32Array.from(this.#runner.cells, (value) => this.#valueIdOf(value));
    this.initialSemaphores = this.#runner.semaphores;
  }

  /** Returns the state of a car that has not yet called driveRoad. */
  start(carIdentity: CarIdentity): CarState {
    const key = `${carIdentity.pid} ${carIdentity.from} ${carIdentity.mph}`;
    const start = this.#byKey.get(key) ?? this.#addCarState({ carIdentity });
    this.#byKey.set(key, start);
    return start;
  }

  afterResult(from: CarState, result: number): CarState {
    const { carIdentity, reachedBy } = from;
    from.afterResult[result + 1] ??= this.#addCarState({
      carIdentity,
      reachedBy,
      returned: { from, result },
    });
    return from.afterResult[result + 1] as CarState;
  }

  /**
   * Returns the transition that a car takes from a state with no pending call, when shared memory
   * holds `cells`.
   */
  transitionFrom(carState: CarState, cells: Int32Array): Transition {
    for (const transition of carState.transitions)
      if (cellsMatch(cells, transition.cellsBefore)) return transition;
    return this.#learn(carState, cells);
  }

  /**
   * Forgets the suspended processes. Call this before any other run of the student's code, because
   * a program image serves only one run at a time.
   */
  dropProcesses(): void {
    this.#runner = null;
    this.#suspended.clear();
  }

  #learn(from: CarState, cells: Int32Array): Transition {
    this.#budget.spend(STEP_COSTS.transition);
    this.#runner ??= new CarRunner(this.#inputs, this.#image);
    const runner = this.#runner;
    const process = this.#processAt(from, runner);
    for (const [cell, value] of cells.entries()) runner.cells[cell] = this.#values[value];
    const result = resultAt(from);
    const observation = runner.observe(process, from.carIdentity.pid, () =>
      from.reachedBy === null ? callDriveRoad(process, from.carIdentity) : process.resume(result),
    );

    // After a halt the list of touched cells may be incomplete, so the transition is taken to
    // depend on every cell.
    const touched = [...(observation.hasHalted ? cells.keys() : observation.accessedCells)];
    const cellsBefore = touched.map((cell) =>
      this.#contentOf(cell, this.#values[cells[cell] as number]),
    );
    const cellsAfter = touched
      .map((cell) => this.#contentOf(cell, runner.cells[cell]))
      .filter(({ cell, valueId }) => valueId !== cells[cell]);
    const { steps, hasStrayIndex } = observation;
    this.#budget.spend(steps + STEP_COSTS.cell * touched.length);
    const transition: Transition = {
      from,
      result,
      cellsBefore,
      cellsAfter,
      steps,
      hasStrayIndex,
      to: null,
    };
    if (observation.hasHalted) this.dropProcesses();
    else transition.to = this.#carStateAfter(transition, process, observation.pendingCall);
    from.transitions.push(transition);
    return transition;
  }

  /**
   * Returns the state in which the process has paused. If the state is new, the process is kept
   * suspended there.
   */
  #carStateAfter(
    transition: Transition,
    process: Process,
    pendingCall: SystemCall | null,
  ): CarState {
    const { carIdentity } = transition.from;
    const hasEnded = pendingCall?.call === "Exit";
    const transitionsSinceKey =
      pendingCall === null
        ? (transition.from.transitionsSinceKey + 1) % TRANSITIONS_BETWEEN_KEYS
        : 0;
    // A state without a key cannot be recognised when it is reached by another path, so it is never
    // merged with another state.
    const state = hasEnded ? "" : transitionsSinceKey === 0 ? process.stateKey() : null;
    const key =
      state === null
        ? null
        : `${carIdentity.pid} ${pendingCall?.call} ${pendingCall?.argument} ${state}`;
    const knownState = key === null ? undefined : this.#byKey.get(key);
    const carState =
      knownState ??
      this.#addCarState({ carIdentity, pendingCall, reachedBy: transition, transitionsSinceKey });
    if (key !== null) this.#byKey.set(key, carState);
    if (knownState || hasEnded) process.dispose();
    else this.#keepSuspended(carState, process);
    this.#budget.spend((key?.length ?? 0) * STEP_COSTS.characterOfKey);
    return carState;
  }

  #keepSuspended(carState: CarState, process: Process): void {
    this.#suspended.set(carState, process);
    for (const [oldest, evicted] of this.#suspended) {
      if (this.#suspended.size <= MAX_SUSPENDED_PROCESSES) return;
      evicted.dispose();
      this.#suspended.delete(oldest);
    }
  }

  #processAt(carState: CarState, runner: CarRunner): Process {
    const pausedState = carState.returned?.from ?? carState;
    const process = this.#suspended.get(pausedState);
    this.#suspended.delete(pausedState);
    if (process !== undefined) return process;

    const history: Transition[] = [];
    for (
      let transition = carState.reachedBy;
      transition !== null;
      transition = transition.from.reachedBy
    )
      history.push(transition);
    history.reverse();
    const steps = history.reduce(
      (sum, transition) => sum + transition.steps + 1,
      runner.setUpSteps,
    );
    this.#budget.spend(STEP_COSTS.replay + steps);
    return runner.replay(carState.carIdentity, history);
  }

  #addCarState(fields: Pick<CarState, "carIdentity"> & Partial<CarState>): CarState {
    const {
      carIdentity,
      pendingCall = null,
      returned = null,
      reachedBy = null,
      transitionsSinceKey = 0,
    } = fields;
    const id = this.carStates.length;
    const carState: CarState = {
      id,
      pendingCall,
      afterResult: [],
      transitions: [],
      returned,
      reachedBy,
      carIdentity,
      transitionsSinceKey,
    };
    this.carStates.push(carState);
    return carState;
  }

  #contentOf(cell: number, value: unknown): InternedCell {
    return { cell, value, valueId: this.#valueIdOf(value) };
  }

  #valueIdOf(value: unknown): number {
    const key = Object.is(value, -0) ? MINUS_ZERO : value;
    if (!this.#valueIds.has(key)) this.#valueIds.set(key, this.#values.push(value) - 1);
    return this.#valueIds.get(key) as number;
  }
}

function cellsMatch(cells: Int32Array, contents: readonly InternedCell[]): boolean {
  for (const { cell, valueId } of contents) if (cells[cell] !== valueId) return false;
  return true;
}

/**
 * Returns the result with which a car resumes at this state. Only Seminit, Wait and Signal have a
 * result.
 */
function resultAt({ returned }: CarState): number | undefined {
  const call = returned?.from.pendingCall?.call;
  return call === "Wait" || call === "Signal" || call === "Seminit" ? returned?.result : undefined;
}
