/** Decides whether a student who has turned in nothing can be given a zero yet. */
import type { Extension, Grade, Policy } from "#protocol";
import { deadlineOf, latenessOf, whyClosed, whyNotYetOpen } from "../policy/deadline.ts";

/**
 * `not-due`: the student's deadline is still ahead, so they get no zero. `open`: the deadline has
 * passed, but they can still turn in late. `closed`: they can no longer turn in.
 */
type MissingWorkStatus = "not-due" | "open" | "closed";

export function missingWorkStatus(
  policy: Policy,
  extension: Extension | null,
  now: string,
): MissingWorkStatus {
  // Once grades are published, no more turn-ins are accepted, even before the deadline. A student
  // with an extension keeps their deadline, because staff can still turn in a file for them.
  const isCutOff = policy.publishedAt !== null && extension === null;
  if (isCutOff) return "closed";
  const hasDeadline = deadlineOf(policy, extension).dueAt !== null;
  const isDeadlineAhead = hasDeadline && latenessOf(policy, extension, now).lateDays === 0;
  if (isDeadlineAhead || whyNotYetOpen(policy, now) !== null) return "not-due";
  return whyClosed(policy, extension, now) === null ? "open" : "closed";
}

/** Sets `notDue` on a missing grade if the student's deadline is still ahead at `now`. */
export function withNotDue(
  grade: Grade,
  policy: Policy,
  extension: Extension | null,
  now: Date,
): Grade {
  if (grade.status !== "missing" || grade.excused) return grade;
  const isNotDue = missingWorkStatus(policy, extension, now.toISOString()) === "not-due";
  return isNotDue ? { ...grade, notDue: true } : grade;
}
