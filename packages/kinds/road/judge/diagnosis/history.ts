/**
 * The events of one run, with the queries that several checks make about them. An event is a car's
 * memory access, semaphore call or move along the road. An Acquisition is a Wait that has succeeded
 * (see events.ts).
 */
import type { RawRecording } from "#protocol";
import { arrivalsIn, type Arrival, type Operation } from "../../workload.ts";
import { isAccess, isSemaphoreCall } from "./events.ts";
import type {
  Access,
  CarEvent,
  BlockedWait,
  DatalessEvent,
  Semaphore,
  Acquisition,
} from "./events.ts";
import { readRecording } from "./read-recording.ts";

type Stage = "not-arrived" | "before-entry" | "driving" | "finished";

export class RoadHistory {
  /** The events of InitRoad, before the first car arrives. */
  readonly setUpEvents: readonly CarEvent[];
  /** The cars' events, in order. */
  readonly events: readonly CarEvent[];
  readonly semaphores: readonly Semaphore[];
  /** The Waits in which cars are still blocked at the end of the run, ordered by pid. */
  readonly blockedWaits: readonly BlockedWait[];
  readonly #unreleasedAcquisitions: readonly Acquisition[];
  readonly #arrivals: readonly Arrival[];
  readonly #semaphoreIdReads: Set<Access | null>;

  constructor(recording: RawRecording, operations: readonly Operation[]) {
    const { events, semaphores, blockedWaits, unreleased } = readRecording(recording);
    const firstArrival = events.find(({ kind }) => kind === "arrives")?.index ?? events.length;
    this.setUpEvents = events.slice(0, firstArrival);
    this.events = events.slice(firstArrival);
    this.semaphores = semaphores;
    this.blockedWaits = blockedWaits;
    this.#unreleasedAcquisitions = unreleased;
    this.#arrivals = arrivalsIn(operations);
    this.#semaphoreIdReads = new Set(events.filter(isSemaphoreCall).map(({ idRead }) => idRead));
  }

  /** The pids of all cars, whether they have arrived or not. */
  get cars(): number[] {
    return this.#arrivals.map((_, index) => index + 1);
  }

  driveInOppositeDirections(one: number, other: number): boolean {
    return this.#arrivals[one - 1]?.from !== this.#arrivals[other - 1]?.from;
  }

  /** Returns the car's events after `start`, or all of its events if `start` is not given. */
  eventsOf(car: number, start?: CarEvent): CarEvent[] {
    return this.events.filter(({ pid, index }) => pid === car && index > (start?.index ?? -1));
  }

  first(car: number, kind: DatalessEvent["kind"]): CarEvent | undefined {
    return this.events.find((carEvent) => carEvent.pid === car && carEvent.kind === kind);
  }

  last(car: number, kind: CarEvent["kind"]): CarEvent | undefined {
    return this.events.findLast((carEvent) => carEvent.pid === car && carEvent.kind === kind);
  }

  /**
   * Returns how far the car's trip had come just before the event `when`, or at the end of the run
   * if `when` is not given. A car is "finished" after it has left the road.
   */
  stageOf(car: number, when?: CarEvent): Stage {
    const hasDone = (kind: DatalessEvent["kind"]): boolean =>
      (this.first(car, kind)?.index ?? Infinity) < (when?.index ?? Infinity);
    if (hasDone("leaves")) return "finished";
    if (hasDone("moves")) return "driving";
    return hasDone("arrives") ? "before-entry" : "not-arrived";
  }

  carsInStage(stage: Stage, when?: CarEvent): number[] {
    return this.cars.filter((car) => this.stageOf(car, when) === stage);
  }

  /**
   * Returns the car's position when the run ends, counted from the end of the road at which it
   * entered.
   */
  positionOf(car: number): number {
    return this.eventsOf(car).filter(({ kind }) => kind === "moves").length;
  }

  blockedWaitOf(car: number): BlockedWait | undefined {
    return this.blockedWaits.find(({ pid }) => pid === car);
  }

  /**
   * Returns the Acquisitions of the semaphore that have not been released by the end of the run,
   * the oldest first.
   */
  unreleasedAcquisitionsOf(semaphore: Semaphore): Acquisition[] {
    return this.#unreleasedAcquisitions.filter(
      (unreleasedAcquisition) => unreleasedAcquisition.semaphore === semaphore,
    );
  }

  /**
   * Returns the memory accesses among the events, except for reads that only fetch a semaphore's
   * id.
   */
  accessesIn(events: readonly CarEvent[]): Access[] {
    return events.filter(isAccess).filter((access) => !this.#semaphoreIdReads.has(access));
  }
}
