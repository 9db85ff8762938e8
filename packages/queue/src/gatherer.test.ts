import { expect, test } from "vitest";
import { Gatherer } from "./gatherer.ts";

test("what comes during a pause is sent together, once and in order", async () => {
  const batches = [];
  const gatherer = new Gatherer(20, async (items) => void batches.push(items));
  await gatherer.add([1]);
  await Promise.all([gatherer.add([2]), gatherer.add([3, 4])]);
  await gatherer.add([5]);
  expect(batches).toEqual([[1], [2, 3, 4], [5]]);
});
