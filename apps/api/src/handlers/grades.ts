import { pinnedTurnIn, turnInsAfterPin, unmarkedItems, withNotDue } from "#course";
import type { Assignment, StudentAssignment, StudentRow } from "#protocol";
import * as store from "#store";
import type { Database, StoredPerson } from "#store";
import { Readable } from "node:stream";
import { archiveOf } from "../grades/archive.ts";
import { listGradesChangedSinceRelease110 } from "../grades/changed-since-release.ts";
import { loadGradeBook, type GradeBookRow } from "../grades/grade-book.ts";
import { listNews, markSeen } from "../grades/news.ts";
import { loadAssignmentOverview } from "../grades/overview.ts";
import { loadStanding } from "../grades/standing.ts";
import { warningsAboutGrades } from "../grades/warnings.ts";
import type { CallerContext, RequestContext, Handlers } from "../handler-types.ts";
import { requireAssignment, requirePerson } from "../lookups.ts";

function withAssignmentSnapshot<Value>(
  { db, params }: RequestContext & { params: { assignment: string } },
  read: (trx: Database, assignment: Assignment) => Promise<Value>,
): Promise<Value> {
  return store.inSnapshot(db, async (trx) =>
    read(trx, await requireAssignment(trx, params.assignment)),
  );
}

/** `row.counted` is the turn-in on which the student's grade is based. */
function studentRowOf(row: GradeBookRow, assignment: Assignment, now: Date): StudentRow {
  const { member, grade, turnIns, adjustments, counted } = row;
  const { login, name, email, studentId, section } = member;
  const last = turnIns.reduce((latest, { receivedAt }) => Math.max(latest, receivedAt), -Infinity);
  return {
    login,
    name,
    email,
    studentId,
    section,
    grade: withNotDue(grade, assignment, adjustments.extension, now),
    submissionCount: turnIns.length,
    lastReceivedAt: turnIns.length === 0 ? null : new Date(last).toISOString(),
    extended: adjustments.extension !== null,
    pinned: pinnedTurnIn(row) !== undefined,
    turnInsAfterPin: turnInsAfterPin(row).length,
    withheld: row.isWithheld,
    unmarked: unmarkedItems(assignment.items, row),
    rejected: counted?.status === "rejected",
    diagnosis: counted?.diagnosis ?? null,
  };
}

async function rowsNotPassingTest(
  db: Database,
  rows: GradeBookRow[],
  test: string,
): Promise<GradeBookRow[]> {
  const gradingIds = rows.flatMap(({ counted }) => counted?.gradingId ?? []);
  const unpassed = await store.findGradingsNotPassing(db, gradingIds, test);
  return rows.filter(({ counted }) => counted !== null && unpassed.has(counted.gradingId));
}

/**
 * Returns the standing, which is one student's deadline, turn-ins and grade. If the caller is a
 * student, it also lists the news: the grades, comments and replies that they have not seen. The
 * route's access check lets a student ask only for their own standing.
 */
async function standingWithNews(
  db: Database,
  { caller: { role }, signer, now }: RequestContext & CallerContext,
  person: StoredPerson,
  assignment: Assignment,
): Promise<StudentAssignment> {
  const standing = await loadStanding(db, person, { assignment, role, signer }, now());
  if (role !== "student") return standing;
  return { ...standing, news: await listNews(db, person.id, standing) };
}

export const gradeHandlers = {
  getOverview: (call) =>
    withAssignmentSnapshot(call, (trx, assignment) =>
      loadAssignmentOverview(trx, assignment, call.now()),
    ),

  listStudents: (call) =>
    withAssignmentSnapshot(call, async (trx, assignment) => {
      const { failedTest } = call.query;
      const rows = await loadGradeBook(trx, assignment);
      const listed =
        failedTest === undefined ? rows : await rowsNotPassingTest(trx, rows, failedTest);
      const warnings = await warningsAboutGrades(trx, assignment, rows);
      return { students: listed.map((row) => studentRowOf(row, assignment, call.now())), warnings };
    }),

  listCorrectedGrades: async ({ db }) => ({
    grades: await store.inSnapshot(db, listGradesChangedSinceRelease110),
  }),

  getStanding: (call) =>
    withAssignmentSnapshot(call, async (trx, assignment) => {
      const person = await requirePerson(trx, call.params.login);
      return standingWithNews(trx, call, person, assignment);
    }),

  listOwnStandings: (call) =>
    store.inSnapshot(call.db, async (trx) => {
      const standings: StudentAssignment[] = [];
      for (const assignment of await store.listAssignments(trx)) {
        standings.push(await standingWithNews(trx, call, call.caller, assignment));
      }
      return { standings };
    }),

  async markNewsSeen(call) {
    const { db, caller, body } = call;
    const standing = await withAssignmentSnapshot(call, (trx, assignment) =>
      standingWithNews(trx, call, caller, assignment),
    );
    await markSeen(db, caller.id, standing, body.ids);
    return {};
  },

  /** Returns a zip archive with the turn-in on which each student's grade is based. */
  async downloadCounted(call) {
    const rows = await withAssignmentSnapshot(call, loadGradeBook);
    const content = Readable.from(archiveOf(call.db, rows), { objectMode: false });
    return { name: `${call.params.assignment}-submissions.zip`, content };
  },
} satisfies Partial<Handlers>;
