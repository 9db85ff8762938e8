import { expect, it } from "vitest";
import { judgeEfficiency } from "../../src/rules/resources.ts";

it.each([
  [350, 3, "takes 3.5 steps on average. Points are deducted above 3."],
  [8030, 80, "takes 80.3 steps on average. Points are deducted above 80."],
  [123_456, 1000, "takes 1,234.6 steps on average. Points are deducted above 1,000."],
])("%i steps in 100 calls are told as they were measured", (steps, free, words) => {
  const usage = {
    costs: { call: { count: 100, steps } },
    staticSamples: [],
    busiestPosition: null,
  };
  const rules = { freeSteps: { call: free }, freeStaticBytes: 1, deductions: { "slow-switch": 5 } };
  expect(judgeEfficiency([{ usage }], rules).findings[0].message).toContain(words);
});
