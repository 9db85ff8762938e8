import { times, type Rulebook } from "#grading";
import { MAXPROCS, type Random } from "#umix";
import { EAST, NUMPOS, WEST } from "../../semaphores/kind.ts";
import { paceOf, printScenario, type Arrival } from "../workload.ts";
import { FAMILY } from "./family.ts";

const SPEEDS = [10, 20, 30, 40, 60, 70, 90, 120];

const seedFrom = (random: Random): number => random.below(2 ** 31);

/**
 * Returns a random scenario, which is a list of arriving cars, with at most `maxCars` cars. Most
 * cars arrive just as an earlier car arrives, moves or leaves, because races happen at those times.
 */
function randomScenario(random: Random, most: number): string {
  const eastChanceOutOfSix = random.between(1, 5);
  const cars: Arrival[] = [];
  let emptyAt = 0;
  for (let count = random.between(2, most); count > 0; count--) {
    const other = cars.length > 0 ? random.pick(cars) : null;
    const moves = [0, 0, random.below(NUMPOS), NUMPOS];
    const moments = other
      ? [
          ...moves.map((made) => other.time + made * paceOf(other)),
          emptyAt,
          other.time + random.below(400),
          random.below(emptyAt + 400),
        ]
      : [0];
    const car = {
      time: random.pick(moments),
      from: random.below(6) < eastChanceOutOfSix ? EAST : WEST,
      mph: random.pick(SPEEDS),
    };
    cars.push(car);
    emptyAt = Math.max(emptyAt, car.time) + NUMPOS * paceOf(car);
  }
  return printScenario(cars);
}

/**
 * Returns every scenario of `count` cars in which the later cars arrive just as the first car
 * arrives, leaves the first position, is in mid-road or leaves the road. The speeds differ, so that
 * no other events coincide.
 */
function coincidingScenarios(count: number, from: number): string[] {
  const first = { time: 0, from, mph: 60 };
  const moments = [0, 1, 2.5, NUMPOS].map((moves) => moves * paceOf(first));
  let scenarios: Arrival[][] = [[first]];
  for (const mph of [70, 110].slice(0, count - 1)) {
    scenarios = scenarios.flatMap((cars) =>
      moments
        .filter((time) => cars.every((car) => time >= car.time))
        .flatMap((time) => [WEST, EAST].map((end) => [...cars, { time, from: end, mph }])),
    );
  }
  return scenarios.map((cars) => printScenario(cars));
}

export const GENERATORS: Rulebook["generators"] = {
  /**
   * These run without preemption. The fixed scenarios come first, so that a simple mistake is found
   * whatever the random seed is.
   */
  arrivals: (random) => [
    ...[WEST, EAST].flatMap((end) => coincidingScenarios(3, end)),
    ...times(1000, (index) => randomScenario(random, index < 500 ? 5 : MAXPROCS)),
  ],

  /**
   * "every-schedule" and "few-preemptions" use no random numbers, so their scenarios do not depend
   * on the course's random seed.
   */
  "every-schedule": () => FAMILY.map((cars) => `${printScenario(cars)} explore:all`),

  "few-preemptions": () => [
    ...[WEST, EAST]
      .flatMap((end) => coincidingScenarios(2, end))
      .map((cars) => `${cars} explore:60`),
    ...coincidingScenarios(3, WEST).map((cars) => `${cars} explore:45`),
  ],

  "random-schedules": (random) =>
    times(
      500,
      (index) =>
        `${randomScenario(random, index < 350 ? 5 : MAXPROCS)} random:2@${seedFrom(random)}`,
    ),
};
