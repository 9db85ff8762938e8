/**
 * Warns staff that a student will see a published grade as pending, because an unpublished
 * assignment may use the late days that it needs.
 */
import { entryOf } from "../entry-of.ts";
import { count, listSome } from "../wording.ts";
import { gradeTerm, mostUsableLateDays } from "./term.ts";
import { asSeenBy } from "./visibility.ts";
import type { TermWork } from "./work.ts";

interface Student {
  member: { login: string };
  /** How many late days the student has for the whole term. */
  allowed: number;
  /** The student's work on each assignment, keyed by the assignment's name. */
  works: ReadonlyMap<string, TermWork>;
}

/**
 * Returns the unpublished assignments that would keep the student's grade in the assignment `name`
 * pending after `name` is published.
 */
function awaitedBy({ allowed, works }: Student, name: string): string[] {
  if (allowed === 0 || mostUsableLateDays(entryOf(works, name)) === 0) return [];
  const seen = [...works.values()].map((work) =>
    work.assignment.name === name ? work : asSeenBy("student", work),
  );
  const { waitsFor = [] } = entryOf(gradeTerm(allowed, seen).grades, name);
  return waitsFor.filter((other) => entryOf(works, other).assignment.publishedAt === null);
}

export function warningsAboutOrderOfPublishing(
  name: string,
  students: readonly Student[],
): string[] {
  const waits = students.flatMap((student) =>
    awaitedBy(student, name).map((earlier) => ({ earlier, login: student.member.login })),
  );
  return [...Map.groupBy(waits, ({ earlier }) => earlier)].map(([earlier, waiting]) => {
    const logins = waiting.map(({ login }) => login);
    return (
      `${count(logins.length, "student")} will see Pending for ${name} until their grade for ` +
      `${earlier} is published, because ${earlier} may use late days that ${name} needs. Until ` +
      `then, staff see the computed grade, and that grade is sent to the course site. This affects ${listSome(logins)}.`
    );
  });
}
