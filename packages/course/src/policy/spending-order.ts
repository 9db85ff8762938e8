/** The order in which a student's assignments draw on their late days. */
import type { Policy } from "#protocol";
import { deadlineOf } from "./deadline.ts";
import type { TermWork } from "./work.ts";

type Named = Pick<Policy, "dueAt"> & { name: string };

/** In milliseconds. An assignment without a deadline is due after every other. */
export function classDeadlineOf({ dueAt }: Pick<Policy, "dueAt">): number {
  return dueAt === null ? Number.MAX_VALUE : Date.parse(dueAt);
}

/** The same, with the student's extension. */
export function ownDeadlineOf({ assignment, adjustments }: TermWork): number {
  return classDeadlineOf(deadlineOf(assignment, adjustments.extension));
}

/** Orders assignments by the class's deadline, and then by name. */
export function byDeadline(one: Named, other: Named): number {
  const earlier = classDeadlineOf(one) - classDeadlineOf(other);
  if (earlier !== 0 || one.name === other.name) return earlier;
  return one.name < other.name ? -1 : 1;
}

/** A work with the student's own deadline for it, in milliseconds. */
interface Due {
  work: TermWork;
  time: number;
}

/** Parts that the class has one deadline for stay together, whatever their extensions. */
function sharesDays(one: Due, other: Due): boolean {
  if (one.work.kit !== other.work.kit) return false;
  return one.work.assignment.dueAt === other.work.assignment.dueAt || one.time === other.time;
}

/**
 * Groups the assignments that share their late days. The student's own deadlines order the groups,
 * each by its earliest, and `byDeadline` breaks a tie.
 */
export function inOrderOfSpending(works: Iterable<TermWork>): TermWork[][] {
  const inOrder = Array.from(works, (work): Due => ({ work, time: ownDeadlineOf(work) })).sort(
    (one, other) => one.time - other.time || byDeadline(one.work.assignment, other.work.assignment),
  );
  const waiting = new Set(inOrder);
  const groups: TermWork[][] = [];
  for (const first of waiting) {
    waiting.delete(first);
    const group = [first];
    // The loop also visits the members that it adds, so a part's own partners join too.
    for (const member of group) {
      for (const other of waiting) {
        if (!sharesDays(member, other)) continue;
        waiting.delete(other);
        group.push(other);
      }
    }
    groups.push(group.map(({ work }) => work));
  }
  return groups;
}
