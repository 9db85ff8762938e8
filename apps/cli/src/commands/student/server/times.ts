import type { Lateness } from "#protocol";
import { count } from "../../../terminal/print.ts";

/** "Sun 2027-01-17 22:00:00 PST". Without a zone, in this machine's. */
export function formatTime(instant: string, timeZone?: string): string {
  const parts = new Intl.DateTimeFormat("en-US", {
    timeZone,
    weekday: "short",
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
    hourCycle: "h23",
    timeZoneName: "short",
  }).formatToParts(new Date(instant));
  const { weekday, year, month, day, hour, minute, second, timeZoneName } = Object.fromEntries(
    parts.map(({ type, value }) => [type, value]),
  );
  return `${weekday} ${year}-${month}-${day} ${hour}:${minute}:${second} ${timeZoneName}`;
}

/** In the course's zone and, if it reads differently, in the student's. */
export function formatDeadline(instant: string, timezone: string, now: string): string {
  const [there, here] = [formatTime(instant, timezone), formatTime(instant)];
  const time = there === here ? there : `${there} (${here} where you are)`;
  return `${time}, ${timeLeft(Date.parse(instant) - Date.parse(now))}`;
}

/** Rounded down, so that nobody counts on time that they do not have. */
function timeLeft(milliseconds: number): string {
  if (milliseconds < 0) return "which has passed";
  const minutes = Math.floor(milliseconds / 60_000);
  if (minutes < 1) return "in under a minute";
  if (minutes < 120) return `in ${count(minutes, "minute")}`;
  const hours = Math.floor(minutes / 60);
  return `in ${hours < 48 ? count(hours, "hour") : count(Math.floor(hours / 24), "day")}`;
}

export function describeLateness({ lateDays, penaltyPercent, tooLate }: Lateness): string {
  if (tooLate) return "too late to count";
  if (lateDays === 0) return "on time";
  return `${count(lateDays, "day")} late${penaltyPercent > 0 ? ` (-${penaltyPercent}%)` : ""}`;
}
