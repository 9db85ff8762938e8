/**
 * Parses the times that staff type. A time that could mean two instants is refused, and the message
 * shows both.
 */
import { strict as chrono } from "chrono-node/en";
import { Temporal } from "temporal-polyfill";
import { CourseError } from "../course-error.ts";
import { quote } from "../wording.ts";
import { parseTimezone } from "./time.ts";

/**
 * Matches a time of day. The group `meridiem` is the a or p of a.m. or p.m., and `dotted` has the
 * minutes of "22.30" or "22h30".
 */
const TIME_OF_DAY =
  /(?<![\d:/.+-])(?:(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)(?<fraction>\.\d+)?)?|[.h](?<dotted>\d\d)(?![.\d])|(?= ?[ap]\.?m\b))(?: ?(?<meridiem>[ap])\.?m\b\.?)?|\b(?:12 )?(?<word>noon|midnight)\b)/i;
const ZONE =
  /^ ?\(?(?<zone>(?:UTC|GMT)?[+-]\d\d?(?::?\d\d)?|[a-z]+(?:\/[\w+-]+)+|Z|UTC|[a-z]{1,4}T)\b\)?/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const WEEKDAY = new RegExp(`\\b(${WEEKDAYS.join("|")})[a-z]*\\b\\.?`, "i");
/**
 * Each of these abbreviations names several time zones, so it is refused unless the course's own
 * zone uses it.
 */
const AMBIGUOUS_ABBREVIATIONS = ["AMT", "AST", "BST", "CST", "GST", "IST"];
const AMERICAN_ZONES: Record<string, string> = {
  PT: "America/Los_Angeles",
  MT: "America/Denver",
  CT: "America/Chicago",
  ET: "America/New_York",
};
/** The library that reads dates is not known to take linear time, so it gets only short texts. */
const MAX_INPUT_LENGTH = 200;
const EARLIEST_YEAR = 1971;
const LATEST_YEAR = 9000;

type Refuse = (problem: string) => never;

function validDateOrNull(year = 0, month = 0, day = 0): Temporal.PlainDate | null {
  if (year < EARLIEST_YEAR || year > LATEST_YEAR) return null;
  try {
    return new Temporal.PlainDate(year, month, day);
  } catch {
    return null;
  }
}

function inWords(date: Temporal.PlainDate): string {
  return date.toLocaleString("en-GB", { day: "numeric", month: "long", year: "numeric" });
}

/**
 * Returns the dates that the text could mean, or null if it is not a date. An element is null if
 * that reading is not a valid date, or repeats the other reading. A date without a year gets the
 * year that is nearest to `now`.
 */
function possibleDatesOf(text: string, now: Date): (Temporal.PlainDate | null)[] | null {
  const [, year, month, day] = YEAR_FIRST.exec(text)?.map(Number) ?? [];
  if (year !== undefined) return [validDateOrNull(year, month, day)];
  const [, one, , other, trailingYear] = YEAR_LAST.exec(text)?.map(Number) ?? [];
  if (trailingYear !== undefined) {
    return [
      validDateOrNull(trailingYear, one, other),
      one === other ? null : validDateOrNull(trailingYear, other, one),
    ];
  }
  const [found] = /[a-z]{3}/i.test(text) ? chrono.parse(text, now) : [];
  if (
    found?.text !== text ||
    found.end ||
    found.start.isCertain("hour") ||
    found.tags().has("result/relativeDate")
  )
    return null;
  const part = (name: "year" | "month" | "day"): number => found.start.get(name) ?? 0;
  return found.start.isCertain("day")
    ? [validDateOrNull(part("year"), part("month"), part("day"))]
    : null;
}

function readDate(words: string, now: Date, refuse: Refuse): Temporal.PlainDate {
  const weekday = WEEKDAY.exec(words)?.[1]?.toLowerCase();
  const text = words
    .replace(WEEKDAY, "")
    .replace(/\b(at|on|the|of)\b|[,@ ]/gi, " ")
    .replace(/ +/g, " ")
    .trim();
  const readings =
    possibleDatesOf(text, now) ?? refuse('is not a time. Write it as in "2027-01-17 22:00".');
  const [date, other] = readings.filter((reading) => reading !== null);
  if (!date)
    return refuse(
      "is not a date on the calendar. Write the year, the month and the day, in that order.",
    );
  if (other) {
    refuse(
      `could be ${inWords(date)} or ${inWords(other)}. Write ${date.toString()} or ${other.toString()}.`,
    );
  }
  if (weekday !== undefined && weekday !== WEEKDAYS[date.dayOfWeek - 1]) {
    refuse(
      `has the wrong weekday: ${inWords(date)} is a ${date.toLocaleString("en-GB", { weekday: "long" })}.`,
    );
  }
  return date;
}

function parseTimeOfDay(
  parts: Partial<Record<string, string>>,
  refuse: Refuse,
): Temporal.PlainTime {
  const { word, meridiem, dotted, minute = dotted ?? 0, second = 0, fraction = 0 } = parts;
  if (word?.toLowerCase() === "noon") return new Temporal.PlainTime(12);
  if (word) refuse("could be the start of that day or its end. Write 00:00 or 23:59.");
  const typed = Number(parts.hour);
  const hour = meridiem ? (typed % 12) + (meridiem.toLowerCase() === "p" ? 12 : 0) : typed;
  const isValidHour = meridiem ? typed >= 1 && typed <= 12 : typed <= 23;
  if (!isValidHour || Number(minute) > 59 || Number(second) > 59) {
    refuse("is not a time of day. A day runs from 00:00 to 23:59:59.");
  }
  const millisecond = Math.min(999, Math.round(Number(fraction) * 1000));
  return new Temporal.PlainTime(hour, Number(minute), Number(second), millisecond);
}

