/** The order in which a student's assignments draw on their late days. */
import type { Policy } from "#protocol";
import { deadlineOf } from "./deadline.ts";
import type { AssignmentWork } from "./work.ts";

type AssignmentDeadline = Pick<Policy, "dueAt"> & { name: string };

/**
 * Returns the class's deadline in milliseconds. An assignment without one sorts after every other.
 */
export function classDeadlineOf({ dueAt }: Pick<Policy, "dueAt">): number {
  return dueAt === null ? Number.MAX_VALUE : Date.parse(dueAt);
}

/** Returns the student's deadline in milliseconds, with any extension. */
export function ownDeadlineOf({ assignment, adjustments }: AssignmentWork): number {
  return classDeadlineOf(deadlineOf(assignment, adjustments.extension));
}

/** Orders assignments by the class's deadline, and then by name. */
export function byDeadline(one: AssignmentDeadline, other: AssignmentDeadline): number {
  const difference = classDeadlineOf(one) - classDeadlineOf(other);
  if (difference !== 0 || one.name === other.name) return difference;
  return one.name < other.name ? -1 : 1;
}

/** An assignment's work, with the student's own deadline in milliseconds. */
interface DatedWork {
  work: AssignmentWork;
  deadlineMs: number;
}

/**
 * Whether one spent late day covers both of two assignments. They must be parts of one assignment,
 * which have the same kit (starter files). Also, either the class has one deadline for both,
 * whatever the student's extensions, or the student's own two deadlines are equal.
 */
function sharesDays(one: DatedWork, other: DatedWork): boolean {
  if (one.work.kit !== other.work.kit) return false;
  return (
    one.work.assignment.dueAt === other.work.assignment.dueAt || one.deadlineMs === other.deadlineMs
  );
}

/**
 * Groups the assignments that share late days, and sorts the groups by the student's earliest
 * deadline in each. `byDeadline` breaks a tie.
 */
export function inOrderOfSpending(works: Iterable<AssignmentWork>): AssignmentWork[][] {
  const inOrder = Array.from(works, (work): DatedWork => ({
    work,
    deadlineMs: ownDeadlineOf(work),
  })).sort(
    (one, other) =>
      one.deadlineMs - other.deadlineMs || byDeadline(one.work.assignment, other.work.assignment),
  );
  const ungrouped = new Set(inOrder);
  const groups: AssignmentWork[][] = [];
  for (const first of ungrouped) {
    ungrouped.delete(first);
    const group = [first];
    // The loop also visits the members that it adds, so sharing is transitive.
    for (const member of group) {
      for (const other of ungrouped) {
        if (!sharesDays(member, other)) continue;
        ungrouped.delete(other);
        group.push(other);
      }
    }
    groups.push(group.map(({ work }) => work));
  }
  return groups;
}
