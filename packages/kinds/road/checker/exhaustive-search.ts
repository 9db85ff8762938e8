/**
 * Finds out whether any schedule breaks a rule, by a depth-first search that visits no state twice.
 *
 * Each car is a process. An action runs one car through its next system call or racy access, and
 * consists of transitions, which are stretches of its execution (see automaton.ts). Most orders of
 * the cars' actions have the same effect, so the search branches only where order can matter. It
 * assumes that a shared cell (one value in shared memory) is constant until a car changes it. From
 * then on it assumes that semaphores guard the cell, so that no car need be preempted at an access
 * to it. If that is wrong, then in some state the next actions of two cars conflict on the cell.
 * The cell is then marked as racy, and the search starts again with a branch at each access to it.
 * The model checker CHESS reduces its schedules in the same way.
 */
import { RULE_BROKEN, Model, type SearchProblem } from "./model.ts";
import { CONSTANT, RACY, type Sharing } from "./sharing.ts";

/** In `Search.#maxStepsByState`, this marks a state that has not been visited. */
const UNSEEN = -1;
/**
 * In `Search.#maxStepsByState`, this marks a state on the search's current path. The mark stays if
 * the search ended at a broken rule.
 */
const ON_THE_PATH = -2;

interface Edge {
  to: number;
  steps: number;
}

/** One frame of the depth-first search's stack. */
interface Visit {
  state: number;
  edges: Edge[];
  /**
   * Whether no car is ready in this state. Its only edge, if it has one, is then an advance of the
   * simulated clock.
   */
  isIdle: boolean;
  edgesDone: number;
  /** The maximum steps along any of the edges that have been searched so far. */
  maxStepsSoFar: number;
}

class Search {
  readonly model: Model;
  readonly #sharing: Sharing;
  readonly #sharingRevisionsAtStart: number;
  readonly #stepsPerInstant: number;
  /**
   * For each state, the maximum steps that the cars can take from there before the clock advances.
   */
  readonly #maxStepsByState: number[] = [];
  /**
   * The state that `#runIndependentActions` saved last. The model is in that state whenever a visit
   * begins.
   */
  #lastSavedState = UNSEEN;

  constructor(problem: SearchProblem, sharing: Sharing) {
    this.model = new Model(problem, 0);
    this.#sharing = sharing;
    this.#sharingRevisionsAtStart = sharing.revisions;
    this.#stepsPerInstant = problem.stepsPerInstant;
  }

  /** Whether an assumption about the shared cells has turned out wrong since this search began. */
  get isStale(): boolean {
    return this.#sharing.revisions !== this.#sharingRevisionsAtStart;
  }

