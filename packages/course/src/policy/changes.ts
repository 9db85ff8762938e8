/** Builds policies and extensions from staff's input. Invalid input throws a CourseError. */
import type { AssignmentChanges, Extension, Policy } from "#protocol";
import { CourseError } from "../course-error.ts";
import { laterOf } from "./deadline.ts";
import { daysAfter, formatTime, parseTimezone, epochSecondsOf } from "./time.ts";
import { parseTime } from "./typed-time.ts";

/** The policy of a new assignment, which is open and has no deadline. */
export const DEFAULT_POLICY: Policy = {
  opensAt: null,
  dueAt: null,
  closesAt: null,
  timezone: "UTC",
  graceMinutes: 0,
  latePenaltyPercent: 10,
  mostLateDays: null,
  counting: "last",
  weight: 1,
  items: [],
  publishedAt: null,
};

type NamedTime = [name: string, instant: string | null];

function checkOrder(timezone: string, times: NamedTime[]): void {
  let previous: [name: string, instant: string] | undefined;
  for (const [name, instant] of times) {
    if (instant === null) continue;
    if (previous !== undefined && epochSecondsOf(instant) < epochSecondsOf(previous[1])) {
      throw new CourseError(
        "invalid",
        `The ${name}, ${formatTime(instant, timezone)}, would be before the ${previous[0]}, ` +
          `${formatTime(previous[1], timezone)}. The ${name} must be at or after the ${previous[0]}.`,
      );
    }
    previous = [name, instant];
  }
}

/**
 * Applies the changes to a policy. Typed times are read in the new time zone, if one is given. A
 * time that is not among the changes keeps its instant, even if the zone changes.
 */
export function changePolicy(policy: Policy, changes: AssignmentChanges): Policy {
  const timezone =
    changes.timezone === undefined ? policy.timezone : parseTimezone(changes.timezone);
  const timeOf = (typed: string | null | undefined, current: string | null): string | null => {
    if (typed === undefined) return current;
    return typed === null ? null : parseTime(typed, timezone);
  };
  const changed: Policy = {
    opensAt: timeOf(changes.opens, policy.opensAt),
    dueAt: timeOf(changes.due, policy.dueAt),
    closesAt: timeOf(changes.closes, policy.closesAt),
    timezone,
    graceMinutes: changes.graceMinutes ?? policy.graceMinutes,
    latePenaltyPercent: changes.latePenaltyPercent ?? policy.latePenaltyPercent,
    mostLateDays: changes.mostLateDays === undefined ? policy.mostLateDays : changes.mostLateDays,
    counting: changes.counting ?? policy.counting,
    weight: changes.weight ?? policy.weight,
    items: policy.items,
    publishedAt: policy.publishedAt,
  };
  checkOrder(timezone, [
    ["opening time", changed.opensAt],
    ["deadline", changed.dueAt],
    ["closing time", changed.closesAt],
  ]);
  return changed;
}

/**
 * Returns a student's extension after a group that includes them is given `granted`. If the
 * deadline of their `own` extension is later, they keep that extension. Otherwise they get
 * `granted`, but keep their own closing time if it is later.
 */
export function mergeExtensions(own: Extension | null, granted: Extension): Extension {
  if (own === null) return granted;
  if (epochSecondsOf(own.dueAt) > epochSecondsOf(granted.dueAt)) return own;
  if (own.closesAt === null || epochSecondsOf(own.closesAt) <= epochSecondsOf(granted.dueAt))
    return granted;
  return { ...granted, closesAt: laterOf(own.closesAt, granted.closesAt) };
}

export function makeExtension(
  { timezone, dueAt }: Policy,
  typed: { due: string; closes?: string | null },
): Extension {
  const extension: Extension = {
    dueAt: parseTime(typed.due, timezone),
    closesAt: typeof typed.closes === "string" ? parseTime(typed.closes, timezone) : null,
  };
  checkOrder(timezone, [
    ["class's deadline", dueAt],
    ["extension's deadline", extension.dueAt],
    ["extension's closing time", extension.closesAt],
  ]);
  return extension;
}

/**
 * Returns the policy moved `weeks` later, for a new academic term. Its times keep their weekday and
 * their hour, and its grades are not published.
 */
export function shiftPolicy<Shifted extends Policy>(policy: Shifted, weeks: number): Shifted {
  const shift = (instant: string | null): string | null =>
    instant && daysAfter(instant, 7 * weeks, policy.timezone);
  const { opensAt, dueAt, closesAt } = policy;
  return {
    ...policy,
    opensAt: shift(opensAt),
    dueAt: shift(dueAt),
    closesAt: shift(closesAt),
    publishedAt: null,
  };
}
