/**
 * Merging loses no failure. Each car does a few random things before it drives, so that every schedule
 * can also be run one by one. For each result that the first car could see, the checker is then given
 * a road that breaks a rule at that result.
 */
import { describe, expect, it } from "vitest";
import { Random, hasFatalViolation, outputOf, type ProgramImage } from "#umix";
import { countDeviations, enumerate, play, roadOf } from "./roads.ts";

/** SCENARIOS=500 is the thorough check. */
const SCENARIOS = Number(process.env.SCENARIOS ?? 12);

const SHORT_OPENINGS = [
  "seen = shm.x;",
  "seen = shm.y + 2;",
  "shm.x = seen + 1;",
  "shm.x = 0;",
  "shm.x = 3;",
  "shm.y = 1;",
  "Signal(gate);",
];
const LONG_OPENINGS = [
  "shm.x = shm.x + 1;",
  "shm.x = shm.x + 1;",
  "if (shm.y == 0) shm.x = 2;",
  "if (shm.x == 1) Wait(gate);",
  "Wait(lock); shm.x = seen + 2; Signal(lock);",
  "Wait(lock); seen = shm.x; Signal(lock);",
  "Signal(lock); seen = shm.x;",
];

const random = new Random("openings");
const OPENINGS = [
  ...SHORT_OPENINGS,
  ...LONG_OPENINGS,
  ...Array.from({ length: 20 }, () =>
    random.shuffled([random.pick(SHORT_OPENINGS), random.pick(LONG_OPENINGS)]).join(" "),
  ),
];

const RESULTS = Array.from({ length: 16 }, (_, result) => result);
const NO_RESULT = 99;

/** A car's speed tells it which opening to make, and at which result to enter the road a second time. */
const speedOf = (opening: number, fatalResult: number): number => 100 * (opening + 1) + fatalResult;

const BODY = `
  ${OPENINGS.map((opening, index) => `if (mph - mph % 100 == ${speedOf(index, 0)}) { ${opening} }`).join("\n")}
  Wait(road);
  EnterRoad(from);
  for (move = 0; move < 10; move++) { Delay((3600 - 3600 % mph) / mph); ProceedRoad(); }
  if (Getpid() == 1) {
    result = shm.x % 4 * 4 + seen % 4;
    Printf("<%d>", result);
    if (result == mph % 100) EnterRoad(from);
  }
  Signal(road);`;
const SEMAPHORES = "lock = Seminit(1); road = Seminit(1); gate = Seminit(0);";

const FILES = [
  {
    name: "pa3d.ts",
    text: `import { Delay, EnterRoad, Getpid, Printf, ProceedRoad } from "umix/user";
      import { Regshm, Seminit, Signal, Wait } from "umix/user";
      const shm = { x: 0, y: 0 };
      let lock = 0, road = 0, gate = 0;
      export function InitRoad(): void { Regshm(shm); ${SEMAPHORES} }
      export function driveRoad(from: number, mph: number): void {
        let seen = 0, move = 0, result = 0; ${BODY}
      }`,
  },
  {
    name: "pa3d.c",
    text: `#include "aux.h"
      #include "umix.h"
      struct { int x, y; } shm;
      int lock, road, gate;
      void InitRoad() { Regshm((char *) &shm, sizeof shm); ${SEMAPHORES} }
      void driveRoad(int from, int mph) {
        int seen = 0, move, result; ${BODY}
      }`,
  },
];

function workloadOf(openings: readonly number[], fatalResult: number): string {
  const carOf = (opening: number, car: number): string =>
    `0${car === 1 ? "E" : "W"}${speedOf(opening, car === 0 ? fatalResult : NO_RESULT)}`;
  return openings.map(carOf).join(" ");
}

/** Returns the fewest deviations that lead to each result, and to a deadlock. */
function fewestDeviationsTo(road: ProgramImage, openings: readonly number[]) {
  const fewest = new Map<number | "deadlock", number>();
  for (const { run, deviations } of enumerate(road, workloadOf(openings, NO_RESULT))) {
    const printed = /<(\d+)>/.exec(outputOf(run))?.[1];
    const ends = [
      ...(printed === undefined ? [] : [Number(printed)]),
      ...(hasFatalViolation(run) ? ["deadlock" as const] : []),
    ];
    for (const end of ends) if (!fewest.has(end)) fewest.set(end, deviations);
  }
  return fewest;
}

describe.each(FILES)("in $name", (file) => {
  it("the checker finds exactly the failures that enumeration does, with as few deviations", () => {
    const road = roadOf(file);
    const dice = new Random("scenarios");
    const counts = new Set<number>();
    for (let scenario = 0; scenario < SCENARIOS; scenario++) {
      const openings =
        scenario % 12 === 0
          ? [0, 1, 2].map(() => dice.below(SHORT_OPENINGS.length))
          : [0, 1].map(() => dice.below(OPENINGS.length));
      const fewest = fewestDeviationsTo(road, openings);
      for (const result of RESULTS) {
        const due = Math.min(fewest.get(result) ?? Infinity, fewest.get("deadlock") ?? Infinity);
        const workload = `${workloadOf(openings, result)} explore:all`;
        const run = play(road, workload);
        const found = hasFatalViolation(run) ? countDeviations(run.violation.workload) : Infinity;
        expect({ workload, found, cutOff: run.search.cutOff }).toEqual({
          workload,
          found: due,
          cutOff: null,
        });
        counts.add(due);
      }
    }
    // The cases include results that no schedule gives, and results that take several deviations.
    expect([...counts]).toEqual(expect.arrayContaining([0, 1, Infinity]));
    expect(counts.size).toBeGreaterThan(3);
  });
});
