/**
 * The fixed scenarios (lists of arriving cars) that are tried under every schedule. Cars can race
 * only within one instant of the simulated clock, so these scenarios make the cars' events
 * coincide. The road is a row of NUMPOS positions. Every car takes a multiple of 30 seconds to
 * cross a position, and arrives just as an earlier car arrives, enters, leaves the first position,
 * is in mid-road or leaves the road.
 */
import { distinctAscending } from "../../lists.ts";
import { EAST, NUMPOS, WEST } from "../../semaphores/kind.ts";
import { secondsPerPosition, type Arrival } from "../workload.ts";

const ENDS = [WEST, EAST];

/** Speeds in mph. They differ enough for a faster car to catch up with a slower one on the road. */
const SLOW = 30;
const MEDIUM = 60;
const FAST = 120;

const FIRST_CAR_SECONDS_PER_POSITION = secondsPerPosition({ mph: MEDIUM });

/**
 * The arrival times of the second car, in units of the time that the first car takes for one
 * position. A fast car that arrives at 2.5 catches up in mid-road just as the first car moves. One
 * that arrives at 5.5 catches up just as the first car leaves.
 */
const PAIR_ARRIVAL_TIMES = [0, 0.5, 1, 2, 2.5, 5.5, NUMPOS - 1, NUMPOS, NUMPOS + 1];
const TRIPLE_ARRIVAL_TIMES = [0, 1, 2.5, NUMPOS];

/** The speeds of the second and the third car, in scenarios of three cars. */
const SPEEDS_FOR_THREE = [
  [MEDIUM, MEDIUM],
  [FAST, FAST],
  [SLOW, FAST],
] as const;

/**
 * Returns the times at which the second car arrives, enters, leaves the first position and leaves
 * the road, if it never waits longer than it must.
 */
function eventTimesOfSecondCar(first: Arrival, second: Arrival): number[] {
  const secondsToCross = secondsPerPosition(second);
  const follows = second.from === first.from;
  const enters = Math.max(
    second.time,
    follows ? FIRST_CAR_SECONDS_PER_POSITION : NUMPOS * FIRST_CAR_SECONDS_PER_POSITION,
  );
  const leaves = Math.max(
    enters + NUMPOS * secondsToCross,
    NUMPOS * FIRST_CAR_SECONDS_PER_POSITION + secondsToCross,
  );
  return [second.time, enters, enters + secondsToCross, leaves];
}

/** Returns one car from each end of the road for each of `times`. */
function carsAt(times: readonly number[], mph: number): Arrival[] {
  return times.flatMap((time) => ENDS.map((from) => ({ time, from, mph })));
}

/** Converts to seconds from units of the time that the first car takes to cross one position. */
const toSeconds = (timesInPositions: readonly number[]): number[] =>
  timesInPositions.map((positions) => positions * FIRST_CAR_SECONDS_PER_POSITION);

function pairsWith(first: Arrival): Arrival[][] {
  return [MEDIUM, FAST, SLOW]
    .flatMap((mph) => carsAt(toSeconds(PAIR_ARRIVAL_TIMES), mph))
    .map((second) => [first, second]);
}

function triplesWith(first: Arrival): Arrival[][] {
  const arrivalTimes = toSeconds(TRIPLE_ARRIVAL_TIMES);
  return SPEEDS_FOR_THREE.flatMap(([secondMph, thirdMph]) =>
    carsAt(arrivalTimes, secondMph).flatMap((second) => {
      const times = distinctAscending([
        ...arrivalTimes,
        ...eventTimesOfSecondCar(first, second),
      ]).filter((time) => time >= second.time);
      return carsAt(times, thirdMph).map((third) => [first, second, third]);
    }),
  );
}

/**
 * Returns two scenarios with three cars from one end. In the first, car 2 catches up with car 1
 * just as car 3 leaves the first position. In the second, car 3 catches up with car 2 just as car 1
 * leaves the road.
 */
function convoysWith(first: Arrival): Arrival[][] {
  const behind = (positions: number, mph: number): Arrival => ({
    ...first,
    time: positions * FIRST_CAR_SECONDS_PER_POSITION,
    mph,
  });
  return [
    [first, behind(1, FAST), behind(3, FAST)],
    [first, behind(1, SLOW), behind(8, FAST)],
  ];
}

const FIRST_CARS = carsAt([0], MEDIUM);

/**
 * Scenarios with fewer cars come first, so that the first one to fail has as few cars as possible.
 */
export const FIXED_SCENARIOS: readonly Arrival[][] = [
  ...FIRST_CARS.map((first) => [first]),
  ...FIRST_CARS.flatMap(pairsWith),
  ...FIRST_CARS.flatMap(triplesWith),
  ...FIRST_CARS.flatMap(convoysWith),
];
