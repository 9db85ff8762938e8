/**
 * Finds the failing schedule with the fewest deviations. A deviation is a choice, such as a
 * preemption, that differs from the default schedule, in which each car runs until it stops. The
 * search has the same choices as Umix's scheduler (Dispatcher), so each search state holds the
 * running car and the order of the ready queue, as well as the model's state.
 *
 * From each state it follows the default schedule until it reaches a state that it has already
 * visited. States are numbered as they are found, so trying the deviations from each in turn is a
 * breadth-first search.
 */
import type { ExhaustiveSearch } from "./exhaustive-search.ts";
import { RULE_BROKEN, Model, type SearchProblem } from "./model.ts";

export interface Counterexample extends Pick<SearchProblem, "arrivals"> {
  /**
   * The pid to run at each point where more than one car could run. After the last of these
   * choices, the default schedule is followed.
   */
  choices: number[];
  deviations: number;
}

/** The path by which the search first reached a state in which more than one car could run. */
interface PathNode {
  parent: PathNode | null;
  /** The car that was chosen in the parent's state. */
  car: number;
  deviations: number;
  /** The steps that the cars have taken since the clock last moved. */
  steps: number;
}

const NOBODY = -1;

class Search {
  readonly #model: Model;
  /** The cars, in the order in which they last fell asleep or became ready. */
  readonly #order: Int32Array;
  /** This array's one element is the car that is running and can continue, or NOBODY. */
  readonly #running: Int32Array;
  readonly #paths: PathNode[] = [];
  /** The path to the present state of the model. */
  path: PathNode = { parent: null, car: NOBODY, deviations: 0, steps: 0 };

  constructor(problem: SearchProblem) {
    const count = problem.arrivals.length;
    this.#model = new Model(problem, count + 1);
    this.#order = this.#model.extra.subarray(0, count);
    this.#running = this.#model.extra.subarray(count);
    this.#order.set([...this.#order.keys()]);
    this.#running[0] = NOBODY;
    this.#model.onSleepOrWake = (car) => this.#sendToBack(car);
  }

  /**
   * Tries the schedules with at most `maxDeviations` deviations, fewest first. Throws RULE_BROKEN
   * at the first failure.
   */
  run(maxDeviations: number): void {
    const model = this.#model;
    this.#followDefaultSchedule();
    // The loop also visits the states that it adds.
    for (const [state, parent] of this.#paths.entries()) {
      if (parent.deviations >= maxDeviations) return;
      model.restore(state);
      for (const car of this.#readyCars().slice(1)) {
        model.restore(state);
        model.steps = parent.steps;
        this.path = { parent, car, deviations: parent.deviations + 1, steps: 0 };
        this.#step(car);
        this.#followDefaultSchedule();
      }
    }
  }

  /**
   * Follows the default schedule, and deviates only where no failure could be reached otherwise.
   * Throws RULE_BROKEN at the failure. This stores few states and finds few deviations, though not
   * always the fewest.
   */
  steer(precheck: ExhaustiveSearch): void {
    const model = this.#model;
    for (;;) {
      const ready = this.#readyCars();
      if (ready.length === 0 && !model.advanceClock()) return;
      if (ready.length === 1) this.#step(ready[0] as number);
      if (ready.length > 1 && !this.#stepTowardsFailure(ready, precheck)) return;
    }
  }

  /**
   * Tries one step of each ready car in turn, and keeps the first step from which a violation may
   * still be reachable. Returns false if there is no such step.
   */
  #stepTowardsFailure(ready: readonly number[], precheck: ExhaustiveSearch): boolean {
    const { path: parent } = this;
    const model = this.#model;
    const state = model.save();
    const { steps } = model;
    for (const car of ready) {
      model.restore(state);
      model.steps = steps;
      const deviations = parent.deviations + (car === ready[0] ? 0 : 1);
      this.path = { parent, car, deviations, steps: 0 };
      this.#step(car);
      if (precheck.mayBreakRule(model)) return true;
    }
    return false;
  }

  #followDefaultSchedule(): void {
    const model = this.#model;
    const paths = this.#paths;
    const firstNew = paths.length;
    for (;;) {
      const [defaultCar, other] = this.#readyCars();
      if (defaultCar === undefined) {
        if (model.advanceClock()) continue;
        return;
      }
      if (other !== undefined) {
        const state = model.save();
        if (state < firstNew) return;
        // The default schedule has looped back to a state that this call already passed through, so
        // the cars are busy-waiting.
        if (state < paths.length) throw RULE_BROKEN;
        const parent = this.path;
        parent.steps = model.steps;
        paths.push(parent);
        this.path = { parent, car: defaultCar, deviations: parent.deviations, steps: 0 };
      }
      this.#step(defaultCar);
    }
  }

  /** Returns the cars that could run, the default one first. */
  #readyCars(): number[] {
    const running = this.#running[0] as number;
    const ready = running === NOBODY ? [] : [running];
    for (const car of this.#order) if (car !== running && this.#model.isReady(car)) ready.push(car);
    return ready;
  }

  /** Runs a car up to the next point at which it can be preempted, or until it stops. */
  #step(car: number): void {
    const model = this.#model;
    const running = this.#running;
    const preempted = running[0] as number;
    if (preempted !== NOBODY && preempted !== car) this.#sendToBack(preempted);
    const first = model.pendingCallOf(car);
    if (first !== null) model.performCall(car, first);
    while (model.isReady(car)) {
      model.applyTransition(car, model.nextTransitionOf(car));
      const pendingCall = model.pendingCallOf(car);
      if (pendingCall?.call !== "Delay" && pendingCall?.call !== "Exit") break;
      model.performCall(car, pendingCall);
    }
    running[0] = model.isReady(car) ? car : NOBODY;
  }

  #sendToBack(car: number): void {
    const order = this.#order;
    const index = order.indexOf(car);
    order.copyWithin(index, index + 1);
    order[order.length - 1] = car;
  }
}

function counterexampleOf(
  problem: SearchProblem,
  run: (search: Search) => void,
): Counterexample | null {
  const search = new Search(problem);
  try {
    run(search);
    return null;
  } catch (thrown) {
    if (thrown !== RULE_BROKEN) throw thrown;
  }
  const choices: number[] = [];
  for (let path = search.path; path.parent !== null; path = path.parent) choices.push(path.car + 1);
  const { deviations } = search.path;
  return { arrivals: problem.arrivals, choices: choices.reverse(), deviations };
}

/** Returns null if no schedule with at most `maxDeviations` deviations breaks a rule. */
export function fewestDeviations(
  problem: SearchProblem,
  maxDeviations: number,
): Counterexample | null {
  return counterexampleOf(problem, (search) => search.run(maxDeviations));
}

/**
 * Finds a failing schedule where `fewestDeviations` would need too many states. `precheck` is an
 * earlier exhaustive search, which tells from which states a failure may be reachable. Returns null
 * if the failure that it predicted does not exist.
 */
export function steerToFailure(
  problem: SearchProblem,
  precheck: ExhaustiveSearch,
): Counterexample | null {
  return counterexampleOf(problem, (search) => search.steer(precheck));
}
