/** The whole class's grades, which the overview, the list, the exports and previews all read. */
import { gradeOf, NO_ADJUSTMENTS, type CanvasIdentity, type Member } from "#course";
import type { Adjustments, Assignment, Grade } from "#protocol";
import * as store from "#store";
import type { ClassTurnIn, Database, TurnInDetails } from "#store";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

export interface StudentWork {
  member: Member;
  adjustments: Adjustments;
  /** With scores after waivers. */
  turnIns: ClassTurnIn[];
}

export interface GradeBookRow extends StudentWork {
  grade: Grade;
  /** With its score after waivers. */
  counted: (TurnInDetails & { score: number | null }) | null;
}

/** The active students, by login. Call it in a snapshot. */
export async function loadClassWork(db: Database, assignment: string): Promise<StudentWork[]> {
  const people = await store.listMembers<CanvasIdentity>(db);
  const adjustments = await store.listAdjustments(db, assignment);
  const turnIns = await store.listClassTurnIns(db, assignment);
  const students = people
    .filter(({ role, active }) => role === "student" && active)
    .map((member) => ({
      member,
      adjustments: adjustments.get(member.id) ?? NO_ADJUSTMENTS,
      turnIns: turnIns.get(member.id) ?? [],
    }));
  await applyWaivers(
    db,
    students.filter((student) => student.adjustments.waivers.length > 0),
  );
  return students;
}

async function applyWaivers(db: Database, students: StudentWork[]): Promise<void> {
  const ids = students.flatMap(({ turnIns }) => turnIns.map(({ id }) => id));
  const details = await store.readTurnInDetails(db, ids);
  const rescore = await prepareRescore(
    db,
    [...details.values()].map(({ gradingId }) => gradingId),
  );
  for (const { adjustments, turnIns } of students) {
    for (const turnIn of turnIns) {
      turnIn.score = rescore(details.get(turnIn.id)?.gradingId ?? "", waivedRulesOf(adjustments));
    }
  }
}

/** Call it in a snapshot. */
export async function loadGradeBook(db: Database, assignment: Assignment): Promise<GradeBookRow[]> {
  const rows = (await loadClassWork(db, assignment.name)).map(
    ({ member, adjustments, turnIns }): GradeBookRow => {
      const grade = gradeOf(assignment, adjustments, turnIns);
      return { member, adjustments, turnIns, grade, counted: null };
    },
  );
  const countedIds = rows.flatMap(({ grade }) => grade.submissionId ?? []);
  const details = await store.readTurnInDetails(db, countedIds);
  for (const row of rows) {
    const turnIn = row.turnIns.find(({ id }) => id === row.grade.submissionId);
    const detail = turnIn && details.get(turnIn.id);
    if (turnIn && detail) row.counted = { score: turnIn.score, ...detail };
  }
  return rows;
}
