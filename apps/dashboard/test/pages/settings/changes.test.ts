import { expect, it } from "vitest";
import { changesBetween, type Settings } from "../../../src/pages/settings/changes.ts";

const shown: Settings = {
  title: "Context switching",
  opens: null,
  due: "2027-11-07 01:30",
  closes: null,
  timezone: "America/Los_Angeles",
  graceMinutes: 0,
  latePenaltyPercent: 10,
  counting: "last",
  languages: ["c", "typescript"],
};

it("leaves a time alone that was not edited", () => {
  const edited = { ...structuredClone(shown), graceMinutes: 5 };
  expect(changesBetween(shown, edited)).toEqual({ graceMinutes: 5 });
});

it("reads the times that it shows in a new zone", () => {
  expect(changesBetween(shown, { ...shown, timezone: "UTC" })).toEqual({
    timezone: "UTC",
    opens: null,
    due: "2027-11-07 01:30",
    closes: null,
  });
});
