import { expect, test } from "vitest";
import { traceLength } from "#umix";
import { encodeScript } from "../../../../context-switch/system/script.ts";
import {
  firstDifferenceOf,
  haveSameSwitchOrder,
} from "../../../../context-switch/judge/comparing/first-difference.ts";
import {
  expectedRunOf,
  FORK,
  yieldSteps,
} from "../../../../context-switch/judge/comparing/scripts.ts";

const normal = expectedRunOf(encodeScript([FORK, ...yieldSteps(2, 1)]));
const endingIn = (cause, side, message) => ({ ...normal, halt: { cause, side, message } });
const thrown = endingIn("uncaught-exception", "program", "Uncaught Error: mine");
const thrownInKernel = endingIn("uncaught-exception", "kernel", "Uncaught Error: mine");
const cutOff = endingIn("output-limit", "program", "Too much output");

test.each([
  ["normally", normal],
  ["with the program's own exception", thrown],
])("two runs with the same events that both end %s are alike", (_, run) => {
  expect(firstDifferenceOf(run, { ...run })).toBeNull();
  expect(haveSameSwitchOrder(run, { ...run })).toBe(true);
});

test.each([
  ["a crash in place of a normal end", normal, thrown, "panic"],
  ["another exception", thrown, endingIn("uncaught-exception", "program", "Other"), "panic"],
  [
    "another cause, in the same words",
    thrown,
    endingIn("panic", "program", thrown.halt.message),
    "panic",
  ],
  ["the program's exception, thrown by the kernel", thrown, thrownInKernel, "panic"],
  ["a limit, even one that the built-in switch meets too", cutOff, cutOff, "limit"],
])("the right events followed by %s are a fault", (_, expected, actual, kind) => {
  expect(firstDifferenceOf(expected, actual)).toEqual({ kind, at: traceLength(normal.trace) });
  expect(haveSameSwitchOrder(expected, actual)).toBe(false);
});
