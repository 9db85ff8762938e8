/**
 * Computes a student's deadline and lateness. Neither is stored, so moving a deadline needs no
 * regrade.
 */
import type { CourseSettings, Deadline, Extension, Lateness, Policy } from "#protocol";
import { CourseError } from "../course-error.ts";
import { count } from "../wording.ts";
import { addCalendarDays, formatTime, epochSecondsOf } from "./time.ts";
import type { AssignmentWork } from "./work.ts";

const SECONDS_A_DAY = 86_400;

export const laterOf = (one: string, other: string | null): string =>
  other !== null && Date.parse(other) > Date.parse(one) ? other : one;

function endOfGrace(dueAt: string, { graceMinutes }: Policy): string {
  return new Date(Date.parse(dueAt) + graceMinutes * 60_000).toISOString();
}

/**
 * Returns a student's deadline and closing time, which is when late turn-ins stop being accepted.
 * Each is the later of the class's and the extension's. If the class has no closing time, the
 * extension's applies. The closing time is never before the end of the student's grace period.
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

/**
 * Counts the days of lateness that have begun by `receivedSeconds`. The first begins at
 * `dueSeconds`, and each ends when the clocks in `timezone` show that time of day again.
 */
function countDaysLate(dueSeconds: number, receivedSeconds: number, timezone: string): number {
  if (receivedSeconds <= dueSeconds) return 0;
  let days = Math.ceil((receivedSeconds - dueSeconds) / SECONDS_A_DAY);
  while (receivedSeconds > addCalendarDays(dueSeconds, days, timezone)) days++;
  while (receivedSeconds <= addCalendarDays(dueSeconds, days - 1, timezone)) days--;
  return days;
}

/**
 * Returns the penalty, in percent, for `days` of lateness that the student's allowance of late days
 * does not cover. The rounding removes floating-point error.
 */
export function penaltyFor({ latePenaltyPercent }: Policy, days: number): number {
  return Math.min(100, Math.round(days * latePenaltyPercent * 1e6) / 1e6);
}

/**
 * Returns a function that computes a student's lateness at a time in milliseconds. The grace period
 * applies after the deadline and after each day of lateness. The first `lateDaysAvailable` days
 * cost nothing. In the result, `lateDays` is how many days late the time is, `freeLateDays` is how
 * many of those the allowance covers, and `tooLate` means after the closing time.
 */
export function createLatenessCalculator(
  policy: Policy,
  extension: Extension | null,
  lateDaysAvailable: number = 0,
): (time: number) => Lateness {
  const { dueAt, closesAt } = deadlineOf(policy, extension);
  const dueSeconds = dueAt === null ? Infinity : epochSecondsOf(dueAt);
  const closesSeconds = closesAt === null ? Infinity : epochSecondsOf(closesAt);
  return (time) => {
    const receivedSeconds = Math.floor(time / 1000);
    const lateDays = countDaysLate(
      dueSeconds,
      receivedSeconds - policy.graceMinutes * 60,
      policy.timezone,
    );
    const freeLateDays =
      policy.latePenaltyPercent === 0 ? 0 : Math.min(lateDays, lateDaysAvailable);
    const penaltyPercent = penaltyFor(policy, lateDays - freeLateDays);
    return { lateDays, freeLateDays, penaltyPercent, tooLate: receivedSeconds > closesSeconds };
  };
}

export function latenessOf(
  policy: Policy,
  extension: Extension | null,
  receivedAt: string,
  lateDaysAvailable: number = 0,
): Lateness {
  return createLatenessCalculator(policy, extension, lateDaysAvailable)(Date.parse(receivedAt));
}

/**
 * Returns the last moment at which a student can make a regrade request. The period begins at
 * publishing, or at the last change to their grade if that is later. The result is null until
 * grades are published, and in a course that takes no regrade requests.
 */
export function regradeRequestDeadline(
  { publishedAt, timezone }: Policy,
  { requestDays }: CourseSettings,
  gradeChangedAt: string | null = null,
): string | null {
  if (publishedAt === null || requestDays === 0) return null;
  const start = epochSecondsOf(laterOf(publishedAt, gradeChangedAt));
  return new Date(addCalendarDays(start, requestDays, timezone) * 1000).toISOString();
}

/** Returns a sentence that says when the assignment opens, or null if it has opened. */
export function whyNotYetOpen({ opensAt, timezone }: Policy, now: string): string | null {
  if (opensAt === null || epochSecondsOf(now) >= epochSecondsOf(opensAt)) return null;
  return `This assignment opens at ${formatTime(opensAt, timezone)}.`;
}

/** Why the student may not turn in at `now`, or null if they may. */
export function whyClosed(policy: Policy, extension: Extension | null, now: string): string | null {
  const { publishedAt, timezone } = policy;
  if (publishedAt !== null) return "Grades are published, so this assignment takes no turn-ins.";
  const { closesAt } = deadlineOf(policy, extension);
  if (closesAt !== null && epochSecondsOf(now) > epochSecondsOf(closesAt)) {
    return `This assignment closed at ${formatTime(closesAt, timezone)}.`;
  }
  return whyNotYetOpen(policy, now);
}

/**
 * An extension ends with the grace period after its deadline, or at its own closing time if that is
 * later.
 */
export function endOfExtension(policy: Policy, { dueAt, closesAt }: Extension): string {
  return laterOf(endOfGrace(laterOf(dueAt, policy.dueAt), policy), closesAt);
}

export function isExtensionRunning(
  policy: Policy,
  extension: Extension | null,
  now: string,
): boolean {
  return (
    extension !== null && epochSecondsOf(now) <= epochSecondsOf(endOfExtension(policy, extension))
  );
}

/**
 * Returns whether the student's extension is still running, and they are not excused. Only while
 * this is true is their grade withheld after the class's grades are published.
 */
export function hasRunningExtensionAndIsNotExcused(
  { assignment, adjustments }: Pick<AssignmentWork, "assignment" | "adjustments">,
  now: string,
): boolean {
  return adjustments.excusal === null && isExtensionRunning(assignment, adjustments.extension, now);
}

/**
 * Throws if grades may not be published yet, because one of `students` could still turn in on time.
 */
export function checkPublishable(
  policy: Policy,
  students: readonly { login: string; extension: Extension | null }[],
  now: string,
): void {
  const isInFuture = (dueAt: string): boolean =>
    epochSecondsOf(now) <= epochSecondsOf(endOfGrace(dueAt, policy));
  const describe = (dueAt: string): string =>
    formatTime(dueAt, policy.timezone) +
    (policy.graceMinutes > 0 ? `, with ${count(policy.graceMinutes, "minute")} of grace` : "");
  const openDeadlineMessages: string[] = [];
  if (policy.dueAt !== null && isInFuture(policy.dueAt)) {
    openDeadlineMessages.push(`The class's deadline is ${describe(policy.dueAt)}.`);
  }
  const advice =
    openDeadlineMessages.length === 0
      ? " To publish for everyone except the students whose extension has not ended, use --except-extended, or tick that option in the dashboard's publish dialog."
      : "";
  for (const { login, extension } of students) {
    if (extension !== null && isInFuture(extension.dueAt)) {
      openDeadlineMessages.push(`${login} has an extension until ${describe(extension.dueAt)}.`);
    }
  }
  if (openDeadlineMessages.length === 0) return;
  throw new CourseError(
    "needs-force",
    `A deadline has not passed yet. Publishing would show the hidden tests and stop all further turn-ins.${advice}`,
    openDeadlineMessages,
  );
}
