import { expect, it } from "vitest";
import { summarizeTests } from "../../../src/pages/submission/test-summary.ts";

it.each([
  [0, 0, "This assignment has no public tests"],
  [3, 0, "Every public test passes"],
  [3, 1, "1 of 3 public tests did not pass"],
])("sums up %i public tests, of which %i did not pass", (total, notPassed, expected) => {
  expect(summarizeTests(total, notPassed, "public test")).toBe(expected);
});
