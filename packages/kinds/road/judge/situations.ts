/**
 * Lists the traffic situations that a solution to the road assignment must handle, and finds which
 * of them a student's tests cover.
 */
import { situationCoverage, type Situation, type SituationList, type RecordedTest } from "#grading";
import { MAXPROCS } from "#umix";
import { arrivalsIn, secondsPerPosition, type Arrival, type Operation } from "../workload.ts";

/** The times of one car's trip over the road, in seconds. */
interface Trip extends Arrival {
  entered: number;
  /** The time at which the car moved off the first position. */
  clearedEntrance: number;
  left: number;
  /** Whether the car stayed on some position for longer than its speed requires. */
  wasHeldUp: boolean;
}

/** One car's trip, with the trips of the other cars in its scenario. */
interface CarInTraffic {
  car: Trip;
  sameEnd: Trip[];
  otherEnd: Trip[];
}

function tripsOf({ run, operations }: RecordedTest<Operation>): Trip[] {
  return arrivalsIn(operations).map((arrival, index) => {
    const times = run.kernelEvents
      .filter(({ kind, pid }) => pid === index + 1 && (kind === "moves" || kind === "leaves"))
      .map(({ at }) => at);
    const [entered = Infinity, clearedEntrance = Infinity] = times;
    const wasHeldUp = times.some(
      (at, move) => at - (times[move - 1] ?? at) > secondsPerPosition(arrival),
    );
    return { ...arrival, entered, clearedEntrance, left: times.at(-1) ?? Infinity, wasHeldUp };
  });
}

function carsIn(test: RecordedTest<Operation>): CarInTraffic[] {
  const trips = tripsOf(test);
  return trips.map((car) => ({
    car,
    sameEnd: trips.filter((other) => other !== car && other.from === car.from),
    otherEnd: trips.filter((other) => other.from !== car.from),
  }));
}

const isWaitingAtTime = ({ time, entered }: Trip, second: number): boolean =>
  time < second && second < entered;
const isOnRoadAtTime = ({ entered, left }: Trip, second: number): boolean =>
  entered < second && second < left;

const SITUATIONS: SituationList<CarInTraffic> = [
  [
    "together-at-one-end",
    "two cars that arrive at the same end of the road in the same second",
    ({ car, sameEnd }) => sameEnd.some(({ time }) => time === car.time),
  ],
  [
    "together-at-both-ends",
    "two cars that arrive at opposite ends of the road in the same second",
    ({ car, otherEnd }) => otherEnd.some(({ time }) => time === car.time),
  ],
  [
    "as-entrance-clears",
    "a car that arrives just as the one ahead moves off the first position",
    ({ car, sameEnd }) => sameEnd.some(({ clearedEntrance }) => clearedEntrance === car.time),
  ],
  [
    "as-leader-leaves",
    "a car that arrives just as one from its own end leaves the road",
    ({ car, sameEnd }) => sameEnd.some(({ left }) => left === car.time),
  ],
  [
    "as-rival-leaves",
    "a car that arrives just as one from the other end leaves the road",
    ({ car, otherEnd }) => otherEnd.some(({ left }) => left === car.time),
  ],
  ["held-up", "a fast car that catches up with a slow one", ({ car }) => car.wasHeldUp],
  [
    "moving-together",
    "two cars of one speed, the second right behind the first",
    ({ car, sameEnd }) =>
      sameEnd.some(
        ({ mph, clearedEntrance }) => mph === car.mph && clearedEntrance === car.entered,
      ),
  ],
  [
    "queue-at-one-end",
    "two cars or more that wait at one end for oncoming traffic",
    ({ car, sameEnd, otherEnd }) =>
      sameEnd.some((other) => other.time === car.time || isWaitingAtTime(other, car.time)) &&
      otherEnd.some((other) => isOnRoadAtTime(other, car.time)),
  ],
  [
    "must-not-follow",
    "a car that arrives while cars going in its direction are on the road, and another car waits at the other end",
    ({ car, sameEnd, otherEnd }) =>
      sameEnd.some((other) => isOnRoadAtTime(other, car.time)) &&
      otherEnd.some((other) => isWaitingAtTime(other, car.time)),
  ],
  [
    "loses-its-turn",
    "a car that is waiting to enter behind a car going in its direction, when a third car arrives at the other end",
    ({ car, sameEnd, otherEnd }) =>
      otherEnd.some((other) => isWaitingAtTime(other, car.time)) &&
      otherEnd.some((other) => isOnRoadAtTime(other, car.time)) &&
      !sameEnd.some((other) => isWaitingAtTime(other, car.time)),
  ],
  [
    "empty-again",
    "a car that finds the road empty, after others have used it",
    ({ car, sameEnd, otherEnd }) => {
      const earlier = [...sameEnd, ...otherEnd].filter(({ time }) => time < car.time);
      return earlier.length > 0 && earlier.every(({ left }) => left < car.time);
    },
  ],
  [
    "most-cars",
    `${MAXPROCS} cars, which is the maximum`,
    ({ sameEnd, otherEnd }) => 1 + sameEnd.length + otherEnd.length === MAXPROCS,
  ],
];

export function situationsIn(tests: readonly RecordedTest<Operation>[]): Situation[] {
  return situationCoverage(SITUATIONS, tests.flatMap(carsIn));
}
