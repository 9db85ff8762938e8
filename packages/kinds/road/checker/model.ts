/**
 * The model checker's state of one scenario (a list of cars with their arrival times), as a few
 * integers: each car's private state, the shared memory, the semaphores and the traffic. The model
 * imitates a real run (../system/drive.ts), its dispatcher and the built-in semaphores, without
 * running the student's code. Cars are numbered from 0 here.
 *
 * The automaton is the state machine that is learned from the student's code. A car pauses at each
 * system call and access to shared memory, and a transition is its execution from one pause to the
 * next.
 */
import { STRAY_INDEX, type RunInputs, type Breach } from "#umix";
import { MAXSEMS } from "../../semaphores/kind.ts";
import { Traffic, type Car, type BlockedCars } from "../system/traffic.ts";
import type { Arrival } from "../workload.ts";
import type { Automaton, Transition, CarState } from "./automaton.ts";
import { SearchBudget, SearchCutOffError } from "./budget.ts";
import type { SystemCall } from "./car-runner.ts";
import { VectorSet } from "./vector-set.ts";

/** The model throws this when it breaks a rule that the search is looking for. */
export const RULE_BROKEN: Error = Object.freeze(new Error("A rule is broken in the model"));

/** The input of every search of one scenario. */
export interface SearchProblem {
  automaton: Automaton;
  arrivals: readonly Arrival[];
  /**
   * Returns whether the search is looking for this violation of a rule. The model continues past
   * any other violation. `lapse` is the category of a violation that does not end a real run.
   */
  isSearchTarget(breach: Pick<Breach, "lapse">): boolean;
  /**
   * If the cars take more steps than this without the clock moving, they are taken to busy-wait.
   */
  stepsPerInstant: number;
  maxStates: number;
  maxBytes: number;
  /** The budget, in steps, to which each transition and each saved state is charged. */
  stepBudget: SearchBudget;
  onProgress: RunInputs["onSearchProgress"];
}

/**
 * The indexes of the words in a state's header. The header is followed by three lists, each with
 * one word per car: `#carStates`, `#waitStates` and `#trafficWords`.
 */
const NOW = 0;
const SEMAPHORE_COUNT = 1;
const SHARED_MEMORY = 2;
const SEMAPHORES = 3;
const HEADER_WORDS = 4;

/**
 * The word at SHARED_MEMORY or SEMAPHORES normally holds the number of a vector in
 * `#savedSharedMemory` or `#savedSemaphores`. It holds this value if the vector has changed since
 * it was saved.
 */
const UNSAVED = -1;
/** In `#carStates`, this marks a car whose process has ended. */
const EXITED = -1;
const READY = 0;

/** The model has room for each car to create this many semaphores, besides those of InitRoad. */
const SPARE_SEMAPHORES_PER_CAR = 2;
const BUDGET_COST_PER_SAVED_STATE = 10;
const PROGRESS_INTERVAL_STATES = 1000;

