import { expect, it } from "vitest";
import { headingScores, scoreOf } from "../src/report-score.ts";

const test = (heading, score, maxScore) => ({
  heading,
  score,
  maxScore,
  status: score === maxScore ? "passed" : "failed",
});
const deduction = (rule, points) => ({ rule, points, consequence: "deduction" });
const report = (tests, findings = [], status = "graded") => ({
  status,
  tests,
  findings,
  maxDeduction: 30,
  efficiency: { maxScore: 10 },
});
const perfect = [test("A", 40, 40), test("B", 50, 50)];

it("gives the efficiency points only when every test passes", () => {
  expect(scoreOf(report(perfect))).toBe(100);
  expect(headingScores(report([test("A", 0.1, 1), test("A", 0.2, 1), test("B", 5, 5)]))).toEqual([
    { heading: "A", score: 0.3, maxScore: 2 },
    { heading: "B", score: 5, maxScore: 5 },
    { heading: "Efficiency", score: 0, maxScore: 10 },
  ]);
});

it.each([
  [63, 73],
  [62.99, 62.99],
])(
  "gives them at 70%% of the tests' points, if the report says so: %d scores %d",
  (earned, score) => {
    const efficiency = { maxScore: 10, needsPercent: 70 };
    expect(scoreOf({ ...report([test("A", earned, 90)]), efficiency })).toBe(score);
  },
);

it("charges for a rule once, however often it is broken, and never for advice", () => {
  const advice = { rule: "b", points: 5, consequence: "advice" };
  expect(scoreOf(report(perfect, [deduction("a", 10), deduction("a", 10), advice]))).toBe(90);
});

it("caps the deductions after waivers, not before", () => {
  const findings = [deduction("a", 20), deduction("b", 15), deduction("c", 5)];
  expect(scoreOf(report(perfect, findings))).toBe(70);
  expect(scoreOf(report(perfect, findings), ["c"])).toBe(70);
  expect(scoreOf(report(perfect, findings), ["a"])).toBe(80);
});

it("never goes below zero, and no waiver lifts a rejection", () => {
  expect(scoreOf(report([test("A", 4, 90)], [deduction("a", 10)]))).toBe(0);
  expect(scoreOf(report(perfect, [], "rejected"), ["builtin-switch"])).toBe(0);
});
