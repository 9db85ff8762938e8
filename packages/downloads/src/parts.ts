/**
 * Finds the parts of an assignment. The course lists assignment 3 as two assignments, pa3 and
 * pa3-road, and one download holds files for both.
 */
import { otherPartsOf } from "#kinds";
import type { Assignment } from "#protocol";

export type AssignmentPart = Pick<Assignment, "name" | "kind" | "languages" | "dueAt" | "timezone">;

/**
 * Returns `assignment`, followed by the course's other assignments that are turned in together with
 * it.
 */
export function partsOf(
  assignment: AssignmentPart,
  courseAssignments: readonly AssignmentPart[],
): [AssignmentPart, ...AssignmentPart[]] {
  return [assignment, ...otherPartsOf(assignment, courseAssignments)];
}
