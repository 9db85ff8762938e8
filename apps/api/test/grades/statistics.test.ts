import { expect, test } from "vitest";
import { countOverTime, scoreStatisticsOf } from "../../src/grades/statistics.ts";

test("each score is in one bin, full marks and more in the last", () => {
  const { histogram, mean, median } = scoreStatisticsOf([0, 9.99, 10, 90, 100, 105], 100);
  expect(histogram.map(({ count }) => count)).toEqual([2, 1, 0, 0, 0, 0, 0, 0, 0, 3]);
  expect([mean, median]).toEqual([52.5, 50]);
});

test("a class without scores has no mean", () => {
  expect(scoreStatisticsOf([], 100)).toMatchObject({ mean: null, median: null });
  expect(countOverTime([], null)).toEqual([]);
});

test("no span holds turn-ins from both sides of the deadline", () => {
  const dueAt = "2027-01-17T22:07:30.000Z";
  const due = Date.parse(dueAt);
  expect(countOverTime([due + 1000, due + 999, due - 1, due - 4 * 86_400_000], dueAt)).toEqual([
    { from: "2027-01-13T21:07:30.000Z", to: "2027-01-13T22:07:30.000Z", count: 1 },
    { from: "2027-01-17T21:07:30.000Z", to: dueAt, count: 2 },
    { from: dueAt, to: "2027-01-17T23:07:30.000Z", count: 1 },
  ]);
});
