/**
 * Finds out whether any schedule breaks a rule, by a depth-first search that visits no state twice.
 *
 * Most orders differ in nothing, so the search branches only where order can matter. It assumes that
 * a cell is constant until a car changes it, and then that semaphores guard it, so that a car can run
 * through its accesses at one go. If that is wrong, some state has two cars whose next moves clash on
 * the cell. The cell is then known to be raced for, and the search is made again with a branch at
 * each access to it. CHESS reduces its schedules on the same grounds.
 */
import { BROKEN, Model, type Problem } from "./model.ts";
import { CONSTANT, RACED_FOR, type Sharing } from "./sharing.ts";

/** In place of the most steps from a state to the end of its instant. */
const UNSEEN = -1;
/** A state keeps this mark if a rule broke further along the path. */
const ON_THE_PATH = -2;

interface Edge {
  to: number;
  steps: number;
}

interface Visit {
  state: number;
  edges: Edge[];
  /** Its one edge, if it has any, is a jump of the clock. */
  isStandstill: boolean;
  done: number;
  mostSteps: number;
}

class Search {
  readonly model: Model;
  readonly #sharing: Sharing;
  readonly #revisions: number;
  readonly #stepsPerInstant: number;
  /** For each state, the most steps that the cars can take from there before the clock jumps. */
  readonly #mostSteps: number[] = [];

  constructor(problem: Problem, sharing: Sharing) {
    this.model = new Model(problem, 0);
    this.#sharing = sharing;
    this.#revisions = sharing.revisions;
    this.#stepsPerInstant = problem.stepsPerInstant;
  }

  /** Whether one of its assumptions about the cells has turned out wrong. */
  get isStale(): boolean {
    return this.#sharing.revisions !== this.#revisions;
  }

  /** Throws BROKEN if a rule can break. It returns early once it is stale. A new search is at the start. */
  run(from: Model | null): void {
    const mostSteps = this.#mostSteps;
    if (from !== null) this.model.copyFrom(from);
    const start = this.#settle();
    const path: Visit[] = [
      { state: -1, edges: [start], isStandstill: true, done: 0, mostSteps: 0 },
    ];
    for (let visit = path.at(-1); visit && !this.isStale; visit = path.at(-1)) {
      const edge = visit.edges[visit.done];
      if (edge === undefined) {
        path.pop();
        if (path.length > 0) mostSteps[visit.state] = visit.isStandstill ? 0 : visit.mostSteps;
        continue;
      }
      const ahead = mostSteps[edge.to] as number;
      if (ahead === UNSEEN) {
        path.push(this.#visit(edge.to));
        continue;
      }
      // The cars spin if they can go round in a circle, or take too many steps in one instant.
      if (ahead === ON_THE_PATH || edge.steps + ahead > this.#stepsPerInstant) throw BROKEN;
      visit.mostSteps = Math.max(visit.mostSteps, edge.steps + ahead);
      visit.done++;
    }
  }

  #visit(state: number): Visit {
    const { model } = this;
    const sharing = this.#sharing;
    this.#mostSteps[state] = ON_THE_PATH;
    const edges: Edge[] = [];
    sharing.beginState();
    model.restore(state);
    for (let car = 0; car < model.carCount; car++) {
      if (!model.isReady(car)) continue;
      model.steps = 0;
      this.#move(car);
      edges.push(this.#settle());
      model.restore(state);
    }
    const isStandstill = edges.length === 0;
    if (isStandstill && model.jump()) edges.push(this.#settle());
    return { state, edges, isStandstill, done: 0, mostSteps: 0 };
  }

  /** Runs a car through its guarded accesses, and then through one call or one access that is raced for. */
  #move(car: number): void {
    const { model } = this;
    const sharing = this.#sharing;
    sharing.beginMove();
    for (;;) {
      const request = model.requestOf(car);
      if (request !== null) return model.serve(car, request);
      const leg = model.legOf(car);
      const sort = sharing.sortOf(leg);
      sharing.note(leg);
      model.take(car, leg);
      if (sort === RACED_FOR) return;
    }
  }

  /** Lets the cars go on for as long as their order cannot matter, and saves the state. */
  #settle(): Edge {
    const { model } = this;
    const mostSteps = this.#mostSteps;
    for (let hasMoved = true; hasMoved;) {
      hasMoved = false;
      for (let car = 0; car < model.carCount; car++)
        while (model.isReady(car) && this.#advanceIfFree(car)) hasMoved = true;
    }
    const to = model.save();
    if (to === mostSteps.length) mostSteps.push(UNSEEN);
    return { to, steps: model.steps };
  }

  /** A car is free if what it does next commutes with all that the others can do, or no other is ready. */
  #advanceIfFree(car: number): boolean {
    const { model } = this;
    const request = model.requestOf(car);
    if (request !== null) {
      if (!model.commutes(car, request) && !model.isAlone(car)) return false;
      model.serve(car, request);
      return true;
    }
    const leg = model.legOf(car);
    if (this.#sharing.sortOf(leg) !== CONSTANT && !model.isAlone(car)) return false;
    model.take(car, leg);
    return true;
  }
}

/** Tells from which states of one scenario a rule may break. It remembers what it has searched. */
export class EverySchedule {
  readonly #problem: Problem;
  readonly #sharing: Sharing;
  #search: Search;
  #statesOfStaleSearches = 0;

  constructor(problem: Problem, sharing: Sharing) {
    this.#problem = problem;
    this.#sharing = sharing;
    this.#search = new Search(problem, sharing);
  }

  get states(): number {
    return this.#statesOfStaleSearches + this.#search.model.states.size;
  }

  /**
   * Returns false if no schedule breaks a rule from the present state of `from`. The first call may
   * leave that out, to search from the start. The search lets other cars run between a call and the
   * code after it, which Umix does not, so true is only a suspicion.
   */
  mayBreak(from: Model | null = null): boolean {
    for (;;) {
      if (this.#search.isStale) {
        this.#statesOfStaleSearches = this.states;
        this.#search = new Search(this.#problem, this.#sharing);
      }
      try {
        this.#search.run(from);
        if (!this.#search.isStale) return false;
      } catch (thrown) {
        if (thrown === BROKEN) return true;
        throw thrown;
      }
    }
  }
}
