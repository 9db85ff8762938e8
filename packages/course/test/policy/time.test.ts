import { describe, expect, test } from "vitest";
import { changePolicy, DEFAULT_POLICY, makeExtension } from "../../src/policy/changes.ts";
import { formatTime } from "../../src/policy/time.ts";
import { parseTime } from "../../src/policy/typed-time.ts";

const LOS_ANGELES = "America/Los_Angeles";

describe("a typed time", () => {
  test.each([
    ["2027-01-17 22:00", "2027-01-18T06:00:00.000Z"],
    ["2027-07-17 22:00", "2027-07-18T05:00:00.000Z"],
    ["2027-01-17 22:00:30", "2027-01-18T06:00:30.000Z"],
    [" 2027-01-17T22:00 ", "2027-01-18T06:00:00.000Z"],
    ["2027/1/17 9:05", "2027-01-17T17:05:00.000Z"],
    ["2027-01-17 10:00 pm", "2027-01-18T06:00:00.000Z"],
    ["2027-01-17 12:00AM", "2027-01-17T08:00:00.000Z"],
    ["2027-01-17 12:00 PM", "2027-01-17T20:00:00.000Z"],
    ["2027-01-17T22:00:00.123Z", "2027-01-17T22:00:00.123Z"],
    ["2027-01-17 22:00 +05:30", "2027-01-17T16:30:00.000Z"],
    ["2027-11-07 01:30-07:00", "2027-11-07T08:30:00.000Z"],
    ["2027-11-07 01:30-08:00", "2027-11-07T09:30:00.000Z"],
    ["2027-11-07 01:30 PST", "2027-11-07T09:30:00.000Z"],
    ["2027-01-17 22:00:00 GMT+1", "2027-01-17T21:00:00.000Z"],
    ["2027-01-17 22:00 CET", "2027-01-17T21:00:00.000Z"],
    ...[
      "2027-01-17 22:00:00 PST",
      "2027-01-17 22:00:00 America/Los_Angeles",
      "2027-01-17 10pm",
      "2027-01-18 1am EST",
      "Jan 17, 2027 10 p.m. PT",
      "Jan 17 10pm",
      "Sunday, January 17th, 2027 at 10:00\u202fPM",
      "10pm on Sun 17 Jan 2027",
      "10pm, the 17th of January 2027",
      "17-Jan-2027 22:00",
      "17.01.2027 22.00",
      "1/17/2027 22:00",
      "17/1/2027 22h00",
      "Mon, 18 Jan 2027 06:00:00 GMT",
    ].map((typed) => [typed, "2027-01-18T06:00:00.000Z"]),
    ["Oct 2 2027 noon", "2027-10-02T19:00:00.000Z"],
    ["noon Oct 2 2027", "2027-10-02T19:00:00.000Z"],
  ])("%s in Los Angeles is %s", (typed, instant) => {
    expect(parseTime(typed, LOS_ANGELES, new Date("2026-12-01"))).toBe(instant);
  });

  test.each([
    ["2027-03-14 02:30", /does not exist in America\/Los_Angeles: the clocks go forward/],
    ["2027-11-07 01:30", /occurs twice.*"2027-11-07 01:30-07:00".*"2027-11-07 01:30-08:00"/],
    ["2027-01-17", /no time of day/],
    ["2027-02-29 10:00", /not a date on the calendar/],
    ["2027-17-01 10:00", /the year, the month and the day/],
    ["2027-01-17 24:00", /not a time of day/],
    ["2027-01-17 23:59:60", /not a time of day/],
    ["2027-01-17 13:00 pm", /not a time of day/],
    ["0027-01-17 10:00", /not a date/],
    ["2027-01-17 22:00 +25:00", /offset/],
    ["2027-07-17 22:00 PST", /which is UTC-08:00.* is at UTC-07:00/],
    ["2027-01-17 22:00 CST", /several meanings/],
    ["2/3/2027 22:00", /could be 3 February 2027 or 2 March 2027/],
    ["2/3/2027", /could be 3 February 2027 or 2 March 2027/],
    ["Jan 17 2027 midnight", /start of that day or its end/],
    ["Friday Jan 17 2027 10pm", /is a Sunday/],
    ["Jan 17 2027 10", /not a time/],
    ["Jan 2027 10pm", /not a time/],
    ["Jan 17 - 19 2027 10pm", /not a time/],
    ["1/2/27 22:00", /not a time/],
    ["tomorrow", /not a time/],
  ])("%s is refused with the reason", (typed, reason) => {
    expect(() => parseTime(typed, LOS_ANGELES)).toThrow(reason);
  });

  test("is shown as it was typed, with its zone", () => {
    const instant = parseTime("2027-01-17 22:00", LOS_ANGELES);
    expect(formatTime(instant, LOS_ANGELES)).toBe("2027-01-17 22:00:00 America/Los_Angeles");
  });
});

describe("changing a policy", () => {
  const policy = changePolicy(DEFAULT_POLICY, {
    due: "2027-01-17 22:00",
    closes: "2027-01-20 22:00",
    timezone: "america/los_angeles",
  });

  test("reads times in the zone that comes with them", () => {
    expect(policy).toMatchObject({ dueAt: "2027-01-18T06:00:00.000Z", timezone: LOS_ANGELES });
  });

  test("keeps what is not given, and clears what is null", () => {
    expect(changePolicy(policy, { timezone: "Europe/Berlin", closes: null })).toEqual({
      ...policy,
      timezone: "Europe/Berlin",
      closesAt: null,
    });
  });

  test.each(["EST", "PST", "-08:00", "Pacific", "America/San_Diego", ""])(
    "refuses the zone %j",
    (timezone) => {
      expect(() => changePolicy(policy, { timezone })).toThrow(/not a time zone's name/);
    },
  );

  test("refuses times that are out of order", () => {
    expect(() => changePolicy(policy, { due: "2027-01-21 22:00" })).toThrow(
      /closing time, 2027-01-20 22:00:00 .* before the deadline, 2027-01-21/,
    );
    expect(() => changePolicy(policy, { opens: "2027-01-18 08:00" })).toThrow(/before the opening/);
  });

  test("refuses an extension that ends before the class's deadline", () => {
    expect(() => makeExtension(policy, { due: "2026-01-19 22:00" })).toThrow(/class's deadline/);
  });
});
