/**
 * The scenarios that are tried under every schedule. Cars race only within an instant, so the family
 * makes their events coincide. Every pace is a multiple of 30 seconds, and each car comes just as an
 * earlier one arrives, enters, clears the entrance, is on its way or leaves.
 */
import { EAST, NUMPOS, WEST } from "../../semaphores/kind.ts";
import { paceOf, type Arrival } from "../workload.ts";

const ENDS = [WEST, EAST];

/** A fast car catches up with an even one, and is then held up. A slow one holds up both. */
const SLOW = 30;
const EVEN = 60;
const FAST = 120;

const PACE = paceOf({ mph: EVEN });

/**
 * When the second of two cars comes, in moves of the first. A fast car that comes after 2.5 of them
 * catches up in mid-road just as the first moves, and after 5.5 just as it leaves.
 */
const MOMENTS_FOR_TWO = [0, 0.5, 1, 2, 2.5, 5.5, NUMPOS - 1, NUMPOS, NUMPOS + 1];
const MOMENTS_FOR_THREE = [0, 1, 2.5, NUMPOS];

/** Those of the second and the third car. */
const SPEEDS_FOR_THREE = [
  [EVEN, EVEN],
  [FAST, FAST],
  [SLOW, FAST],
] as const;

/** Returns when the second car arrives, enters, clears the entrance and leaves, on a road that wastes no time. */
function momentsOf(first: Arrival, second: Arrival): number[] {
  const pace = paceOf(second);
  const follows = second.from === first.from;
  const enters = Math.max(second.time, follows ? PACE : NUMPOS * PACE);
  const leaves = Math.max(enters + NUMPOS * pace, NUMPOS * PACE + pace);
  return [second.time, enters, enters + pace, leaves];
}

/** Returns a car from each end for each of those times. */
function carsAt(times: readonly number[], mph: number): Arrival[] {
  return times.flatMap((time) => ENDS.map((from) => ({ time, from, mph })));
}

const secondsOf = (moments: readonly number[]): number[] => moments.map((moves) => moves * PACE);

function pairsWith(first: Arrival): Arrival[][] {
  return [EVEN, FAST, SLOW]
    .flatMap((mph) => carsAt(secondsOf(MOMENTS_FOR_TWO), mph))
    .map((second) => [first, second]);
}

function triplesWith(first: Arrival): Arrival[][] {
  const moments = secondsOf(MOMENTS_FOR_THREE);
  return SPEEDS_FOR_THREE.flatMap(([secondMph, thirdMph]) =>
    carsAt(moments, secondMph).flatMap((second) => {
      const times = [...new Set([...moments, ...momentsOf(first, second)])]
        .filter((time) => time >= second.time)
        .sort((one, other) => one - other);
      return carsAt(times, thirdMph).map((third) => [first, second, third]);
    }),
  );
}

/**
 * In the first of these, the second car catches up just as the third clears the entrance. In the other,
 * the third catches up with the second just as the first leaves.
 */
function convoysWith(first: Arrival): Arrival[][] {
  const behind = (moves: number, mph: number): Arrival => ({ ...first, time: moves * PACE, mph });
  return [
    [first, behind(1, FAST), behind(3, FAST)],
    [first, behind(1, SLOW), behind(8, FAST)],
  ];
}

const FIRST_CARS = carsAt([0], EVEN);

/** Those with fewer cars come first, so that the first failure has the fewest. */
export const FAMILY: readonly Arrival[][] = [
  ...FIRST_CARS.map((first) => [first]),
  ...FIRST_CARS.flatMap(pairsWith),
  ...FIRST_CARS.flatMap(triplesWith),
  ...FIRST_CARS.flatMap(convoysWith),
];