  /**
   * Searches from the state of `from`, or from the scenario's start if `from` is null. Throws
   * RULE_BROKEN if a rule can be broken. Returns early if the search becomes stale.
   */
  run(from: Model | null): void {
    const maxStepsByState = this.#maxStepsByState;
    if (from !== null) this.model.copyFrom(from);
    const start = this.#runIndependentActions();
    const path: Visit[] = [
      { state: -1, edges: [start], isIdle: true, edgesDone: 0, maxStepsSoFar: 0 },
    ];
    for (let visit = path.at(-1); visit && !this.isStale; visit = path.at(-1)) {
      const edge = visit.edges[visit.edgesDone];
      if (edge === undefined) {
        path.pop();
        if (path.length > 0) maxStepsByState[visit.state] = visit.isIdle ? 0 : visit.maxStepsSoFar;
        continue;
      }
      const maxStepsFromTarget = maxStepsByState[edge.to] as number;
      if (maxStepsFromTarget === UNSEEN) {
        path.push(this.#visit(edge.to));
        continue;
      }
      // The cars busy-wait if they can return to a state on the path, or can take too many steps
      // without the simulated clock moving.
      if (
        maxStepsFromTarget === ON_THE_PATH ||
        edge.steps + maxStepsFromTarget > this.#stepsPerInstant
      )
        throw RULE_BROKEN;
      visit.maxStepsSoFar = Math.max(visit.maxStepsSoFar, edge.steps + maxStepsFromTarget);
      visit.edgesDone++;
    }
  }

  #visit(state: number): Visit {
    const { model } = this;
    const sharing = this.#sharing;
    this.#maxStepsByState[state] = ON_THE_PATH;
    const edges: Edge[] = [];
    sharing.beginState();
    if (state !== this.#lastSavedState) model.restore(state);
    for (const car of model.readyCars()) {
      if (edges.length > 0) model.restore(state);
      model.steps = 0;
      this.#runAction(car);
      edges.push(this.#runIndependentActions());
    }
    const isIdle = edges.length === 0;
    if (isIdle && model.advanceClock()) edges.push(this.#runIndependentActions());
    return { state, edges, isIdle, edgesDone: 0, maxStepsSoFar: 0 };
  }

  /**
   * Runs a car through any accesses to guarded cells, and then through one system call or one
   * access to a racy cell.
   */
  #runAction(car: number): void {
    const { model } = this;
    const sharing = this.#sharing;
    sharing.beginAction();
    for (;;) {
      const pendingCall = model.pendingCallOf(car);
      if (pendingCall !== null) return model.performCall(car, pendingCall);
      const transition = model.nextTransitionOf(car);
      const level = sharing.sharingLevelOf(transition);
      sharing.recordAccesses(transition);
      model.applyTransition(car, transition);
      if (level === RACY) return;
    }
  }

  /** Advances the cars for as long as their order cannot matter, and then saves the state. */
  #runIndependentActions(): Edge {
    const { model } = this;
    const maxStepsByState = this.#maxStepsByState;
    for (let hasAdvanced = true; hasAdvanced;) {
      hasAdvanced = false;
      for (let car = 0; car < model.carCount; car++)
        while (model.isReady(car) && this.#advanceIfIndependent(car)) hasAdvanced = true;
    }
    const to = model.save();
    this.#lastSavedState = to;
    if (to === maxStepsByState.length) maxStepsByState.push(UNSEEN);
    return { to, steps: model.steps };
  }

  /**
   * Advances the car by one action if that action commutes with every action of the other cars, or
   * if no other car is ready. Returns whether it did.
   */
  #advanceIfIndependent(car: number): boolean {
    const { model } = this;
    const pendingCall = model.pendingCallOf(car);
    if (pendingCall !== null) {
      if (!model.commutes(car, pendingCall) && !model.isOnlyReadyCar(car)) return false;
      model.performCall(car, pendingCall);
      return true;
    }
    const transition = model.nextTransitionOf(car);
    if (this.#sharing.sharingLevelOf(transition) !== CONSTANT && !model.isOnlyReadyCar(car))
      return false;
    model.applyTransition(car, transition);
    return true;
  }
}

/**
 * Tells whether a rule may be broken from a given state of one scenario. States that earlier calls
 * have searched are not searched again.
 */
export class ExhaustiveSearch {
  readonly #problem: SearchProblem;
  readonly #sharing: Sharing;
  #search: Search;
  #statesOfStaleSearches = 0;

  constructor(problem: SearchProblem, sharing: Sharing) {
    this.#problem = problem;
    this.#sharing = sharing;
    this.#search = new Search(problem, sharing);
  }

  get visitedStateCount(): number {
    return this.#statesOfStaleSearches + this.#search.model.states.size;
  }

  /**
   * Returns false if no schedule breaks a rule from the present state of `from`. The first call may
   * omit `from`, to search from the scenario's start. A result of true is not certain, because this
   * search lets other cars run between a system call and the code after it, which Umix never does.
   */
  mayBreakRule(from: Model | null = null): boolean {
    for (;;) {
      if (this.#search.isStale) {
        this.#statesOfStaleSearches = this.visitedStateCount;
        this.#search = new Search(this.#problem, this.#sharing);
      }
      try {
        this.#search.run(from);
        if (!this.#search.isStale) return false;
      } catch (thrown) {
        if (thrown === RULE_BROKEN) return true;
        throw thrown;
      }
    }
  }
}
