/** The assignments to which one download's files can go. Assignment 3 is two in the course. */
import { otherPartsOf } from "#kinds";
import type { Assignment } from "#protocol";

export type Part = Pick<Assignment, "name" | "kind" | "languages" | "dueAt" | "timezone">;

/** Returns `assignment`, followed by those of `course` that students turn in with it. */
export function partsOf(assignment: Part, course: readonly Part[]): [Part, ...Part[]] {
  return [assignment, ...otherPartsOf(assignment, course)];
}
