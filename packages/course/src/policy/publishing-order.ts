/** A published grade stays pending for its student while a hidden one may take its late days. */
import { entryOf } from "../entry-of.ts";
import { count, listSome } from "../wording.ts";
import { gradeTerm, usefulLateDays } from "./term.ts";
import { asSeenBy } from "./visibility.ts";
import type { TermWork } from "./work.ts";

interface Student {
  member: { login: string };
  allowed: number;
  works: ReadonlyMap<string, TermWork>;
}

/** The unpublished assignments that the student's grade in `name` waits for, once it is published. */
function awaitedBy({ allowed, works }: Student, name: string): string[] {
  if (allowed === 0 || usefulLateDays(entryOf(works, name)) === 0) return [];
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
      `The grades of ${earlier} are not published, and ${earlier} may use late days that ${name} ` +
      `needs. Until you publish ${earlier}, ${count(logins.length, "student")} will see Pending ` +
      `for ${name}, even where staff and the course site have a number: ${listSome(logins)}.`
    );
  });
}
