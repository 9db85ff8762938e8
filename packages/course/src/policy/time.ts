/** Formats times, and adds days to them, in a named time zone. Elsewhere, times are ISO 8601. */
import { Temporal } from "temporal-polyfill";
import { CourseError } from "../course-error.ts";
import { quote } from "../wording.ts";

/**
 * Returns the time zone's name in its proper letter case. An abbreviation such as "EST" is refused,
 * because it ignores summer time.
 */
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

/** Formats an instant as in "2027-01-17 22:00:00 America/Los_Angeles". */
export function formatTime(instant: string, timezone: string): string {
  const wallTime = inZone(Date.parse(instant), timezone).toPlainDateTime();
  return `${wallTime.toString({ smallestUnit: "second" }).replace("T", " ")} ${timezone}`;
}

/**
 * Returns an instant in whole seconds since 1970. Receipts show whole seconds, so a fraction of a
 * second must never make a turn-in late.
 */
export function epochSecondsOf(instant: string): number {
  return Math.floor(Date.parse(instant) / 1000);
}

const MAX_CACHE_ENTRIES = 20_000;
/**
 * A cache for `addCalendarDays`. Most students have the same few deadlines, and time zone
 * arithmetic is slow.
 */
const cache = new Map<string, number>();

/**
 * Returns the time at which the clocks in `timezone` show the same time of day, `days` later. If
 * the clocks skip or repeat that time, it takes the later instant, which favours the student.
 */
export function addCalendarDays(epochSeconds: number, days: number, timezone: string): number {
  if (days === 0) return epochSeconds;
  const key = `${epochSeconds} ${days} ${timezone}`;
  let result = cache.get(key);
  if (result === undefined) {
    const wallTime = inZone(epochSeconds * 1000, timezone)
      .toPlainDateTime()
      .add({ days });
    const later = wallTime.toZonedDateTime(timezone, { disambiguation: "later" });
    result = later.epochMilliseconds / 1000;
    if (cache.size >= MAX_CACHE_ENTRIES) cache.clear();
    cache.set(key, result);
  }
  return result;
}

/** Like `addCalendarDays`, but takes and returns ISO 8601. */
export function daysAfter(instant: string, days: number, timezone: string): string {
  return new Date(addCalendarDays(epochSecondsOf(instant), days, timezone) * 1000).toISOString();
}
