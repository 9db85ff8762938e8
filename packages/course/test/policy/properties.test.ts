import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_POLICY } from "../../src/policy/changes.ts";
import { latenessOf, whyClosed } from "../../src/policy/deadline.ts";
import { gradeTerm } from "../../src/policy/term.ts";
import { parseTime } from "../../src/policy/typed-time.ts";
import { NO_ADJUSTMENTS } from "../../src/policy/work.ts";

const gradeOf = (policy, adjustments, turnIns) =>
  gradeTerm(0, [
    { assignment: { ...policy, name: "pa1" }, kit: 1, adjustments, turnIns },
  ]).grades.get("pa1");

const MINUTE = 60_000;
const HOUR = 3_600_000;
const DAY = 86_400_000;
const iso = (milliseconds) => new Date(milliseconds).toISOString();
const check = (...property) => fc.assert(fc.property(...property), { seed: 2027, numRuns: 300 });

/** Changes of the clocks, by an hour or half of one, at night or at midnight, and a zone with none. */
const changeOfClocks = fc.constantFrom(
  ...[
    ["America/Los_Angeles", "2027-03-14T10:00Z"],
    ["America/Los_Angeles", "2027-11-07T09:00Z"],
    ["Europe/Berlin", "2027-03-28T01:00Z"],
    ["Europe/Berlin", "2027-10-31T01:00Z"],
    ["Australia/Lord_Howe", "2027-04-03T15:00Z"],
    ["Australia/Lord_Howe", "2027-10-02T15:30Z"],
    ["America/Havana", "2027-03-14T05:00Z"],
    ["Asia/Kathmandu", "2027-03-14T05:00Z"],
  ].map(([timezone, time]) => ({ timezone, time: Date.parse(time) })),
);

/** On a grid of half hours, give or take a second, so that times often meet exactly. */
const span = (leastDays, mostDays) =>
  fc
    .tuple(fc.integer({ min: leastDays * 48, max: mostDays * 48 }), fc.constantFrom(0, 0, 1000))
    .map(([halfHours, extra]) => halfHours * 30 * MINUTE + extra);

const turnIn = fc.record({
  after: span(-2, 5),
  status: fc.constantFrom("graded", "graded", "graded", "rejected"),
  points: fc.integer({ min: 0, max: 20 }),
});

const course = fc
  .record({
    change: changeOfClocks,
    dueAfter: span(-3, 0),
    openFor: fc.option(span(0, 4), { freq: 2 }),
    graceMinutes: fc.constantFrom(0, 0, 15, 90),
    latePenaltyPercent: fc.constantFrom(0, 7.5, 10, 40, 100),
    counting: fc.constantFrom("last", "best"),
    history: fc.array(turnIn, { maxLength: 6 }),
  })
  .map(({ change, dueAfter, openFor, history, ...settings }) => {
    const due = change.time + dueAfter;
    const times = { dueAt: iso(due), closesAt: openFor === null ? null : iso(due + openFor) };
    return {
      due,
      policy: {
        ...DEFAULT_POLICY,
        ...settings,
        ...times,
        timezone: change.timezone,
        maxScore: 100,
      },
      turnIns: history.map(({ after, status, points }, index) => ({
        id: `id-${index}`,
        number: index + 1,
        receivedAt: iso(due + after),
        status,
        score: status === "graded" ? points * 5 : 0,
      })),
    };
  });

const clocks = new Map();

/** What the zone's clocks show, by way of Intl alone. */
function wallClock(time, timeZone) {
  if (!clocks.has(timeZone)) {
    const style = { timeZone, dateStyle: "short", timeStyle: "medium" };
    clocks.set(timeZone, new Intl.DateTimeFormat("sv-SE", style));
  }
  return clocks.get(timeZone).format(time);
}

const nearby = (time) => [-2, -1, 0, 1, 2].map((halfHours) => time + (halfHours * HOUR) / 2);
const showing = (clock, near, zone) => nearby(near).filter((at) => wallClock(at, zone) === clock);

test("a late day ends when the clocks last show the deadline's time of day", () => {
  check(course, fc.integer({ min: 1, max: 6 }), ({ due, policy }, days) => {
    const { timezone, graceMinutes } = policy;
    const [date, timeOfDay] = wallClock(due, timezone).split(" ");
    const clock = `${iso(Date.parse(date) + days * DAY).slice(0, 10)} ${timeOfDay}`;
    // A time that is skipped comes when it would have without the change.
    const end = showing(clock, due + days * DAY, timezone).at(-1) ?? due + days * DAY;
    const lateDays = (time) => latenessOf(policy, null, iso(time + graceMinutes * MINUTE)).lateDays;
    expect([lateDays(end), lateDays(end + 1000)]).toEqual([days, days + 1]);
  });
});

