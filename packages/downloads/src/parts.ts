/**
 * Finds the parts of an assignment. The course lists assignment 3 as two assignments, pa3 and
 * pa3-road, and one download holds files for both.
 */
import { otherPartsOf } from "#kinds";
import type { Assignment } from "#protocol";

export type Part = Pick<Assignment, "name" | "kind" | "languages" | "dueAt" | "timezone">;

/**
 * Returns `assignment`, followed by the course's other assignments that are turned in together with
 * it.
 */
export function partsOf(assignment: Part, course: readonly Part[]): [Part, ...Part[]] {
  return [assignment, ...otherPartsOf(assignment, course)];
}