function readOffset(zone: string, refuse: Refuse): string | null {
  const [, sign, hours, minutes = "00"] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (hours === undefined) return null;
  if (Number(hours) > 14 || Number(minutes) > 59)
    refuse("has an offset from UTC that no place has.");
  return `${sign}${hours.padStart(2, "0")}:${minutes}`;
}

/**
 * Returns the abbreviations of a time's zone in several English locales, since each locale knows
 * only those of its own country.
 */
function abbreviationsOf(time: Temporal.ZonedDateTime): (string | undefined)[] {
  return ["en-US", "en-GB", "en-IN", "en-AU"].map((locale) =>
    time.toLocaleString(locale, { timeZoneName: "short" }).split(" ").at(-1),
  );
}

/** The zone or offset that `zone` means at `wallTime`, for a course in `timezone`. */
function readZone(
  zone: string,
  wallTime: Temporal.PlainDateTime,
  timezone: string,
  refuse: Refuse,
): string {
  if (zone.includes("/")) return parseTimezone(zone);
  const name = zone.toUpperCase();
  if (["Z", "UTC", "GMT"].includes(name)) return "UTC";
  const known = readOffset(zone, refuse) ?? AMERICAN_ZONES[name];
  if (known !== undefined) return known;

  const local = wallTime.toZonedDateTime(timezone);
  const isNamed = (time: Temporal.ZonedDateTime): boolean => abbreviationsOf(time).includes(name);
  const matchingTime = [
    local,
    wallTime.toZonedDateTime(timezone, { disambiguation: "later" }),
  ].find(isNamed);
  if (matchingTime) return matchingTime.offset;
  const otherSeason = [3, 6, 9].map((months) => local.add({ months })).find(isNamed);
  if (otherSeason) {
    refuse(
      `says ${name}, which is UTC${otherSeason.offset}, but ${timezone} is at UTC${local.offset} on that day, because its clocks change for daylight saving. Leave the zone out, or write the offset.`,
    );
  }
  const minutes = chrono.parse(`1 Jan 2000 12:00 ${name}`)[0]?.start.get("timezoneOffset") ?? null;
  if (minutes === null || AMBIGUOUS_ABBREVIATIONS.includes(name)) {
    refuse(
      `has a zone, ${name}, that is unknown or has several meanings. Write its offset, or a name such as America/Chicago.`,
    );
  }
  const absoluteOffset = new Temporal.PlainTime().add({ minutes: Math.abs(minutes) });
  return (minutes < 0 ? "-" : "+") + absoluteOffset.toString({ smallestUnit: "minute" });
}

function unambiguousInstantOf(
  wallTime: Temporal.PlainDateTime,
  timezone: string,
  refuse: Refuse,
): number {
  const earlier = wallTime.toZonedDateTime(timezone, { disambiguation: "earlier" });
  const later = wallTime.toZonedDateTime(timezone, { disambiguation: "later" });
  if (earlier.equals(later)) return earlier.epochMilliseconds;
  if (!earlier.toPlainDateTime().equals(wallTime)) {
    refuse(
      `does not exist in ${timezone}: the clocks go forward and skip it. Choose a time before or after the change.`,
    );
  }
  const shown = wallTime.toString().replace("T", " ").replace(/:00$/, "");
  return refuse(
    `occurs twice in ${timezone}, because the clocks go back. Say which you mean: ` +
      `"${shown}${earlier.offset}" is the first, and "${shown}${later.offset}" the second.`,
  );
}

/** Parses a time in `timezone`, or in the zone that the text names, and returns it as ISO 8601. */
export function parseTime(typed: string, timezone: string, now = new Date()): string {
  const refuse: Refuse = (problem) => {
    throw new CourseError("invalid", `${quote(typed.trim())} ${problem}`);
  };
  const text = typed.replace(/\s+|(?<=\d)T(?=\d)/gi, " ").replace(/[\u2010-\u2015\u2212]/g, "-");
  if (text.length > MAX_INPUT_LENGTH)
    refuse('is too long for a time. Write it as in "2027-01-17 22:00".');
  const timeOfDay = TIME_OF_DAY.exec(text);
  if (!timeOfDay?.groups) {
    const day = readDate(text, now, refuse).toString();
    return refuse(`has no time of day. Write, for example, "${day} 23:59".`);
  }
  const after = text.slice(timeOfDay.index + timeOfDay[0].length);
  // Words such as "Sat" and "Oct" end in T like a zone's abbreviation, and must not be read as one.
  const zone = /^ ?(at|sat|oct|sept)\b/i.test(after) ? null : ZONE.exec(after);
  const date = readDate(
    `${text.slice(0, timeOfDay.index)} ${after.slice(zone?.[0].length)}`,
    now,
    refuse,
  );
  const wallTime = date.toPlainDateTime(parseTimeOfDay(timeOfDay.groups, refuse));
  const name = zone?.groups?.zone;
  const resolvedZone = name === undefined ? timezone : readZone(name, wallTime, timezone, refuse);
  return new Date(unambiguousInstantOf(wallTime, resolvedZone, refuse)).toISOString();
}
