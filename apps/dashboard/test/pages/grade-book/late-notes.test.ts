import type { Grade } from "#protocol";
import { expect, it } from "vitest";
import {
  describeLateness,
  describeLateDaysUsed,
} from "../../../src/pages/grade-book/late-notes.ts";

const late = { score: 100, lateDays: 3, freeLateDays: 3, penaltyPercent: 0 } as Grade;

it("counts the late days that two parts share only once", () => {
  expect([3, 1, 0].map((spent) => describeLateDaysUsed(late, spent))).toEqual([
    "3 late days used",
    "1 late day used",
    "Late days counted under another part",
  ]);
});

it("says that days are reserved while the grade is not known", () => {
  expect(describeLateDaysUsed({ ...late, score: null }, 3)).toBe(
    "3 late days reserved until graded",
  );
});

it("marks a late grade whether or not it cost points, and no other", () => {
  const grades = [late, { ...late, penaltyPercent: 30 }, { ...late, lateDays: 0 }];
  expect(grades.map(describeLateness)).toEqual(["3 days late", "3 days late, −30%", null]);
});
