/** The scenarios that grading tries under every schedule. They are the same for every secret. */
import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { Random, type KernelEvent } from "#umix";
import { FIXED_SCENARIOS } from "../../packages/kinds/road/judge/fixed-scenarios.ts";
import { GENERATORS } from "../../packages/kinds/road/judge/generators.ts";
import {
  secondsPerPosition,
  printScenario,
  type Arrival,
} from "../../packages/kinds/road/workload.ts";
import { samplePath, sampleSource } from "../support/samples.ts";
import { countDeviations, play, roadOf } from "./roads.ts";

const scriptFor = (secret: string): string =>
  GENERATORS["every-schedule"](new Random(secret), "").join("\n");

it("does not depend on the secret", () => {
  expect(scriptFor("one")).toBe(scriptFor("another"));
});

/** Returns what a car does in each of its instants, as pairs of a second and a deed. */
function deedsOf(car: Arrival, pid: number, events: KernelEvent[]): [number, string][] {
  const moves = events
    .filter((event) => event.pid === pid && ["moves", "leaves"].includes(event.kind))
    .map(({ at }) => at);
  const deeds: [number, string][] = [[car.time, "arrives"]];
  for (let move = 1; move < moves.length; move++) {
    const due = moves[move - 1] + secondsPerPosition(car);
    if (moves[move] > due) deeds.push([due, "catches up"], [moves[move], "is let go on"]);
    const deed = move === 1 ? "clears the entrance" : move === 10 ? "leaves" : "moves";
    deeds.push([moves[move], deed]);
  }
  return deeds;
}

it("has each two events that can fall in one instant", () => {
  const road = roadOf(sampleSource("pa3-road/correct/dispatcher-lets-cars-in.ts"));
  const seen = new Set<string>();
  for (const cars of FIXED_SCENARIOS) {
    const options = { kernelEvents: 5000, settings: { onlyEvents: true } };
    const { kernelEvents } = play(road, printScenario(cars), options);
    const deeds = cars.flatMap((car, index) =>
      deedsOf(car, index + 1, kernelEvents).map(([at, deed]) => ({ car, at, deed })),
    );
    for (const one of deeds) {
      for (const other of deeds.filter(({ car, at }) => car !== one.car && at === one.at))
        seen.add(`${one.deed} + ${other.deed}`);
    }
  }
  const deeds = ["arrives", "clears the entrance", "moves", "catches up", "is let go on", "leaves"];
  const pairs = deeds.flatMap((one) => deeds.map((other) => `${one} + ${other}`));
  const impossible = [
    // Only one car can be on the first position, or on the last.
    "clears the entrance + clears the entrance",
    "leaves + leaves",
    // These take a fourth car, since the one that is let go on frees the way for the one behind it.
    "catches up + is let go on",
    "is let go on + catches up",
  ];
  expect(new Set(pairs).difference(seen)).toEqual(new Set(impossible));
});

it.each(readdirSync(samplePath("pa3-road/wrong")))("catches %s", (name) => {
  expect(
    play(roadOf(sampleSource(`pa3-road/wrong/${name}`)), scriptFor("a secret")).violation,
  ).not.toBeNull();
});

// A lost update takes one preemption. For the lost wake-up, the car behind must also be the first to run.
it.each([
  ["counts-outside-the-lock.ts", { cars: 2, deviations: 1 }],
  ["wake-up-lost-behind-a-car.c", { cars: 2, deviations: 2 }],
  ["empty-road-keeps-its-direction.ts", { cars: 2, deviations: 0 }],
])("shows %s with the fewest cars, and then the fewest deviations", (name, fewest) => {
  const road = roadOf(sampleSource(`pa3-road/wrong/${name}`));
  const { workload, rule } = play(road, scriptFor("a secret")).violation;
  const deviations = countDeviations(workload);
  expect({ cars: workload.split(" ").length - deviations, deviations }).toEqual(fewest);
  expect(play(road, workload).violation.rule).toBe(rule);
});
