/** Times as people read them, in a named zone. Everywhere else they are ISO 8601. */
import { Temporal } from "temporal-polyfill";
import { CourseError } from "../course-error.ts";
import { quote } from "../wording.ts";

/** The zone's name in its proper letter case. "EST" is refused: it has no summer time. */
export function parseTimezone(name: string): string {
  try {
    if (/^(UTC|GMT|[a-z]+(\/[\w+-]+)+)$/i.test(name)) return inZone(0, name).timeZoneId;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new CourseError(
    "invalid",
    `${quote(name)} is not a time zone's name. Give one such as America/Los_Angeles, or UTC.`,
  );
}

function inZone(milliseconds: number, timezone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(milliseconds).toZonedDateTimeISO(timezone);
}

/** "2027-01-17 22:00:00 America/Los_Angeles". */
export function formatTime(instant: string, timezone: string): string {
  const wallTime = inZone(Date.parse(instant), timezone).toPlainDateTime();
  return `${wallTime.toString({ smallestUnit: "second" }).replace("T", " ")} ${timezone}`;
}

/** Receipts show whole seconds, so a fraction of one never makes a turn-in late. */
export function secondOf(instant: string): number {
  return Math.floor(Date.parse(instant) / 1000);
}

const MOST_REMEMBERED = 20_000;
/** A class shares a few deadlines, and each look at a zone's rules is slow. */
const remembered = new Map<string, number>();

/**
 * The second at which the clocks in `timezone` show the same time `days` later. Where they skip
 * that time or show it twice, it is the later choice, which favours the student.
 */
export function addCalendarDays(second: number, days: number, timezone: string): number {
  if (days === 0) return second;
  const key = `${second} ${days} ${timezone}`;
  let result = remembered.get(key);
  if (result === undefined) {
    const wallTime = inZone(second * 1000, timezone)
      .toPlainDateTime()
      .add({ days });
    const later = wallTime.toZonedDateTime(timezone, { disambiguation: "later" });
    result = later.epochMilliseconds / 1000;
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(key, result);
  }
  return result;
}

/** The same, from one instant to another. */
export function daysAfter(instant: string, days: number, timezone: string): string {
  return new Date(addCalendarDays(secondOf(instant), days, timezone) * 1000).toISOString();
}
