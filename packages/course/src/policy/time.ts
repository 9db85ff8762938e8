/** Times as people type and read them, in a named zone. Everywhere else they are ISO 8601. */
import { Temporal } from "temporal-polyfill";
import { CourseError } from "../course-error.ts";
import { quote } from "../wording.ts";

const TIME =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)?\s*(?:([ap])m)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/i;
const DATE_ALONE = /^\d{4}-\d\d-\d\d$/;
const EARLIEST_YEAR = 1971;
const LATEST_YEAR = 9000;

const invalid = (message: string): CourseError => new CourseError("invalid", message);

/** The zone's name in its proper letter case. "EST" is refused: it has no summer time. */
export function parseTimezone(name: string): string {
  try {
    if (/^(UTC|GMT|[a-z]+(\/[\w+-]+)+)$/i.test(name)) return inZone(0, name).timeZoneId;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw invalid(
    `${quote(name)} is not a time zone's name. Give one such as America/Los_Angeles, or UTC.`,
  );
}

/** Reads "2027-01-17 22:00" as the clocks in `timezone` show it, unless it has an offset. */
export function parseTime(text: string, timezone: string): string {
  const typed = text.trim();
  if (DATE_ALONE.test(typed)) {
    throw invalid(`${quote(typed)} has no time of day. Write, for example, "${typed} 23:59".`);
  }
  const parts = TIME.exec(typed);
  if (parts === null) {
    throw invalid(`${quote(typed)} is not a time. Write it as in "2027-01-17 22:00".`);
  }
  const wallTime = wallTimeOf(parts);
  const offset = parts[9]?.replace(/^(Z|UTC)$/i, "UTC");
  if (offset !== undefined && !/^(UTC|[+-](0\d|1[0-4])(:?[0-5]\d)?)$/.test(offset)) {
    throw invalid(`${quote(typed)} has an offset from UTC that no place has.`);
  }
  return new Date(onlyInstantOf(wallTime, offset ?? timezone, typed)).toISOString();
}

function wallTimeOf(parts: RegExpExecArray): Temporal.PlainDateTime {
  const [year = 0, month = 0, day = 0, typedHour = 0, minute = 0, second = 0, fraction = 0] = parts
    .slice(1, 8)
    .map((part: string | undefined) => Number(part ?? 0));
  const half = parts[8]?.toLowerCase();
  const hour = half === undefined ? typedHour : (typedHour % 12) + (half === "p" ? 12 : 0);
  const millisecond = Math.min(999, Math.round(fraction * 1000));
  const isHourOnClock = half === undefined || (typedHour >= 1 && typedHour <= 12);
  try {
    if (isHourOnClock && year >= EARLIEST_YEAR && year <= LATEST_YEAR) {
      return new Temporal.PlainDateTime(year, month, day, hour, minute, second, millisecond);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw invalid(`${quote(parts[0])} is no date and time on the calendar. The month comes second.`);
}

function onlyInstantOf(wallTime: Temporal.PlainDateTime, timezone: string, typed: string): number {
  const earlier = wallTime.toZonedDateTime(timezone, { disambiguation: "earlier" });
  const later = wallTime.toZonedDateTime(timezone, { disambiguation: "later" });
  if (earlier.equals(later)) return earlier.epochMilliseconds;
  if (!earlier.toPlainDateTime().equals(wallTime)) {
    throw invalid(
      `${typed} does not exist in ${timezone}: the clocks go forward and skip it. ` +
        "Choose a time before or after the change.",
    );
  }
  throw invalid(
    `${typed} occurs twice in ${timezone}, because the clocks go back. Say which you mean: ` +
      `"${typed}${earlier.offset}" is the first, and "${typed}${later.offset}" the second.`,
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
