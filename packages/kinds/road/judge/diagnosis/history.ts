/**
 * The events of one run, with the queries that several checks make about them. An event is a car's
 * memory access, semaphore call or move along the road. An Acquisition is a Wait that has succeeded
 * (see acts.ts).
 */
import type { Tape } from "#protocol";
import { arrivalsIn, type Arrival, type Operation } from "../../workload.ts";
import { isAccess, isCall } from "./acts.ts";
import type { Access, Act, BlockingAct, PlainAct, Semaphore, Take } from "./acts.ts";
import { readTape } from "./read-tape.ts";

type Stage = "not-arrived" | "before-entry" | "driving" | "finished";

export class RoadHistory {
  /** The events of InitRoad, before the first car arrives. */
  readonly setUp: readonly Act[];
  /** The cars' events, in order. */
  readonly acts: readonly Act[];
  readonly semaphores: readonly Semaphore[];
  /** The Waits in which cars are still blocked at the end of the run, ordered by pid. */
  readonly waits: readonly BlockingAct[];
  readonly #holds: readonly Take[];
  readonly #arrivals: readonly Arrival[];
  readonly #idReads: Set<Access | null>;

  constructor(tape: Tape, operations: readonly Operation[]) {
    const { acts, semaphores, waits, holds } = readTape(tape);
    const firstArrival = acts.find(({ kind }) => kind === "arrives")?.index ?? acts.length;
    this.setUp = acts.slice(0, firstArrival);
    this.acts = acts.slice(firstArrival);
    this.semaphores = semaphores;
    this.waits = waits;
    this.#holds = holds;
    this.#arrivals = arrivalsIn(operations);
    this.#idReads = new Set(acts.filter(isCall).map(({ idRead }) => idRead));
  }

  /** The pids of all cars, whether they have arrived or not. */
  get cars(): number[] {
    return this.#arrivals.map((_, index) => index + 1);
  }

  areOpposed(one: number, other: number): boolean {
    return this.#arrivals[one - 1]?.from !== this.#arrivals[other - 1]?.from;
  }

  /** Returns the car's events after `start`, or all of its events if `start` is not given. */
  actsOf(car: number, start?: Act): Act[] {
    return this.acts.filter(({ pid, index }) => pid === car && index > (start?.index ?? -1));
  }

  first(car: number, kind: PlainAct["kind"]): Act | undefined {
    return this.acts.find((act) => act.pid === car && act.kind === kind);
  }

  last(car: number, kind: Act["kind"]): Act | undefined {
    return this.acts.findLast((act) => act.pid === car && act.kind === kind);
  }

  /**
   * Returns how far the car's trip had come just before the event `when`, or at the end of the run
   * if `when` is not given. A car is "finished" after it has left the road.
   */
  stageOf(car: number, when?: Act): Stage {
    const hasDone = (kind: PlainAct["kind"]): boolean =>
      (this.first(car, kind)?.index ?? Infinity) < (when?.index ?? Infinity);
    if (hasDone("leaves")) return "finished";
    if (hasDone("moves")) return "driving";
    return hasDone("arrives") ? "before-entry" : "not-arrived";
  }

  carsThatAre(stage: Stage, when?: Act): number[] {
    return this.cars.filter((car) => this.stageOf(car, when) === stage);
  }

  /**
   * Returns the car's position when the run ends, counted from the end of the road at which it
   * entered.
   */
  positionOf(car: number): number {
    return this.actsOf(car).filter(({ kind }) => kind === "moves").length;
  }

  waitOf(car: number): BlockingAct | undefined {
    return this.waits.find(({ pid }) => pid === car);
  }

  /**
   * Returns the Acquisitions of the semaphore that have not been released by the end of the run,
   * the oldest first.
   */
  unreleasedTakesOf(semaphore: Semaphore): Take[] {
    return this.#holds.filter((hold) => hold.semaphore === semaphore);
  }

  /**
   * Returns the memory accesses among the events, except for reads that only fetch a semaphore's
   * id.
   */
  accessesIn(acts: readonly Act[]): Access[] {
    return acts.filter(isAccess).filter((access) => !this.#idReads.has(access));
  }
}
