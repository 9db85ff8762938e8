import { pluralise } from "#umix";

const CLOCK = { hour: "2-digit", minute: "2-digit", hourCycle: "h23" } as const;
const DAY = { month: "short", day: "numeric" } as const;

const STYLES = {
  /** This style shows the time to the second, as a receipt does. */
  second: { ...DAY, ...CLOCK, second: "2-digit", timeZoneName: "short" },
  full: {
    ...DAY,
    ...CLOCK,
    weekday: "short",
    year: "numeric",
    second: "2-digit",
    timeZoneName: "short",
  },
  numeric: { ...CLOCK, second: "2-digit", year: "numeric", month: "2-digit", day: "2-digit" },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

export type TimeStyle = keyof typeof STYLES;

/**
 * A cache of date formatters. Creating one costs far more than using it, and a table formats a time
 * in each row.
 */
const formatters = new Map<string, Intl.DateTimeFormat>();

function formatterFor(style: TimeStyle, timeZone: string): Intl.DateTimeFormat {
  const key = `${style} ${timeZone}`;
  const formatter =
    formatters.get(key) ?? new Intl.DateTimeFormat("en-US", { ...STYLES[style], timeZone });
  formatters.set(key, formatter);
  return formatter;
}

export const LOCAL_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;

export function formatTime(instant: string | Date, zone: string, style: TimeStyle): string {
  return formatterFor(style, zone).format(new Date(instant));
}

/**
 * Formats an instant as the local time in `zone`, in the form that staff type: "2027-01-17 22:00",
 * with the seconds if they are not zero.
 */
export function toWallTime(instant: string | null, zone: string): string {
  if (instant === null) return "";
  const parts = formatterFor("numeric", zone).formatToParts(new Date(instant));
  const part = (type: string): string => parts.find((each) => each.type === type)?.value ?? "";
  const seconds = part("second") === "00" ? "" : `:${part("second")}`;
  return `${part("year")}-${part("month")}-${part("day")} ${part("hour")}:${part("minute")}${seconds}`;
}

const UNITS = [
  { name: "day", ms: 86_400_000 },
  { name: "hour", ms: 3_600_000 },
  { name: "minute", ms: 60_000 },
];

/**
 * Formats a duration. It rounds down, so that the time left before a deadline is never overstated.
 */
export function formatDuration(ms: number): string {
  const unit = UNITS.find((each) => ms >= 2 * each.ms) ?? { name: "second", ms: 1000 };
  return pluralise(Math.floor(Math.max(0, ms) / unit.ms), unit.name);
}

export function formatRelative(instant: string, now: number): string {
  const ahead = Date.parse(instant) - now;
  return ahead > 0 ? `in ${formatDuration(ahead)}` : `${formatDuration(-ahead)} ago`;
}
