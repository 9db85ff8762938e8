import { pluralise } from "#umix";
import { formatTime } from "../../../terminal/time.ts";

/**
 * Formats a deadline in the course's time zone, and also in the student's if that differs, followed
 * by the time left.
 */
export function formatDeadline(instant: string, timezone: string, now: string): string {
  const courseTime = formatTime(instant, timezone);
  const localTime = formatTime(instant);
  const day = new Date(instant).toLocaleDateString("en-US", {
    weekday: "long",
    timeZone: timezone,
  });
  const time = `${day} ${courseTime}${courseTime === localTime ? "" : ` (${localTime} where you are)`}`;
  return `${time}, ${timeLeft(Date.parse(instant) - Date.parse(now))}`;
}

/**
 * Describes the time that is left. It is rounded down, so that nobody counts on time that they do
 * not have.
 */
function timeLeft(milliseconds: number): string {
  if (milliseconds < 0) return "which has passed";
  const minutes = Math.floor(milliseconds / 60_000);
  if (minutes < 1) return "in under a minute";
  if (minutes < 120) return `in ${pluralise(minutes, "minute")}`;
  const hours = Math.floor(minutes / 60);
  return `in ${hours < 48 ? pluralise(hours, "hour") : pluralise(Math.floor(hours / 24), "day")}`;
}