export class Model {
  readonly carCount: number;
  readonly states: VectorSet;
  /** Extra words at the end of each state, in which a search may keep data of its own. */
  readonly extra: Int32Array;
  /**
   * The steps that the student's code has taken. The searches reset this count, and so does
   * `advanceClock`.
   */
  steps = 0;
  /** This is called when a car falls asleep or is woken by a Signal. */
  onSleepOrWake: (car: number) => void = () => undefined;
  readonly #problem: SearchProblem;
  readonly #automaton: Automaton;
  readonly #traffic: Traffic;
  readonly #blockedCars: BlockedCars = {
    isBlocked: (pid) => this.#waitsOn(pid - 1) !== null,
    describe: () => "it waits",
  };
  readonly #words: Int32Array;
  readonly #carStates: Int32Array;
  /**
   * Why each car cannot run. For a car in a Wait, this is its position in the semaphore's queue,
   * from 1. For a sleeping car, it is the time to wake plus 1. For a ready car, it is READY.
   */
  readonly #waitStates: Int32Array;
  readonly #trafficWords: Int32Array;
  /** The values in the shared memory region. */
  readonly #sharedMemory: Int32Array;
  readonly #semaphores: Int32Array;
  /**
   * Many states have the same shared region or the same semaphores, so each distinct vector of
   * those is stored only once.
   */
  readonly #savedSharedMemory: VectorSet;
  readonly #savedSemaphores: VectorSet;

  constructor(problem: SearchProblem, extraWords: number) {
    const { automaton, arrivals } = problem;
    const count = arrivals.length;
    this.#problem = problem;
    this.#automaton = automaton;
    this.carCount = count;
    this.#traffic = new Traffic(arrivals, (breach) => this.#breakRule(breach));

    this.#words = new Int32Array(HEADER_WORDS + 3 * count + extraWords);
    const listAt = (index: number): Int32Array =>
      this.#words.subarray(HEADER_WORDS + index * count, HEADER_WORDS + (index + 1) * count);
    this.#carStates = listAt(0);
    this.#waitStates = listAt(1);
    this.#trafficWords = listAt(2);
    this.extra = this.#words.subarray(HEADER_WORDS + 3 * count);
    this.#sharedMemory = automaton.initialCells.slice();
    const room = automaton.initialSemaphores.length + SPARE_SEMAPHORES_PER_CAR * count;
    this.#semaphores = new Int32Array(Math.min(room, MAXSEMS));
    this.#semaphores.set(automaton.initialSemaphores);
    this.#words.set([0, automaton.initialSemaphores.length, UNSAVED, UNSAVED]);
    for (const [car, { pid, from, mph, time }] of this.#traffic.cars.entries()) {
      this.#carStates[car] = automaton.start({ pid, from, mph }).id;
      this.#waitStates[car] = time > 0 ? time + 1 : READY;
    }

    const memory = new SearchBudget(problem.maxBytes, "memory");
    this.states = new VectorSet(this.#words.length, memory);
    this.#savedSharedMemory = new VectorSet(this.#sharedMemory.length, memory);
    this.#savedSemaphores = new VectorSet(this.#semaphores.length, memory);
  }

  /**
   * Saves the present state, and returns its number. States are numbered in the order in which they
   * are first saved.
   */
  save(): number {
    const words = this.#words;
    this.#problem.stepBudget.spend(BUDGET_COST_PER_SAVED_STATE);
    if (words[SHARED_MEMORY] === UNSAVED)
      words[SHARED_MEMORY] = this.#savedSharedMemory.add(this.#sharedMemory);
    if (words[SEMAPHORES] === UNSAVED)
      words[SEMAPHORES] = this.#savedSemaphores.add(this.#semaphores);
    this.#traffic.saveTo(this.#trafficWords);
    const states = this.states.size;
    const { maxStates, onProgress } = this.#problem;
    if (states >= maxStates) throw new SearchCutOffError("states");
    if (states > 0 && states % PROGRESS_INTERVAL_STATES === 0) onProgress?.({ states, maxStates });
    return this.states.add(words);
  }

  restore(state: number): void {
    const words = this.#words;
    const sharedMemoryBefore = words[SHARED_MEMORY];
    const semaphoresBefore = words[SEMAPHORES];
    this.states.copyVector(state, words);
    if (words[SHARED_MEMORY] !== sharedMemoryBefore)
      this.#savedSharedMemory.copyVector(words[SHARED_MEMORY] as number, this.#sharedMemory);
    if (words[SEMAPHORES] !== semaphoresBefore)
      this.#savedSemaphores.copyVector(words[SEMAPHORES] as number, this.#semaphores);
    this.#traffic.restoreFrom(this.#trafficWords);
  }

  /** Copies the present state of another model of the same problem. */
  copyFrom(other: Model): void {
    const words = this.#words;
    other.#traffic.saveTo(other.#trafficWords);
    words.set(other.#words.subarray(0, other.#words.length - other.extra.length));
    words[SHARED_MEMORY] = UNSAVED;
    words[SEMAPHORES] = UNSAVED;
    this.#sharedMemory.set(other.#sharedMemory);
    this.#semaphores.set(other.#semaphores);
    this.#traffic.restoreFrom(this.#trafficWords);
    this.steps = other.steps;
  }

  isReady(car: number): boolean {
    return this.#carStates[car] !== EXITED && this.#waitStates[car] === READY;
  }

  readyCars(): number[] {
    const cars: number[] = [];
    for (let car = 0; car < this.carCount; car++) if (this.isReady(car)) cars.push(car);
    return cars;
  }

  /** Returns whether no other car is ready. */
  isOnlyReadyCar(car: number): boolean {
    for (let other = 0; other < this.carCount; other++)
      if (other !== car && this.isReady(other)) return false;
    return true;
  }

  /** Returns the call that a car is paused at, or null if it is about to run its code. */
  pendingCallOf(car: number): SystemCall | null {
    return this.#carStateOf(car).pendingCall;
  }

  /** Returns the transition that a car with no pending call would take now. */
  nextTransitionOf(car: number): Transition {
    const carState = this.#carStateOf(car);
    this.#problem.stepBudget.spend(carState.transitions.length);
    return this.#automaton.transitionFrom(carState, this.#sharedMemory);
  }

  /** Runs a car's code up to its next pause. */
  applyTransition(car: number, transition: Transition): void {
    // A car's first transition is its call of driveRoad, so the car has now arrived.
    if (transition.from.reachedBy === null) this.#carOf(car).stage = "waiting";
    if (transition.hasStrayIndex) this.#breakRule({ lapse: STRAY_INDEX });
    this.steps += transition.steps;
    // `to` is null if the student's code halted the system, for example by crashing.
    if (transition.to === null || this.steps > this.#problem.stepsPerInstant) throw RULE_BROKEN;
    for (const { cell, valueId } of transition.cellsAfter) {
      this.#sharedMemory[cell] = valueId;
      this.#words[SHARED_MEMORY] = UNSAVED;
    }
    this.#carStates[car] = transition.to.id;
  }

  /** Carries out the call that a car is paused at. */
  performCall(car: number, { call, argument }: SystemCall): void {
    const traffic = this.#traffic;
    const now = this.#words[NOW] as number;
    switch (call) {
      case "Seminit":
        return this.#returnFromCall(car, this.#createSemaphore(argument));
      case "Wait":
        return this.#wait(car, argument);
      case "Signal":
        return this.#returnFromCall(car, this.#signal(argument));
      case "Delay": {
        const seconds = traffic.delay(this.#carOf(car), argument);
        this.#returnFromCall(car, 0);
        if (seconds !== null) this.#sleep(car, seconds);
        return;
      }
      case "EnterRoad":
        traffic.enter(this.#carOf(car), argument, now);
        return this.#returnFromCall(car, 0);
      case "ProceedRoad": {
        const missing = traffic.insertMissingDelay(this.#carOf(car));
        if (missing !== null) return this.#sleep(car, missing);
        traffic.proceed(this.#carOf(car), now);
        return this.#returnFromCall(car, 0);
      }
      case "Exit":
        traffic.finish(this.#carOf(car), now);
        this.#carStates[car] = EXITED;
    }
  }

  /**
   * Returns whether the call commutes with everything that the other cars can do. A Signal commutes
   * with a Wait, because the waiting car continues in either order. That is not so if the semaphore
   * was created with a negative value.
   */
  commutes(car: number, { call, argument }: SystemCall): boolean {
    // The stage "through" means that the car has left the road.
    if (call === "Exit") return this.#carOf(car).stage === "through";
    if (call !== "Signal") return call === "Delay";
    if (!this.#semaphoreExists(argument)) return false;
    const value = this.#semaphores[argument] as number;
    return value >= 0 || value + this.#countWaiters(argument) >= 0;
  }

  /**
   * Moves the clock to the next time at which a car wakes. Call this only when no car is ready.
   * Returns false if the run is over.
   */
  advanceClock(): boolean {
    const { carCount } = this;
    const waitStates = this.#waitStates;
    let soonest = Infinity;
    for (let car = 0; car < carCount; car++)
      if (this.#isAsleep(car)) soonest = Math.min(soonest, waitStates[car] as number);
    if (soonest === Infinity) {
      if (waitStates.some((waitState) => waitState !== READY)) throw RULE_BROKEN;
      return false;
    }
    this.#traffic.checkNeedlessWaits(this.#blockedCars);
    this.#words[NOW] = soonest - 1;
    for (let car = 0; car < carCount; car++)
      if (waitStates[car] === soonest && this.#isAsleep(car)) waitStates[car] = READY;
    this.steps = 0;
    return true;
  }

  #breakRule(breach: Pick<Breach, "lapse">): void {
    if (this.#problem.isSearchTarget(breach)) throw RULE_BROKEN;
  }

  #carStateOf(car: number): CarState {
    return this.#automaton.carStates[this.#carStates[car] as number] as CarState;
  }

  #carOf(car: number): Car {
    return this.#traffic.cars[car] as Car;
  }

  #returnFromCall(car: number, result: number): void {
    this.#carStates[car] = this.#automaton.afterResult(this.#carStateOf(car), result).id;
  }

  #sleep(car: number, seconds: number): void {
    this.#waitStates[car] = (this.#words[NOW] as number) + seconds + 1;
    this.onSleepOrWake(car);
  }

  #isAsleep(car: number): boolean {
    return this.#waitStates[car] !== READY && this.#waitsOn(car) === null;
  }

  /** Returns the id of the semaphore on which the car is blocked, or null if there is none. */
  #waitsOn(car: number): number | null {
    if (this.#waitStates[car] === READY) return null;
    const pendingCall = this.pendingCallOf(car);
    return pendingCall?.call === "Wait" ? pendingCall.argument : null;
  }

  #countWaiters(id: number): number {
    let count = 0;
    for (let car = 0; car < this.carCount; car++) if (this.#waitsOn(car) === id) count++;
    return count;
  }

  #semaphoreExists(id: number): boolean {
    return id >= 0 && id < (this.#words[SEMAPHORE_COUNT] as number);
  }

  /** Adds `amount` to a semaphore, and returns its new value. */
  #addToSemaphore(id: number, amount: number): number {
    const value = (this.#semaphores[id] as number) + amount;
    this.#semaphores[id] = value;
    this.#words[SEMAPHORES] = UNSAVED;
    return value;
  }

  #createSemaphore(value: number): number {
    const id = this.#words[SEMAPHORE_COUNT] as number;
    if (id === MAXSEMS) return -1;
    // The student's code creates more semaphores than the model has room for.
    if (id === this.#semaphores.length) throw new SearchCutOffError("model");
    this.#words[SEMAPHORE_COUNT] = id + 1;
    this.#addToSemaphore(id, value);
    return id;
  }

  #wait(car: number, id: number): void {
    if (!this.#semaphoreExists(id)) this.#returnFromCall(car, -1);
    else if (this.#addToSemaphore(id, -1) >= 0) this.#returnFromCall(car, 0);
    else this.#waitStates[car] = this.#countWaiters(id) + 1;
  }

  #signal(id: number): number {
    if (!this.#semaphoreExists(id)) return -1;
    this.#addToSemaphore(id, 1);
    for (let car = 0; car < this.carCount; car++) {
      if (this.#waitsOn(car) !== id) continue;
      this.#waitStates[car] = (this.#waitStates[car] as number) - 1;
      if (this.#waitStates[car] !== READY) continue;
      this.#returnFromCall(car, 0);
      this.onSleepOrWake(car);
    }
    return 0;
  }
}
