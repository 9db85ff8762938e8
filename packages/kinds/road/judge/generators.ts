import { times, type Rulebook } from "#grading";
import { MAXPROCS, type Random } from "#umix";
import { EAST, NUMPOS, WEST } from "../../semaphores/kind.ts";
import { secondsPerPosition, printScenario, type Arrival } from "../workload.ts";
import { FIXED_SCENARIOS } from "./fixed-scenarios.ts";

const SPEEDS = [10, 20, 30, 40, 60, 70, 90, 120];

const seedFrom = (random: Random): number => random.below(2 ** 31);

/**
 * Returns a random scenario, which is a list of arriving cars, with at most `maxCars` cars. Most
 * cars arrive just as an earlier car arrives, moves or leaves, because races happen at those times.
 */
function randomScenario(random: Random, maxCars: number): string {
  const eastChanceOutOfSix = random.between(1, 5);
  const cars: Arrival[] = [];
  let roadClearTime = 0;
  for (let count = random.between(2, maxCars); count > 0; count--) {
    const other = cars.length > 0 ? random.pick(cars) : null;
    const moves = [0, 0, random.below(NUMPOS), NUMPOS];
    const candidateTimes = other
      ? [
          ...moves.map(
            (positionsCrossed) => other.time + positionsCrossed * secondsPerPosition(other),
          ),
          roadClearTime,
          other.time + random.below(400),
          random.below(roadClearTime + 400),
        ]
      : [0];
    const car = {
      time: random.pick(candidateTimes),
      from: random.below(6) < eastChanceOutOfSix ? EAST : WEST,
      mph: random.pick(SPEEDS),
    };
    cars.push(car);
    roadClearTime = Math.max(roadClearTime, car.time) + NUMPOS * secondsPerPosition(car);
  }
  return printScenario(cars);
}

/**
 * Returns every scenario of `count` cars in which the later cars arrive just as the first car
 * arrives, leaves the first position, is halfway through the third position or leaves the road. The
 * speeds differ, so that no other events coincide.
 */
function coincidingScenarios(count: number, from: number): string[] {
  const first = { time: 0, from, mph: 60 };
  const candidateTimes = [0, 1, 2.5, NUMPOS].map((moves) => moves * secondsPerPosition(first));
  let scenarios: Arrival[][] = [[first]];
  for (const mph of [70, 110].slice(0, count - 1)) {
    scenarios = scenarios.flatMap((cars) =>
      candidateTimes
        .filter((time) => cars.every((car) => time >= car.time))
        .flatMap((time) => [WEST, EAST].map((end) => [...cars, { time, from: end, mph }])),
    );
  }
  return scenarios.map((cars) => printScenario(cars));
}

export const GENERATORS: Rulebook["generators"] = {
  /**
   * These scenarios run without preemption. Those from `coincidingScenarios` come first. They are
   * not random, so a simple mistake is found whatever the random seed is.
   */
  arrivals: (random) => [
    ...[WEST, EAST].flatMap((end) => coincidingScenarios(3, end)),
    ...times(1000, (index) => randomScenario(random, index < 500 ? 5 : MAXPROCS)),
  ],

  /**
   * "every-schedule" and "few-preemptions" use no random numbers, so their scenarios do not depend
   * on the course's random seed.
   */
  "every-schedule": () => FIXED_SCENARIOS.map((cars) => `${printScenario(cars)} explore:all`),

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
