import { test } from "vitest";
import { expectSameAsV8 } from "./against-v8.ts";

test("generated programs do what they do in V8, with and without switches", () => {
  for (let seed = 0; seed < 15; seed++) expectSameAsV8(seed);
});
