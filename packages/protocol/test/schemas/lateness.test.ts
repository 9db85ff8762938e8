import { expect, test } from "vitest";
import { describeLateness } from "../../src/schemas/lateness.ts";

test.each([
  [0, 0, 0, false, "on time"],
  [2, 0, 20, true, "2 days late (-20%)"],
  [2, 2, 0, true, "2 days late (2 late days used)"],
  [3, 1, 20, true, "3 days late (1 late day used, -20%)"],
  [1, 0, 0, true, "1 day late"],
  [2, 0, 20, false, "2 days late (if it counts, it loses 20%)"],
  [3, 1, 20, false, "3 days late (if it counts, it uses 1 late day and loses 20%)"],
])("lateness is put into words: %i, %i, %i, %s", (...row) => {
  const [lateDays, freeLateDays, penaltyPercent, charged, words] = row;
  expect(describeLateness({ lateDays, freeLateDays, penaltyPercent, charged })).toBe(words);
});

test("a turn-in after the closing time shows its charge only if a pin makes it count", () => {
  const late = { lateDays: 2, freeLateDays: 0, penaltyPercent: 20, tooLate: true };
  expect(describeLateness({ ...late, charged: false })).toBe("too late to count");
  expect(describeLateness({ ...late, charged: true })).toBe("2 days late (-20%)");
});
