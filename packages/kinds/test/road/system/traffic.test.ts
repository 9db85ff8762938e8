/** Each rule of the road at its boundary: the last story that keeps it, and the first that breaks it. */
import { expect, it } from "vitest";
import { parseWorkload } from "#umix";
import { arrivalsIn, grammar, secondsPerPosition } from "../../../road/workload.ts";
import { Traffic } from "../../../road/system/traffic.ts";

/** Tells a story of cars, which have all arrived by second 10. Returns the rule that it breaks. */
function ruleBrokenBy(cars, story) {
  const traffic = new Traffic(arrivalsIn(parseWorkload(grammar, cars)), (breach) => {
    throw breach;
  });
  for (const car of traffic.cars) car.stage = "waiting";
  const carOf = (pid) => traffic.cars[pid - 1];
  const road = {
    traffic,
    carOf,
    enter: (pid) => traffic.enter(carOf(pid), carOf(pid).from, 10),
    move(pid, moves) {
      for (let made = 0; made < moves; made++) {
        traffic.delay(carOf(pid), secondsPerPosition(carOf(pid)));
        traffic.proceed(carOf(pid), 10);
      }
    },
    standStill: (blocked) =>
      traffic.checkNeedlessWaits({ isBlocked: (pid) => pid === blocked, describe: () => "waits" }),
  };
  try {
    for (const [action, ...args] of story) {
      if (typeof action === "function") action(road);
      else road[action](...args);
    }
    return null;
  } catch (breach) {
    if (breach instanceof Error) throw breach;
    return breach.rule;
  }
}

const drives = (pid, moves) => [
  ["enter", pid],
  ["move", pid, moves],
];
const delays = (seconds) => [({ traffic, carOf }) => traffic.delay(carOf(1), seconds)];
const proceeds = [({ traffic, carOf }) => traffic.proceed(carOf(1), 10)];
const ends = [({ traffic, carOf }) => traffic.finish(carOf(1), 10)];

it.each([
  [
    "a car enters once the first position is free",
    "0W60,60",
    [...drives(1, 1), ["enter", 2]],
    null,
  ],
  ["but not before", "0W60,60", [...drives(1, 0), ["enter", 2]], "crash"],
  [
    "a car enters once the opposing one has left",
    "0W60 0E60",
    [...drives(1, 10), ["enter", 2]],
    null,
  ],
  ["but not a move before", "0W60 0E60", [...drives(1, 9), ["enter", 2]], "crash"],
  ["a car closes up on the one ahead", "0W60,60", [...drives(1, 2), ...drives(2, 1)], null],
  ["but does not take its position", "0W60,60", [...drives(1, 2), ...drives(2, 2)], "crash"],
  ["a car joins as a rival arrives", "0W60,60 10E60", [...drives(1, 1), ["enter", 2]], null],
  ["but not a second after", "0W60,60 9E60", [...drives(1, 1), ["enter", 2]], "joins-late"],
  [
    "an end keeps the road as a rival arrives",
    "0W60,60 10E60",
    [...drives(1, 10), ["enter", 2]],
    null,
  ],
  ["but not a second after", "0W60,60 9E60", [...drives(1, 10), ["enter", 2]], "out-of-turn"],
  [
    "a car waits with one free position ahead",
    "0W60,60",
    [...drives(1, 2), ["enter", 2], ["standStill", 2]],
    null,
  ],
  ["but not with two", "0W60,60", [...drives(1, 3), ["enter", 2], ["standStill", 2]], "stalls"],
  [
    "a car waits until two positions are free",
    "0W60,60",
    [...drives(1, 1), ["standStill", 2]],
    null,
  ],
  ["but no longer", "0W60,60", [...drives(1, 2), ["standStill", 2]], "kept-waiting"],
  ["unless the other end waits", "0W60,60 0E60", [...drives(1, 2), ["standStill", 2]], null],
  ["a car waits for opposing traffic", "0W60 0E60", [...drives(1, 9), ["standStill", 2]], null],
  [
    "but not at an empty road",
    "0W60 0E60",
    [...drives(1, 10), ["standStill", 2]],
    "road-left-empty",
  ],
  ["a car at 70 mph delays for 51 seconds", "0W70", [["enter", 1], delays(51), proceeds], null],
  ["and not for 52", "0W70", [["enter", 1], delays(52)], "drives-wrongly"],
  ["nor twice", "0W70", [["enter", 1], delays(51), delays(51)], "drives-wrongly"],
  ["and does not move without", "0W70", [["enter", 1], proceeds], "drives-wrongly"],
  ["a car ends after ten moves", "0W60", [...drives(1, 10), ends], null],
  ["and not after nine", "0W60", [...drives(1, 9), ends], "drives-wrongly"],
])("%s (%s)", (_, cars, story, rule) => {
  expect(ruleBrokenBy(cars, story)).toBe(rule);
});
