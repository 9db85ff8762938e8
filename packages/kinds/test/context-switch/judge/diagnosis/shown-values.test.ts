import { expect, test } from "vitest";
import { arrayLengths } from "../../../../context-switch/judge/diagnosis/shown-values.ts";

test.each([
  ["7", []],
  ["[]", []],
  ["[0, 0, 0]", [3]],
  ['["a, [b]", "\\"]"]', [2]],
  ["[{a: 1, b: 2}, {a: 1, b: 2}]", [2]],
  ["{flags: [0, 0], pids: [1]}", [2, 1]],
  ["[0, 0, …]", [null]],
  ["[{a: 1}, {a: …", [null]],
])("the arrays in %s have the lengths %j", (shown, lengths) => {
  expect(arrayLengths(shown)).toEqual(lengths);
});
