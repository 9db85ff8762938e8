import type { StudentAssignment } from "#protocol";
import { isUnderWay } from "../../server/poll-intervals.ts";
import type { Tone } from "../../ui/tone.ts";

export interface StateBadge {
  label: string;
  tone: Tone;
}

export function hasOpened({ opensAt }: { opensAt: string | null }, now: number): boolean {
  return opensAt === null || Date.parse(opensAt) <= now;
}

/** Returns the badge that sums up a student's progress in an assignment. */
export function stateBadgeOf(standing: StudentAssignment, now: number): StateBadge {
  const { assignment, deadline, closedBecause, submissions, grade } = standing;
  const [latest] = submissions;
  if (grade?.excused) return { label: "Excused", tone: "neutral" };
  if (grade !== undefined && grade.score !== null) return { label: "Graded", tone: "neutral" };
  if (latest === undefined) {
    if (!hasOpened(assignment, now)) return { label: "Not open yet", tone: "neutral" };
    if (closedBecause !== null) return { label: "Closed, with nothing turned in", tone: "warn" };
    const isPastDue = deadline.dueAt !== null && Date.parse(deadline.dueAt) < now;
    return isPastDue
      ? { label: "Past due, with nothing turned in", tone: "warn" }
      : { label: "Not turned in", tone: "neutral" };
  }
  if (latest.status === "rejected")
    return { label: "Turned in, but could not be tested", tone: "bad" };
  const tests = latest.publicTests;
  if (isUnderWay(latest.status) || tests === null || tests.total === 0)
    return { label: "Turned in", tone: "info" };
  return {
    label: `Turned in: ${tests.passed} of ${tests.total} public tests pass`,
    tone: tests.passed === tests.total ? "good" : "warn",
  };
}
