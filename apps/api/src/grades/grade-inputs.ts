/** Reads the inputs to students' grades: turn-ins, adjustments, late days and policies. */
import {
  adjustmentsInForce,
  byDeadline,
  getOrThrow,
  NO_ADJUSTMENTS,
  maxUsableLateDays,
  type CanvasIdentity,
  type Member,
  type AssignmentWork,
} from "#course";
import { kindNamed } from "#kinds";
import type { Assignment } from "#protocol";
import * as store from "#store";
import type { ClassTurnIn, Database } from "#store";
import { loadAssignmentPerPerson } from "./own-assignment.ts";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

export type StoredMember = Member & { id: number };

interface StudentWork extends AssignmentWork {
  /**
   * The assignment, with `publishedAt` set to the time at which this student's own grade was
   * published.
   */
  assignment: Assignment;
  /** The scores of these turn-ins have the student's waivers applied. */
  turnIns: readonly ClassTurnIn[];
  /** Whether the class's grades are published, but this student's grade is not yet. */
  isWithheld: boolean;
}

export interface StudentGradeInputs {
  member: StoredMember;
  /** How many late days the student has for the whole term. */
  lateDayAllowance: number;
  /** The number of days by which every one of this student's deadlines is extended. */
  standingExtensionDays: number;
  /** The student's turn-ins and adjustments in each assignment, by the assignment's name. */
  works: Map<string, StudentWork>;
}

export interface Selection {
  /**
   * The people to read, even if they are staff or inactive. If this is absent, all active students
   * are read.
   */
  personIds?: readonly number[];
  /**
   * The one assignment whose grades are needed. The other assignments are then read only for
   * students whose late days could affect this assignment, so a student's `works` may lack the
   * others. The balances of late days are complete only if `personIds` is given too.
   */
  onlyAssignment?: string;
}

/** The assignments come in order of deadline, and the students by login. */
export async function readGradeInputs(
  db: Database,
  { personIds, onlyAssignment }: Selection = {},
): Promise<{ assignments: Assignment[]; students: StudentGradeInputs[] }> {
  const assignments = (await store.listAssignments(db)).sort(byDeadline);
  const { lateDays } = await store.readCourseSettings(db);
  const extraLateDays = await store.listExtraLateDays(db);
  const standingExtensions = await store.listStandingExtensions(db, personIds);
  const students = (await store.listPeopleWithCanvas<CanvasIdentity>(db, personIds))
    .filter(({ role, active }) => personIds !== undefined || (role === "student" && active))
    .map((member): StudentGradeInputs => {
      const lateDayAllowance = lateDays + (extraLateDays.get(member.id) ?? 0);
      const standingExtensionDays = standingExtensions.get(member.id) ?? 0;
      return { member, lateDayAllowance, standingExtensionDays, works: new Map() };
    });

  for (const assignment of assignments) {
    const isWanted = onlyAssignment === undefined || assignment.name === onlyAssignment;
    if (isWanted) await addWork(db, assignment, students, personIds);
  }
  if (onlyAssignment === undefined) return { assignments, students };

  // One assignment can affect another's grade only through late days.
  const dependent = students.filter(
    ({ lateDayAllowance, works }) =>
      lateDayAllowance > 0 &&
      (personIds !== undefined || maxUsableLateDays(getOrThrow(works, onlyAssignment)) > 0),
  );
  const dependentIds = dependent.map(({ member }) => member.id);
  for (const assignment of assignments) {
    if (assignment.name !== onlyAssignment) await addWork(db, assignment, dependent, dependentIds);
  }
  return { assignments, students };
}

/** Adds each student's work on the assignment. `personIds` limits the rows that are read. */
async function addWork(
  db: Database,
  assignment: Assignment,
  students: readonly StudentGradeInputs[],
  personIds: readonly number[] | undefined,
): Promise<void> {
  if (students.length === 0) return;
  // `kit` is the number of the starter kit. The parts of one assignment share a kit.
  const kit = kindNamed(assignment.kind).number;
  const adjustments = await store.listAdjustments(db, assignment.name, personIds);
  const turnIns = await store.listClassTurnIns(db, assignment.name, personIds);
  const assignmentForPerson = await loadAssignmentPerPerson(db, assignment, personIds);
  const withWaivers: StudentWork[] = [];
  for (const { member, standingExtensionDays, works } of students) {
    const storedAdjustments = adjustments.get(member.id) ?? NO_ADJUSTMENTS;
    const own = assignmentForPerson(member.id);
    const work: StudentWork = {
      assignment: own,
      isWithheld: assignment.publishedAt !== null && own.publishedAt === null,
      kit,
      adjustments: adjustmentsInForce(assignment, storedAdjustments, standingExtensionDays),
      turnIns: turnIns.get(member.id) ?? [],
    };
    works.set(assignment.name, work);
    if (work.adjustments.waivers.length > 0) withWaivers.push(work);
  }
  await applyWaivers(db, withWaivers);
}

async function applyWaivers(db: Database, works: StudentWork[]): Promise<void> {
  if (works.length === 0) return;
  const ids = works.flatMap(({ turnIns }) => turnIns.map(({ id }) => id));
  const details = await store.readTurnInDetails(db, ids);
  const rescore = await prepareRescore(
    db,
    [...details.values()].map(({ gradingId }) => gradingId),
  );
  for (const work of works) {
    const waived = waivedRulesOf(work.adjustments);
    work.turnIns = work.turnIns.map((turnIn) => ({
      ...turnIn,
      score: rescore(getOrThrow(details, turnIn.id).gradingId, waived),
    }));
  }
}
