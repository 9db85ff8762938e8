import { requestsCloseAt } from "#course";
import type { Assignment } from "#protocol";
import { findLastShownMove, readCourseSettings, type Database } from "#store";

/** Until when this person can ask about their grade. Null if they cannot ask at all. */
export async function readEndOfRequests(
  db: Database,
  assignment: Assignment,
  personId: number,
): Promise<string | null> {
  const changedAt = await findLastShownMove(db, assignment.name, personId);
  return requestsCloseAt(assignment, await readCourseSettings(db), changedAt);
}
