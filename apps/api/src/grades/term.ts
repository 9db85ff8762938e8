/** The one way in which the API comes by a grade: it reads the facts, and calls `gradeTerm`. */
import { asSeenBy, gradeTerm, type TermGrades } from "#course";
import type { Assignment, Role } from "#protocol";
import type { Database } from "#store";
import { setImmediate } from "node:timers/promises";
import { readTermFacts, type Selection, type TermFacts } from "./term-facts.ts";

/** So many take a few milliseconds, and then receipts and other requests get their turn. */
const STUDENTS_AT_A_TIME = 100;

export type StudentTerm = TermFacts & TermGrades;

/**
 * Every grade of the selected students, as someone in `role` may know it. The works are complete
 * whatever the role, so they must not be shown. Call it in a snapshot or a transaction.
 */
export async function loadTerms(
  db: Database,
  { role = "instructor", ...selection }: Selection & { role?: Role } = {},
): Promise<{ assignments: Assignment[]; students: StudentTerm[] }> {
  const { assignments, students: facts } = await readTermFacts(db, selection);
  const students: StudentTerm[] = [];
  for (const { member, allowed, standingExtensionDays, works } of facts) {
    const seen = [...works.values()].map((work) => asSeenBy(role, work));
    const { grades, balances, left } = gradeTerm(allowed, seen);
    students.push({ member, allowed, standingExtensionDays, works, grades, balances, left });
    if (students.length % STUDENTS_AT_A_TIME === 0) await setImmediate();
  }
  return { assignments, students };
}

/** The same, for one person. */
export async function loadTerm(
  db: Database,
  personId: number,
  role: Role,
  only?: string,
): Promise<StudentTerm> {
  const [term] = (await loadTerms(db, { personIds: [personId], role, only })).students;
  if (term === undefined) throw new Error(`Nobody has the id ${personId}.`);
  return term;
}
