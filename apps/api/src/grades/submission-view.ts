/**
 * Describes a submission with only what one viewer may see. Every submission in the API's responses
 * is built here.
 */
import {
  asSeenBy,
  chargeOf,
  gradedTurnInBeforeRejected,
  entryOf,
  latenessOf,
  seesHiddenResults,
  studentStatus,
} from "#course";
import type { Assignment, Charge, Extension, Role, Submission, SubmissionSummary } from "#protocol";
import { listComments, type Database, type SearchKey, type StoredSubmission } from "#store";
import type { ReceiptSigner } from "../keys/receipt-signer.ts";
import { readExplainedReports } from "./explained-reports.ts";
import { assignmentAsPublishedTo } from "./own-assignment.ts";
import { loadTerm, type StudentTerm } from "./term.ts";
import { waivedRulesOf } from "./waivers.ts";
import { loadWork } from "./work.ts";

export interface ViewerContext {
  assignment: Assignment;
  role: Role;
  signer: ReceiptSigner;
}

function statusOf(stored: StoredSubmission, viewing: ViewerContext): SubmissionSummary["status"] {
  const { status, publicStatus } = stored;
  const seesAll = seesHiddenResults(viewing.role, viewing.assignment);
  return seesAll ? status : studentStatus(publicStatus, status);
}

/**
 * Summarises a submission. `term` has its owner's grades and late days in all assignments, and must
 * have been loaded for the viewer's role.
 */
export function summarizeInTerm(
  stored: StoredSubmission,
  term: StudentTerm,
  viewing: ViewerContext,
): SubmissionSummary {
  const work = asSeenBy(viewing.role, entryOf(term.works, stored.assignment));
  return summaryOf(stored, chargeOf(stored, work, term), viewing);
}

/**
 * Summarises a submission. The student's other grades and late days are read only if the turn-in is
 * late, so that the receipt of an on-time turn-in needs no further query.
 */
export async function summarize(
  db: Database,
  stored: StoredSubmission,
  extension: Extension | null,
  viewing: ViewerContext,
): Promise<SubmissionSummary> {
  const lateness = latenessOf(viewing.assignment, extension, stored.receivedAt);
  if (lateness.lateDays === 0) return summaryOf(stored, { ...lateness, charged: false }, viewing);
  const term = await loadTerm(db, stored.personId, viewing.role, stored.assignment);
  return summarizeInTerm(stored, term, viewing);
}

/**
 * `lateCharge` has the turn-in's late days and penalty. Fields are named one by one, so that a new
 * column stays hidden until someone adds it here.
 */
function summaryOf(
  stored: StoredSubmission,
  charge: Charge,
  viewing: ViewerContext,
): SubmissionSummary {
  const { assignment, role, signer } = viewing;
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
    ...charge,
    status: statusOf(stored, viewing),
    publicTests: stored.publicTests,
  };
  const { score, maxScore, diagnosis } = stored;
  if (!seesHiddenResults(role, assignment) || score === null || maxScore === null) return summary;
  return { ...summary, score, maxScore, diagnosis };
}

interface Described {
  submission: Submission;
  /**
   * The key of the search for the cause of the failed tests, if the report that this viewer sees is
   * still waiting for that search. Otherwise it is null.
   */
  awaited: SearchKey | null;
}

export async function describeSubmission(
  db: Database,
  found: StoredSubmission,
  { assignment: forClass, role, signer }: ViewerContext,
): Promise<Described> {
  const assignment = await assignmentAsPublishedTo(db, forClass, found.personId);
  const viewing = { assignment, role, signer };
  const { adjustments, turnIns, withdrawn } = await loadWork(db, assignment, found.personId);
  const stored = [...turnIns, ...withdrawn].find(({ id }) => id === found.id) ?? found;
  const asSeen = turnIns.map((other) => ({ ...other, status: statusOf(other, viewing) }));
  const earlier = gradedTurnInBeforeRejected(asSeen, stored.id);
  const seesAll = seesHiddenResults(role, assignment);
  const scope = seesAll ? "all" : "public";
  const { awaited, ...reports } = await readExplainedReports(db, stored, scope, role);
  const view: Submission = {
    ...(await summarize(db, stored, adjustments.extension, viewing)),
    ...reports,
    earlierStands: earlier && {
      id: earlier.id,
      number: earlier.number,
      receivedAt: earlier.receivedAt,
    },
  };
  if (!seesAll) return { submission: view, awaited };
  const showsError = role !== "student" && stored.status === "error";
  const submission = {
    ...view,
    waivedRules: waivedRulesOf(adjustments),
    comments: await listComments(db, stored.id),
    error: showsError ? (stored.error ?? "") : undefined,
  };
  return { submission, awaited };
}
