import { expect, it } from "vitest";
import { splitAtCode } from "../../src/text/code-spans.ts";
import { formatNumber, formatPercent } from "../../src/text/numbers.ts";
import { formatDuration, toWallTime } from "../../src/text/times.ts";

it("writes a time as the course's clocks show it, with seconds only if it has any", () => {
  expect(toWallTime("2027-01-18T08:00:00Z", "America/Los_Angeles")).toBe("2027-01-18 00:00");
  expect(toWallTime("2027-07-18T06:59:59Z", "America/Los_Angeles")).toBe("2027-07-17 23:59:59");
});

it("never tells of more time than there is", () => {
  expect([119_999, 7_199_999, 172_799_999].map(formatDuration)).toEqual([
    "119 seconds",
    "119 minutes",
    "47 hours",
  ]);
});

it("never rounds a share to all or to none, or shows no grade as zero", () => {
  expect([0, 1, 4999, 5000].map((part) => formatPercent(part, 5000))).toEqual([
    "0%",
    "1%",
    "99%",
    "100%",
  ]);
  expect(formatNumber(null)).toBe("–");
});

it("takes what stands between two backticks on a line for code, and leaves a lone one", () => {
  expect(splitAtCode("Run `umix test`, not `x\ny`")).toEqual(["Run ", "umix test", ", not `x\ny`"]);
});
