/**
 * Grades can be published to the class while one student's extension still runs. For that student
 * the assignment is read with `publishedAt` null, so the rules about what is hidden or closed need
 * no special case.
 */
import type { Assignment } from "#protocol";
import { listDelayedPublications, type Database, type StoredPerson } from "#store";

/**
 * Returns a function from a person's id to the assignment with that person's `publishedAt`. It
 * covers `personIds`, or everyone if that is undefined.
 */
export async function loadAssignmentPerPerson(
  db: Database,
  assignment: Assignment,
  personIds: readonly number[] | undefined,
): Promise<(personId: number) => Assignment> {
  if (assignment.publishedAt === null) return () => assignment;
  const delayedPublicationTimes = await listDelayedPublications(db, assignment.name, personIds);
  return (personId) => {
    const publishedAt = delayedPublicationTimes.get(personId);
    return publishedAt === undefined ? assignment : { ...assignment, publishedAt };
  };
}

/** Returns the assignment with `publishedAt` set to when this person's own grade was published. */
export async function assignmentAsPublishedTo(
  db: Database,
  assignment: Assignment,
  personId: number,
): Promise<Assignment> {
  return (await loadAssignmentPerPerson(db, assignment, [personId]))(personId);
}

/**
 * For a student, returns each assignment with their own `publishedAt`. For staff, returns the
 * assignments unchanged.
 */
export async function withOwnPublicationTimes(
  db: Database,
  assignments: readonly Assignment[],
  { id, role }: StoredPerson,
): Promise<Assignment[]> {
  const own: Assignment[] = [];
  for (const assignment of assignments) {
    own.push(role === "student" ? await assignmentAsPublishedTo(db, assignment, id) : assignment);
  }
  return own;
}
