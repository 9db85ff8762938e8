/**
 * Grades can be published to the class while one student's extension runs. For that student the
 * assignment is simply not published yet, so every rule about what is hidden or closed holds as it is.
 */
import type { Assignment } from "#protocol";
import { listLatePublications, type Database, type StoredPerson } from "#store";

/** Returns a function that gives the assignment as it stands for each of these people. */
export async function prepareOwnAssignments(
  db: Database,
  assignment: Assignment,
  personIds: readonly number[] | undefined,
): Promise<(personId: number) => Assignment> {
  if (assignment.publishedAt === null) return () => assignment;
  const late = await listLatePublications(db, assignment.name, personIds);
  return (personId) => {
    const publishedAt = late.get(personId);
    return publishedAt === undefined ? assignment : { ...assignment, publishedAt };
  };
}

export async function ownAssignmentOf(
  db: Database,
  assignment: Assignment,
  personId: number,
): Promise<Assignment> {
  return (await prepareOwnAssignments(db, assignment, [personId]))(personId);
}

/** Staff get the class's assignments, and a student their own. */
export async function asTheyStandFor(
  db: Database,
  assignments: readonly Assignment[],
  { id, role }: StoredPerson,
): Promise<Assignment[]> {
  const own: Assignment[] = [];
  for (const assignment of assignments) {
    own.push(role === "student" ? await ownAssignmentOf(db, assignment, id) : assignment);
  }
  return own;
}
