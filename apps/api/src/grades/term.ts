/**
 * Computes every grade that the API returns. A student's turn-ins, adjustments and late days for
 * the whole academic term are read from the database, and passed to `gradeTerm`.
 */
import { asSeenBy, gradeTerm, type TermGrades } from "#course";
import type { Assignment, Role } from "#protocol";
import type { Database } from "#store";
import { setImmediate } from "node:timers/promises";
import { readGradeInputs, type Selection, type StudentGradeInputs } from "./grade-inputs.ts";

/**
 * The computation yields to the event loop after this many students (a few milliseconds of work),
 * so that it does not delay requests to turn in files.
 */
const STUDENTS_PER_YIELD = 100;

export type StudentTermGrades = StudentGradeInputs & TermGrades;

/**
 * Computes the selected students' grades using only the data that `role` may see. The returned
 * `works` (each assignment's turn-ins and adjustments) still contain hidden scores whatever the
 * role, so they must not be sent to the client. Call it inside `inSnapshot` or `inTransaction`.
 */
export async function loadTermGrades(
  db: Database,
  { role = "instructor", ...selection }: Selection & { role?: Role } = {},
): Promise<{ assignments: Assignment[]; students: StudentTermGrades[] }> {
  const { assignments, students: gradeInputs } = await readGradeInputs(db, selection);
  const students: StudentTermGrades[] = [];
  for (const { member, lateDayAllowance, standingExtensionDays, works } of gradeInputs) {
    const visibleWorks = [...works.values()].map((work) => asSeenBy(role, work));
    const { grades, balances, left } = gradeTerm(lateDayAllowance, visibleWorks);
    students.push({
      member,
      lateDayAllowance,
      standingExtensionDays,
      works,
      grades,
      balances,
      left,
    });
    if (students.length % STUDENTS_PER_YIELD === 0) await setImmediate();
  }
  return { assignments, students };
}

/** Like `loadTermGrades`, for one person. */
export async function loadStudentTermGrades(
  db: Database,
  personId: number,
  role: Role,
  onlyAssignment?: string,
): Promise<StudentTermGrades> {
  const [term] = (await loadTermGrades(db, { personIds: [personId], role, onlyAssignment }))
    .students;
  if (term === undefined) throw new Error(`Nobody has the id ${personId}.`);
  return term;
}
