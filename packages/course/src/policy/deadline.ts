/** One student's times. Nothing here is stored, so a moved deadline needs no regrade. */
import type { CourseSettings, Deadline, Extension, Lateness, Policy } from "#protocol";
import { CourseError } from "../course-error.ts";
import { count } from "../wording.ts";
import { addCalendarDays, formatTime, secondOf } from "./time.ts";

const SECONDS_A_DAY = 86_400;

export const laterOf = (one: string, other: string | null): string =>
  other !== null && Date.parse(other) > Date.parse(one) ? other : one;

function endOfGrace(dueAt: string, { graceMinutes }: Policy): string {
  return new Date(Date.parse(dueAt) + graceMinutes * 60_000).toISOString();
}

/**
 * When the class's times move past an extension's, the class's hold. Nothing closes before the
 * student's deadline and its grace are over.
 */
export function deadlineOf(policy: Policy, extension: Extension | null): Deadline {
  const extended = extension !== null;
  let { dueAt, closesAt } = policy;
  if (dueAt !== null && extended) dueAt = laterOf(dueAt, extension.dueAt);
  closesAt ??= extension?.closesAt ?? null;
  if (closesAt !== null && extended) {
    closesAt = laterOf(laterOf(closesAt, extension.closesAt), extension.dueAt);
  }
  if (closesAt !== null && dueAt !== null) closesAt = laterOf(closesAt, endOfGrace(dueAt, policy));
  return { dueAt, closesAt, extended };
}

/** The first day begins at `due`, and each ends when the zone's clocks show that time again. */
function startedDays(due: number, received: number, timezone: string): number {
  if (received <= due) return 0;
  let days = Math.ceil((received - due) / SECONDS_A_DAY);
  while (received > addCalendarDays(due, days, timezone)) days++;
  while (received <= addCalendarDays(due, days - 1, timezone)) days--;
  return days;
}

/** The percent of a score that so many unpaid days cost. Rounding removes binary fractions' noise. */
export function penaltyFor({ latePenaltyPercent }: Policy, days: number): number {
  return Math.min(100, Math.round(days * latePenaltyPercent * 1e6) / 1e6);
}

/**
 * Gives one student's lateness at a time in milliseconds. Grace follows the deadline, and the end
 * of each late day too. The first `freeDays` cost nothing.
 */
export function createLatenessJudge(
  policy: Policy,
  extension: Extension | null,
  freeDays: number = 0,
): (time: number) => Lateness {
  const { dueAt, closesAt } = deadlineOf(policy, extension);
  const due = dueAt === null ? Infinity : secondOf(dueAt);
  const closes = closesAt === null ? Infinity : secondOf(closesAt);
  return (time) => {
    const received = Math.floor(time / 1000);
    const lateDays = startedDays(due, received - policy.graceMinutes * 60, policy.timezone);
    const freeLateDays = policy.latePenaltyPercent === 0 ? 0 : Math.min(lateDays, freeDays);
    const penaltyPercent = penaltyFor(policy, lateDays - freeLateDays);
    return { lateDays, freeLateDays, penaltyPercent, tooLate: received > closes };
  };
}

export function latenessOf(
  policy: Policy,
  extension: Extension | null,
  receivedAt: string,
  freeDays: number = 0,
): Lateness {
  return createLatenessJudge(policy, extension, freeDays)(Date.parse(receivedAt));
}

/**
 * The time runs from the publishing, or from the last change to the student's grade if that is
 * later. Null until grades are published, and in a course that takes no regrade requests.
 */
export function requestsCloseAt(
  { publishedAt, timezone }: Policy,
  { requestDays }: CourseSettings,
  gradeChangedAt: string | null = null,
): string | null {
  if (publishedAt === null || requestDays === 0) return null;
  const start = secondOf(laterOf(publishedAt, gradeChangedAt));
  return new Date(addCalendarDays(start, requestDays, timezone) * 1000).toISOString();
}

/** When the assignment opens, as a sentence, or null if it has. */
export function whyNotYetOpen({ opensAt, timezone }: Policy, now: string): string | null {
  if (opensAt === null || secondOf(now) >= secondOf(opensAt)) return null;
  return `This assignment opens at ${formatTime(opensAt, timezone)}.`;
}

/** Why the student may not turn in at `now`, or null if they may. */
export function whyClosed(policy: Policy, extension: Extension | null, now: string): string | null {
  const { publishedAt, timezone } = policy;
  if (publishedAt !== null) return "Grades are published, so this assignment takes no turn-ins.";
  const { closesAt } = deadlineOf(policy, extension);
  if (closesAt !== null && secondOf(now) > secondOf(closesAt)) {
    return `This assignment closed at ${formatTime(closesAt, timezone)}.`;
  }
  return whyNotYetOpen(policy, now);
}

/** Whether an extension still runs: its deadline with the grace is ahead, or a closing time of its own. */
export function hasTimeLeft(policy: Policy, extension: Extension | null, now: string): boolean {
  if (extension === null) return false;
  const end = laterOf(
    endOfGrace(laterOf(extension.dueAt, policy.dueAt), policy),
    extension.closesAt,
  );
  return secondOf(now) <= secondOf(end);
}

/** Refuses while any of `students` could still turn in on time. */
export function checkPublishable(
  policy: Policy,
  students: readonly { login: string; extension: Extension | null }[],
  now: string,
): void {
  const isAhead = (dueAt: string): boolean => secondOf(now) <= secondOf(endOfGrace(dueAt, policy));
  const describe = (dueAt: string): string =>
    formatTime(dueAt, policy.timezone) +
    (policy.graceMinutes > 0 ? `, with ${count(policy.graceMinutes, "minute")} of grace` : "");
  const ahead: string[] = [];
  if (policy.dueAt !== null && isAhead(policy.dueAt)) {
    ahead.push(`The class's deadline is ${describe(policy.dueAt)}.`);
  }
  for (const { login, extension } of students) {
    if (extension !== null && isAhead(extension.dueAt)) {
      ahead.push(`${login} has an extension until ${describe(extension.dueAt)}.`);
    }
  }
  if (ahead.length === 0) return;
  throw new CourseError(
    "needs-force",
    "A deadline is still ahead. Publishing would show the hidden tests and close all turn-ins.",
    ahead,
  );
}
