import { expect, it } from "vitest";
import { describeNextSteps } from "../../../src/workbench/results/next-steps.ts";

it("puts a space between two pieces of advice", () => {
  const text = describeNextSteps({ isPassed: false, maySearchForCause: true, savedAs: "a.ts" });
  expect(text).toContain("”. A generated test failed.");
});
