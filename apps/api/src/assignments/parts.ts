/**
 * Students turn in both parts of assignment 3 with one command, but the course keeps each part as
 * an assignment of its own. These functions warn staff who have set up only one part, or have given
 * the parts different deadlines.
 */
import { kindNamed, kindsOfAssignmentNumber, siblingPartName } from "#kinds";
import type { Assignment } from "#protocol";
import * as store from "#store";
import type { Database } from "#store";

/** Returns the other assignments that are turned in by the same command as this one. */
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
      .map(
        (part) =>
          `Students turn in ${part.name} together with ${name}, but its deadline is different. To change it, run umix assignment set ${part.name} --due TIME.`,
      );
  }
  const [first, ...later] = kindsOfAssignmentNumber(kindNamed(kind).number);
  if (first !== kindNamed(kind)) return [];
  return later.map(
    (part) =>
      `This assignment has another part, the ${part.noun}, which must be created separately. Run umix assignment create ${siblingPartName(name, part)} --grader ${part.grader}.`,
  );
}
