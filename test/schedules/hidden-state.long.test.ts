/**
 * Two schedules must not merge while a car still remembers which of them it came by. In each of these
 * roads, car 1 keeps what it read in a race in some out-of-the-way place, drives, and then looks at it.
 */
import { describe, expect, it } from "vitest";
import type { ProgramImage } from "#umix";
import { play, roadOf } from "./roads.ts";

/** Each reads `shm.x`, calls `cross`, and sets `seen` to what it had read. */
const TYPESCRIPT = {
  "a local": "const kept = shm.x; cross(from); seen = kept;",
  "a module's variable": "outer = shm.x; cross(from); seen = outer;",
  "a temporary": "seen = shm.x + cross(from);",
  "an argument": "seen = ((kept: number) => cross(from) + kept)(shm.x);",
  "a closure": "const get = closureOver(shm.x); cross(from); seen = get();",
  "a loop's own binding":
    "let get = () => 0; for (let i = shm.x; ; ) { get = () => i; break; } cross(from); seen = get();",
  "a private field": "const box = new Box(shm.x); cross(from); seen = box.get();",
  "a method's this": "seen = new Box(shm.x).crossAndGet(from);",
  "a static field": "Box.last = shm.x; cross(from); seen = Box.last;",
  "a Map": "const map = new Map([[0, shm.x]]); cross(from); seen = map.get(0);",
  "a typed array": "const row = Int32Array.of(shm.x); cross(from); seen = row[0];",
  "an iterator's array":
    "for (const kept of [9, shm.x]) if (kept === 9) cross(from); else seen = kept;",
  "the choice of a function": "const get = shm.x ? () => 1 : () => 0; cross(from); seen = get();",
  "the choice of a call": "if (shm.x) { cross(from); seen = 1; } else { cross(from); seen = 0; }",
  "a pending return": "seen = (() => { try { return shm.x; } finally { cross(from); } })();",
  "a handler": "const kept = shm.x; try { cross(from); throw 0; } catch { seen = kept; }",
  "the sign of a zero": "const kept = shm.x ? -0 : 0; cross(from); seen = Number(1 / kept < 0);",
  "the identity of an object":
    "const one = {}; const other = shm.x ? one : {}; cross(from); seen = Number(one === other);",
  "a pattern": "const { x } = shm; cross(from); seen = x;",
  "a bound function":
    "const get = ((x: number) => x).bind(null, shm.x); cross(from); seen = get();",
};

const C = {
  "a local": "int kept = shm.x; cross(from); seen = kept;",
  "a static": "static int kept; kept = shm.x; cross(from); seen = kept;",
  "a temporary": "seen = shm.x + cross(from);",
  "an argument": "seen = crossWith(from, shm.x);",
  "a local that a pointer reaches": "int kept = shm.x, *at = &kept; cross(from); seen = *at;",
  "half of a local": "struct { int a, b; } s; s.b = shm.x; s.a = cross(from); seen = s.b;",
  "an array of variable length": "int row[from + 1]; row[0] = shm.x; cross(from); seen = row[0];",
  "the heap": "int *at = malloc(sizeof *at); *at = shm.x; cross(from); seen = *at;",
  "the choice of a call": "if (shm.x) { cross(from); seen = 1; } else { cross(from); seen = 0; }",
  "a library routine's copy":
    "int kept; memcpy(&kept, &shm.x, sizeof kept); cross(from); seen = kept;",
  "the random numbers":
    "srand(1); int first = rand(); srand(1); if (shm.x) rand(); cross(from); seen = rand() != first;",
};

/** Car 1's speed is 100 for the first place, 200 for the second, and so on, plus the value that is fatal. */
function bodyOf(places: Record<string, string>): string {
  const cases = Object.values(places).map(
    (code, index) => `if (mph - mph % 100 == ${100 * (index + 1)}) { ${code} }`,
  );
  return `pace = (3600 - 3600 % mph) / mph;
    if (from == 1) { shm.x = 1; Wait(turn); cross(from); return; }
    ${cases.join("\n")}
    if (seen == mph % 100) EnterRoad(from);
    Signal(turn);`;
}

const CROSSING =
  "EnterRoad(from); for (move = 0; move < 10; move++) { Delay(pace); ProceedRoad(); }";

const typescript = `import { Delay, EnterRoad, ProceedRoad, Regshm, Seminit, Signal, Wait } from "umix/user";
  const shm = { x: 0 };
  let turn = 0, pace = 0, outer = 0;
  class Box {
    static last = 0;
    #kept: number;
    constructor(kept: number) { this.#kept = kept; }
    get(): number { return this.#kept; }
    crossAndGet(from: number): number { cross(from); return this.get(); }
  }
  const closureOver = (kept: number) => () => kept;
  function cross(from: number): number { let move; ${CROSSING} return 0; }
  export function InitRoad(): void { Regshm(shm); turn = Seminit(0); }
  export function driveRoad(from: number, mph: number): void { let seen = -1; ${bodyOf(TYPESCRIPT)} }`;

const c = `#include <stdlib.h>
  #include <string.h>
  #include "aux.h"
  #include "umix.h"
  struct { int x; } shm;
  int turn, pace;
  int cross(int from) { int move; ${CROSSING} return 0; }
  int crossWith(int from, int kept) { return cross(from) + kept; }
  void InitRoad() { Regshm((char *) &shm, sizeof shm); turn = Seminit(0); }
  void driveRoad(int from, int mph) { int seen = -1; ${bodyOf(C)} }`;

describe.each([
  { name: "pa3d.ts", text: typescript, places: Object.keys(TYPESCRIPT) },
  { name: "pa3d.c", text: c, places: Object.keys(C) },
])("in $name", (file) => {
  let road: ProgramImage | undefined;
  it.each(file.places)("a value in %s keeps two schedules apart", (place) => {
    road ??= roadOf(file);
    const speed = 100 * (file.places.indexOf(place) + 1);
    const runs = [0, 1, 2].map((fatal) => play(road, `0W${speed + fatal} 0E60 explore:all`));
    const rules = runs.map(({ violation }) => violation?.rule);
    expect(rules).toEqual(["drives-wrongly", "drives-wrongly", undefined]);
    expect(runs.map(({ search }) => search.cutOff)).toEqual([null, null, null]);
  });
});
