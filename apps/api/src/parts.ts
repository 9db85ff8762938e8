/** Assignment 3 is one assignment to students, but two in the course. Staff can forget the second. */
import { kindNamed, kindsNumbered, siblingOf } from "#kinds";
import type { Assignment } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";

/** The assignments to which the same turninprogram sends its other files. */
export async function otherParts(db: Database, assignment: Assignment): Promise<Assignment[]> {
  const kind = kindNamed(assignment.kind);
  return (await store.listAssignments(db)).filter((other) => {
    const otherKind = kindNamed(other.kind);
    return otherKind !== kind && otherKind.number === kind.number;
  });
}

export async function warningsAboutParts(db: Database, assignment: Assignment): Promise<string[]> {
  const { name, kind, dueAt } = assignment;
  const parts = await otherParts(db, assignment);
  if (parts.length > 0) {
    return parts
      .filter((part) => part.dueAt !== dueAt)
      .map((part) => `${part.name} is turned in with ${name}, and does not have this deadline.`);
  }
  const [first, ...later] = kindsNumbered(kindNamed(kind).number);
  if (first !== kindNamed(kind)) return [];
  return later.map(
    (part) =>
      `The ${part.noun} is an assignment of its own. To set it, run umix assignment create ${siblingOf(name, part)} --grader ${part.grader}.`,
  );
}
