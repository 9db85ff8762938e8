import { expect, test } from "vitest";
import { formatTime } from "../../../../src/terminal/time.ts";
import { formatDeadline } from "../../../../src/commands/student/server/times.ts";

test("a time is shown in the course's zone, to the second and never rounded up", () => {
  const time = formatTime("2027-01-18T07:59:59.900Z", "America/Los_Angeles");
  expect(time).toBe("2027-01-17 23:59:59 PST");
  expect(formatTime("2027-07-01T07:00:00Z", "America/Los_Angeles")).toContain("00:00:00 PDT");
});

test.each([
  ["2027-01-18T06:00:01Z", "which has passed"],
  ["2027-01-18T05:59:30Z", "in under a minute"],
  ["2027-01-18T04:00:01Z", "in 119 minutes"],
  ["2027-01-16T06:00:01Z", "in 47 hours"],
  ["2027-01-15T06:00:01Z", "in 2 days"],
])("the time left at %s is rounded down", (now, left) => {
  expect(formatDeadline("2027-01-18T06:00:00Z", "UTC", now)).toContain(left);
});
