/**
 * Warns staff that a student will see a published grade as pending, because an unpublished
 * assignment may use the late days that the published assignment needs.
 */
import { getOrThrow } from "../get-or-throw.ts";
import { count, formatTruncatedList } from "../wording.ts";
import { gradeTerm, maxUsableLateDays } from "./term.ts";
import { asSeenBy } from "./visibility.ts";
import type { AssignmentWork } from "./work.ts";

interface Student {
  member: { login: string };
  /** How many late days the student has for the whole term. */
  lateDayAllowance: number;
  /** The student's work on each assignment, keyed by the assignment's name. */
  works: ReadonlyMap<string, AssignmentWork>;
}

/**
 * Returns the unpublished assignments that would keep the student's grade in the assignment `name`
 * pending after `name` is published.
 */
function blockingAssignments({ lateDayAllowance, works }: Student, name: string): string[] {
  if (lateDayAllowance === 0 || maxUsableLateDays(getOrThrow(works, name)) === 0) return [];
  const studentView = [...works.values()].map((work) =>
    work.assignment.name === name ? work : asSeenBy("student", work),
  );
  const { waitsFor = [] } = getOrThrow(gradeTerm(lateDayAllowance, studentView).grades, name);
  return waitsFor.filter((other) => getOrThrow(works, other).assignment.publishedAt === null);
}

export function warningsAboutOrderOfPublishing(
  name: string,
  students: readonly Student[],
): string[] {
  const blockedGrades = students.flatMap((student) =>
    blockingAssignments(student, name).map((earlier) => ({ earlier, login: student.member.login })),
  );
  return [...Map.groupBy(blockedGrades, ({ earlier }) => earlier)].map(([earlier, waiting]) => {
    const logins = waiting.map(({ login }) => login);
    return (
      `${count(logins.length, "student")} will see Pending for ${name} until their grade for ` +
      `${earlier} is published, because ${earlier} may use late days that ${name} needs. Until ` +
      `then, staff see the computed grade, and that grade is sent to the course site. This affects ${formatTruncatedList(logins)}.`
    );
  });
}
