/**
 * Compares the grade that each student should have at the course site (Canvas or Moodle) with the
 * grade that was last sent. Nothing here calls the course site.
 */
import { findColumns, missingWorkStatus, staysExcused, type CanvasColumn } from "#course";
import { PUSH_STATES, type Assignment, type Push, type PushedScore } from "#protocol";
import * as store from "#store";
import type { Database, ScoreRecord } from "#store";
import { loadGradeBook, type GradeBookRow } from "../grades/grade-book.ts";
import { findCourseLink } from "./course-link.ts";
import { rescaleRecord } from "./reconcile.ts";
import { warningsAboutTeachersListedAsStudents } from "./teaching-students.ts";

/** The grade that a student should have at the course site. */
interface TargetGrade {
  /**
   * The score to send. Null means that the site's grade is to be cleared, and undefined that it is
   * to be left as it is.
   */
  targetScore: number | null | undefined;
  /** What staff are told if there is no grade to send. */
  noGradeReason: string;
}

/** One student's cell in the assignment's column of the course site's grade book. */
export interface SiteCell extends TargetGrade {
  row: GradeBookRow;
  /** The student's user id at the course site. */
  subject: string | undefined;
  /**
   * The record of what was last sent for this student. Its `obstacle` (a failure to send) is null
   * unless it concerns the current `targetScore`.
   */
  record: ScoreRecord;
}

const NEVER_SENT: ScoreRecord = { sent: null, wasReadBack: false, excused: [], obstacle: null };

const SECOND_COLUMN =
  "The course site's grade book has a second column for this assignment, which gets no grades. " +
  "Delete either column, and send the grades again. They then go to the remaining column.";

interface TargetGradeContext {
  assignment: Assignment;
  sendsZeros: boolean;
  /** The assignment's columns in the Canvas grade books that were imported. */
  canvasColumns: CanvasColumn[];
  /** The ids of the students whose last LTI launch had a teacher's role. */
  teachingIds: Set<number>;
}

function targetGradeFor(row: GradeBookRow, context: TargetGradeContext): TargetGrade {
  const { assignment, sendsZeros, canvasColumns, teachingIds } = context;
  const { member, grade, adjustments } = row;
  if (row.isWithheld)
    return {
      targetScore: undefined,
      noGradeReason: "Their grade is published when their extension ends.",
    };
  // Sending any score would cancel the student's excused status in Canvas.
  if (staysExcused(row, canvasColumns))
    return { targetScore: undefined, noGradeReason: "Canvas's grade book marks them as excused." };
  // LTI cannot express an excusal, so any grade that was sent before is cleared.
  if (grade.excused) return { targetScore: null, noGradeReason: grade.reason };
  if (grade.status === "graded") return { targetScore: grade.score, noGradeReason: grade.reason };
  if (grade.status !== "missing") return { targetScore: undefined, noGradeReason: grade.reason };
  if (teachingIds.has(member.id))
    return {
      targetScore: null,
      noGradeReason: "They turned in nothing, and teach at the course site.",
    };
  if (!sendsZeros) return { targetScore: null, noGradeReason: grade.reason };
  if (missingWorkStatus(assignment, adjustments.extension, new Date().toISOString()) === "not-due")
    return {
      targetScore: null,
      noGradeReason: "They have turned in nothing, but their work is not due yet.",
    };
  return { targetScore: 0, noGradeReason: grade.reason };
}

/**
 * Returns, for each active student, the grade that the course site should have and what was last
 * sent. Call it inside `inSnapshot`.
 */
export async function loadCells(
  db: Database,
  assignment: Assignment,
  issuer: string,
  sendsZeros: boolean,
): Promise<SiteCell[]> {
  const accountLinks = (await store.listAccountLinks(db, { issuer })).filter(
    ({ state }) => state === "tied",
  );
  const subjects = new Map(accountLinks.map(({ personId, subject }) => [personId, subject]));
  const records = await store.listScoreRecords(db, assignment.name);
  const imported = await store.readCanvasColumns<CanvasColumn>(db);
  const context = {
    assignment,
    sendsZeros,
    canvasColumns: findColumns(assignment, { canvasColumns: imported }).found,
    teachingIds: new Set((await store.listStudentsWithLtiTeacherRole(db)).map(({ id }) => id)),
  };
  return (await loadGradeBook(db, assignment)).map((row) => {
    const target = targetGradeFor(row, context);
    const record = rescaleRecord(records.get(row.member.id) ?? NEVER_SENT, assignment);
    const obstacle = record.obstacle?.score === target.targetScore ? record.obstacle : null;
    return {
      ...target,
      row,
      subject: subjects.get(row.member.id),
      record: { ...record, obstacle },
    };
  });
}

/**
 * Returns whether the target grade was the last one sent, and no failed or unacknowledged send is
 * outstanding. `record.excused` is not about excused students. It lists the scores at the site that
 * we may still overwrite, such as those that we sent without getting a response.
 */
export function isUpToDate({ targetScore, record }: SiteCell): boolean {
  return record.sent === targetScore && record.excused.length === 0 && record.obstacle === null;
}

function stateOf(cell: SiteCell, isOn: boolean): Pick<PushedScore, "state" | "reason"> {
  const { subject, targetScore, noGradeReason, record } = cell;
  if (targetScore === undefined || (targetScore === null && isUpToDate(cell)))
    return { state: "unsent", reason: noGradeReason };
  if (subject === undefined)
    return {
      state: "unsent",
      reason: "They are not linked to an account at the course site. Sync the roster.",
    };
  if (record.obstacle) {
    const { state, reason } = record.obstacle;
    return { state: state === "capped" ? "sent" : state, reason };
  }
  if (isUpToDate(cell)) return { state: "sent", reason: "" };
  return isOn
    ? { state: "waiting", reason: "It is about to be sent." }
    : {
        state: "unsent",
        reason:
          "Grades for this assignment are not being sent yet. Publish them, and then send them to the course site.",
      };
}

/**
 * Returns the student's sort key for the list, which is sorted by state. Students whose grade was
 * sent, with no `reason` to show, come last.
 */
function rankOf({ state, reason }: PushedScore): number {
  const order = Object.keys(PUSH_STATES);
  return state === "sent" && reason === "" ? order.length : order.indexOf(state);
}

/** Tells staff how far the sending of each student's grade has got. Call it inside `inSnapshot`. */
export async function describePush(db: Database, assignment: Assignment): Promise<Push> {
  const courseLink = await findCourseLink(db);
  const column = await store.findGradeBookColumn(db, assignment.name);
  // `isOn` is true if this assignment's grades are being kept in sync with the course site.
  const isOn = column !== undefined && assignment.publishedAt !== null;
  const sendsZeros = column?.sends_zeros ?? false;
  const cells = courseLink
    ? await loadCells(db, assignment, courseLink.platform.issuer, sendsZeros)
    : [];
  const students = cells
    .map((cell) => {
      const { state, reason } = stateOf(cell, isOn);
      return {
        login: cell.row.member.login,
        name: cell.row.member.name,
        score: cell.targetScore ?? null,
        state,
        reason,
      };
    })
    .sort((one, other) => rankOf(one) - rankOf(other));
  const problem = !courseLink
    ? "No course site is linked."
    : assignment.publishedAt === null
      ? "Grades are not published, so none is sent."
      : (column?.problem ?? null);
  const warnings = [
    ...(column?.spare_url ? [SECOND_COLUMN] : []),
    ...(await warningsAboutTeachersListedAsStudents(db)),
  ];
  const isUnderWay = isOn && column.asked_at !== null;
  return { isOn, isUnderWay, sendsZeros, problem, warnings, students };
}
