import { test } from "vitest";
import { expectSameAsV8 } from "./against-v8.ts";

test("many more generated programs do what they do in V8, with and without switches", () => {
  for (let seed = 15; seed < 250; seed++) expectSameAsV8(seed);
});
