/**
 * Describes a submission with only what one viewer may see. Every submission in the API's responses
 * is built here.
 */
import {
  asSeenBy,
  chargeOf,
  gradedTurnInBeforeRejected,
  getOrThrow,
  latenessOf,
  seesHiddenResults,
  studentStatus,
} from "#course";
import type {
  Assignment,
  LateCost,
  Extension,
  Role,
  Submission,
  SubmissionSummary,
} from "#protocol";
import { listComments, type Database, type SearchKey, type StoredSubmission } from "#store";
import type { ReceiptSigner } from "../keys/receipt-signer.ts";
import { readExplainedReports } from "./explained-reports.ts";
import { assignmentAsPublishedTo } from "./own-assignment.ts";
import { loadStudentTermGrades, type StudentTermGrades } from "./term.ts";
import { waivedRulesOf } from "./waivers.ts";
import { loadStudentAssignment } from "./student-assignment.ts";

export interface ViewerContext {
  assignment: Assignment;
  role: Role;
  signer: ReceiptSigner;
}

function statusOf(stored: StoredSubmission, viewer: ViewerContext): SubmissionSummary["status"] {
  const { status, publicStatus } = stored;
  const seesAll = seesHiddenResults(viewer.role, viewer.assignment);
  return seesAll ? status : studentStatus(publicStatus, status);
}

/**
 * Summarises a submission. `term` has its owner's grades and late days in all assignments, and must
 * have been loaded for the viewer's role.
 */
export function summarizeInTerm(
  stored: StoredSubmission,
  term: StudentTermGrades,
  viewer: ViewerContext,
): SubmissionSummary {
  const work = asSeenBy(viewer.role, getOrThrow(term.works, stored.assignment));
  return summaryOf(stored, chargeOf(stored, work, term), viewer);
}

/**
 * Summarises a submission. The student's other grades and late days are read only if the turn-in is
 * late, so that the receipt of an on-time turn-in needs no further query.
 */
export async function summarize(
  db: Database,
  stored: StoredSubmission,
  extension: Extension | null,
  viewer: ViewerContext,
): Promise<SubmissionSummary> {
  const lateness = latenessOf(viewer.assignment, extension, stored.receivedAt);
  if (lateness.lateDays === 0) return summaryOf(stored, { ...lateness, charged: false }, viewer);
  const term = await loadStudentTermGrades(db, stored.personId, viewer.role, stored.assignment);
  return summarizeInTerm(stored, term, viewer);
}

/**
 * `lateCharge` has the turn-in's late days and penalty. Fields are named one by one, so that a new
 * column stays hidden until someone adds it here.
 */
function summaryOf(
  stored: StoredSubmission,
  lateCharge: LateCost,
  viewer: ViewerContext,
): SubmissionSummary {
  const { assignment, role, signer } = viewer;
  const { id, login, receivedAt, sha256, number, fileName, language, byteCount, byStaff } = stored;
  const receipt = { id, login, assignment: assignment.name, receivedAt, sha256 };
  const summary = {
    ...receipt,
    signature: signer.sign(receipt),
    number,
    fileName,
    language,
    byteCount,
    byStaff,
    withdrawal: stored.withdrawal ?? undefined,
    ...lateCharge,
    status: statusOf(stored, viewer),
    publicTests: stored.publicTests,
  };
  const { score, maxScore, diagnosis } = stored;
  if (!seesHiddenResults(role, assignment) || score === null || maxScore === null) return summary;
  return { ...summary, score, maxScore, diagnosis };
}

interface SubmissionView {
  submission: Submission;
  /**
   * The key of the search for the cause of the failed tests, if the report that this viewer sees is
   * still waiting for that search. Otherwise it is null.
   */
  pendingSearch: SearchKey | null;
}

export async function describeSubmission(
  db: Database,
  requested: StoredSubmission,
  { assignment: classWideAssignment, role, signer }: ViewerContext,
): Promise<SubmissionView> {
  const assignment = await assignmentAsPublishedTo(db, classWideAssignment, requested.personId);
  const viewer = { assignment, role, signer };
  const { adjustments, turnIns, withdrawn } = await loadStudentAssignment(
    db,
    assignment,
    requested.personId,
  );
  const stored = [...turnIns, ...withdrawn].find(({ id }) => id === requested.id) ?? requested;
  const visibleTurnIns = turnIns.map((other) => ({ ...other, status: statusOf(other, viewer) }));
  const earlier = gradedTurnInBeforeRejected(visibleTurnIns, stored.id);
  const seesAll = seesHiddenResults(role, assignment);
  const scope = seesAll ? "all" : "public";
  const { pendingSearch, ...reports } = await readExplainedReports(db, stored, scope, role);
  const view: Submission = {
    ...(await summarize(db, stored, adjustments.extension, viewer)),
    ...reports,
    earlierStands: earlier && {
      id: earlier.id,
      number: earlier.number,
      receivedAt: earlier.receivedAt,
    },
  };
  if (!seesAll) return { submission: view, pendingSearch };
  const showsError = role !== "student" && stored.status === "error";
  const submission = {
    ...view,
    waivedRules: waivedRulesOf(adjustments),
    comments: await listComments(db, stored.id),
    error: showsError ? (stored.error ?? "") : undefined,
  };
  return { submission, pendingSearch };
}
