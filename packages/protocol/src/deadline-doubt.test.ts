import { expect, test } from "vitest";
import { doubtAboutDeadline } from "./deadline-doubt.ts";

const doubt = (year) =>
  doubtAboutDeadline(`${year}-01-17T22:00:00Z`, Date.parse("2027-01-04T00:00Z"));

test("a deadline is doubted when its year is one off, either way", () => {
  expect(doubt(2026)).toContain("has passed");
  expect(doubt(2027)).toBeNull();
  expect(doubt(2028)).toContain("378 days away");
});
