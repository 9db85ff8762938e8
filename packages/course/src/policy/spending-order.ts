/** The order in which a student's assignments draw on their late days. */
import type { Policy } from "#protocol";
import { deadlineOf } from "./deadline.ts";
import type { TermWork } from "./work.ts";

type Named = Pick<Policy, "dueAt"> & { name: string };

const millisecondsOf = (dueAt: string | null): number =>
  dueAt === null ? Number.MAX_VALUE : Date.parse(dueAt);

/** Orders assignments by the class's deadline, and then by name. Those without one come last. */
export function byDeadline(one: Named, other: Named): number {
  const earlier = millisecondsOf(one.dueAt) - millisecondsOf(other.dueAt);
  if (earlier !== 0 || one.name === other.name) return earlier;
  return one.name < other.name ? -1 : 1;
}

const ownDeadline = ({ assignment, adjustments }: TermWork): number =>
  millisecondsOf(deadlineOf(assignment, adjustments.extension).dueAt);

/** Parts that the class has one deadline for stay together, whatever their extensions. */
function sharesDays(one: TermWork, other: TermWork): boolean {
  if (one.kit !== other.kit) return false;
  return one.assignment.dueAt === other.assignment.dueAt || ownDeadline(one) === ownDeadline(other);
}

/**
 * Groups the assignments that share their late days. The student's own deadlines order the groups,
 * each by its earliest, and `byDeadline` breaks a tie.
 */
export function inOrderOfSpending(works: Iterable<TermWork>): TermWork[][] {
  const inOrder = [...works].sort(
    (one, other) =>
      ownDeadline(one) - ownDeadline(other) || byDeadline(one.assignment, other.assignment),
  );
  const waiting = new Set(inOrder);
  const groups: TermWork[][] = [];
  for (const first of waiting) {
    waiting.delete(first);
    const group = [first];
    // The loop also visits the members that it adds, so a part's own partners join too.
    for (const member of group) {
      for (const work of waiting) {
        if (!sharesDays(member, work)) continue;
        waiting.delete(work);
        group.push(work);
      }
    }
    groups.push(group);
  }
  return groups;
}
