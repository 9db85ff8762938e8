import type { Grade } from "#protocol";
import { pluralise } from "#umix";

/** Describes a grade's lateness and penalty, or returns null if it is on time or overridden. */
export function describeLateness({ lateDays, penaltyPercent, overridden }: Grade): string | null {
  if (lateDays === 0 || overridden) return null;
  const lateness = `${pluralise(lateDays, "day")} late`;
  return penaltyPercent > 0 ? `${lateness}, −${penaltyPercent}%` : lateness;
}

/**
 * Describes the `spent` late days that are charged to an assignment. They are "reserved" while
 * the grade has no score. Days that two parts of an assignment share are charged to only one part,
 * so that a student's row in the grade book adds up to the days that they have used.
 */
export function describeLateDaysUsed({ score, freeLateDays }: Grade, spent: number): string | null {
  if (spent === 0) return freeLateDays > 0 ? "Late days counted under another part" : null;
  return `${pluralise(spent, "late day")} ${score === null ? "reserved until graded" : "used"}`;
}