test("a time is read back exactly, unless the clocks show it twice", () => {
  check(changeOfClocks, fc.integer({ min: -12, max: 12 }), (change, quarters) => {
    const time = change.time + quarters * 15 * MINUTE;
    const clock = wallClock(time, change.timezone);
    const read = () => parseTime(clock, change.timezone);
    if (showing(clock, time, change.timezone).length > 1) expect(read).toThrow(/occurs twice/);
    else expect(read()).toBe(iso(time));
  });
});

test("waiting never makes a turn-in less late", () => {
  check(course, span(-1, 4), span(0, 2), ({ due, policy }, after, wait) => {
    const [first, second] = [0, wait].map((more) =>
      latenessOf(policy, null, iso(due + after + more)),
    );
    expect(second.lateDays).toBeGreaterThanOrEqual(first.lateDays);
    expect(second.penaltyPercent).toBeGreaterThanOrEqual(first.penaltyPercent);
  });
});

test("a turn-in is accepted exactly when it could count", () => {
  check(course, span(-1, 5), fc.option(span(0, 4)), ({ due, policy }, after, extra) => {
    const extension = extra === null ? null : { dueAt: iso(due + extra), closesAt: null };
    const { tooLate, lateDays } = latenessOf(policy, extension, iso(due + after));
    expect(whyClosed(policy, extension, iso(due + after)) !== null).toBe(tooLate);
    expect(tooLate && lateDays === 0).toBe(false);
  });
});

test("the grade is that of the rule as the manual states it, in whatever order it is given", () => {
  check(course, ({ policy, turnIns }) => {
    const accepted = turnIns
      .map((one) => ({ ...one, ...latenessOf(policy, null, one.receivedAt) }))
      .filter(({ tooLate }) => !tooLate)
      .sort((one, other) => one.receivedAt.localeCompare(other.receivedAt));
    const graded = accepted.filter(({ status }) => status === "graded");
    const onTime = graded.filter(({ lateDays }) => lateDays === 0);
    const late = graded.filter(({ lateDays }) => lateDays > 0);
    const rivals = [...(policy.counting === "last" ? onTime.slice(-1) : onTime), ...late];
    const worths = rivals.map((one) => Math.round(one.score * (100 - one.penaltyPercent)) / 100);

    const grade = gradeOf(policy, NO_ADJUSTMENTS, turnIns);
    expect(grade.score).toBe(accepted.length === 0 ? null : Math.max(0, ...worths));
    const inMilliseconds = turnIns.map((one) => ({
      ...one,
      receivedAt: Date.parse(one.receivedAt),
    }));
    expect(gradeOf(policy, NO_ADJUSTMENTS, inMilliseconds.toReversed())).toEqual(grade);
  });
});

test("neither a late turn-in nor a rejected one ever lowers a grade", () => {
  check(course, turnIn, ({ due, policy, turnIns }, { after, status, points }) => {
    const receivedAt = iso(due + after);
    fc.pre(status === "rejected" || latenessOf(policy, null, receivedAt).lateDays > 0);
    const score = status === "graded" ? points * 5 : 0;
    const more = [...turnIns, { id: "new", number: 99, receivedAt, status, score }];
    const [before, now] = [turnIns, more].map((all) => gradeOf(policy, NO_ADJUSTMENTS, all).score);
    expect(now ?? 0).toBeGreaterThanOrEqual(before ?? 0);
  });
});

test("an extension never lowers a grade when the best counts", () => {
  check(course, span(0, 4), ({ due, policy, turnIns }, extra) => {
    const best = { ...policy, counting: "best" };
    const extension = { dueAt: iso(due + extra), closesAt: null };
    expect(
      gradeOf(best, { ...NO_ADJUSTMENTS, extension }, turnIns).score ?? 0,
    ).toBeGreaterThanOrEqual(gradeOf(best, NO_ADJUSTMENTS, turnIns).score ?? 0);
  });
});

test("a grade given while gradings are outstanding is the one that they end in", () => {
  const outstanding = fc.array(fc.constantFrom(null, null, "queued", "error"), { minLength: 6 });
  check(course, outstanding, ({ policy, turnIns }, statuses) => {
    const meanwhile = turnIns.map((one, index) =>
      statuses[index] === null ? one : { ...one, status: statuses[index], score: null },
    );
    const early = gradeOf(policy, NO_ADJUSTMENTS, meanwhile);
    const isHeldBack = early.status === "pending" || early.status === "error";
    expect(early.score).toBe(isHeldBack ? null : gradeOf(policy, NO_ADJUSTMENTS, turnIns).score);
  });
});
