import { regradeRequestDeadline } from "#course";
import type { Assignment } from "#protocol";
import { findLastVisibleGradeChangeTime, readCourseSettings, type Database } from "#store";
import { assignmentAsPublishedTo } from "./own-assignment.ts";

/**
 * Returns the last time at which this person can open a regrade request, or null if they cannot
 * open one at all.
 */
export async function readRegradeRequestDeadline(
  db: Database,
  assignment: Assignment,
  personId: number,
): Promise<string | null> {
  const changedAt = await findLastVisibleGradeChangeTime(db, assignment.name, personId);
  const own = await assignmentAsPublishedTo(db, assignment, personId);
  return regradeRequestDeadline(own, await readCourseSettings(db), changedAt);
}
