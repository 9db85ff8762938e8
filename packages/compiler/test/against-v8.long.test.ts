import { test } from "vitest";
import { expectSameAsV8 } from "./against-v8.ts";

/** SEEDS=250 is the thorough check, which takes too long for every change. */
const SEEDS = Number(process.env.SEEDS ?? 70);

test("many more generated programs do what they do in V8, with and without switches", () => {
  for (let seed = 15; seed < SEEDS; seed++) expectSameAsV8(seed);
});
