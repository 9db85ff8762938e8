/** The assignments to which one download's files can go. Assignment 3 is two in the course. */
import { kindNamed, kindsNumbered, siblingOf } from "#kinds";
import type { Assignment } from "#protocol";

export type Part = Pick<Assignment, "name" | "kind" | "languages" | "dueAt" | "timezone">;

/** Returns `assignment`, followed by those of `course` that students turn in with it. */
export function partsOf(assignment: Part, course: readonly Part[]): [Part, ...Part[]] {
  const ownKind = kindNamed(assignment.kind);
  const byKind = Map.groupBy(course, ({ kind }) => kindNamed(kind));
  const others = kindsNumbered(ownKind.number)
    .filter((kind) => kind !== ownKind)
    .flatMap((kind) => {
      const candidates = byKind.get(kind) ?? [];
      // With one assignment of each kind, they belong together whatever their names are.
      if (candidates.length === 1 && byKind.get(ownKind)?.length === 1) return candidates;
      return candidates.filter(({ name }) => name === siblingOf(assignment.name, kind));
    });
  return [assignment, ...others];
}
