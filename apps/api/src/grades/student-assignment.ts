import { adjustmentsInForce, NO_ADJUSTMENTS } from "#course";
import type { Adjustments, Assignment } from "#protocol";
import {
  findAdjustments,
  listSubmissions,
  readStandingExtension,
  type Database,
  type StoredSubmission,
} from "#store";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

/** One person's turn-ins and adjustments in one assignment. */
export interface StudentAssignmentRecord {
  /**
   * The decisions by staff that apply to this student in this assignment, such as an extension or
   * an override. They include the student's standing extension, which covers every assignment.
   */
  adjustments: Adjustments;
  /**
   * The adjustments that are stored for this assignment, without the standing extension. Staff see
   * and edit these.
   */
  storedAdjustments: Adjustments;
  standingExtensionDays: number;
  /** The turn-ins come newest first, and their scores have the student's waivers applied. */
  turnIns: StoredSubmission[];
  /** Withdrawn turn-ins are kept out of `turnIns`, so that none is counted or shown by accident. */
  withdrawn: StoredSubmission[];
}

export async function loadStudentAssignment(
  db: Database,
  assignment: Assignment,
  personId: number,
): Promise<StudentAssignmentRecord> {
  const storedAdjustments =
    (await findAdjustments(db, assignment.name, personId)) ?? NO_ADJUSTMENTS;
  const standingExtensionDays = await readStandingExtension(db, personId);
  const stored = await listSubmissions(db, assignment.name, personId);
  const all = await applyWaivers(db, stored, waivedRulesOf(storedAdjustments));
  return {
    adjustments: adjustmentsInForce(assignment, storedAdjustments, standingExtensionDays),
    storedAdjustments,
    standingExtensionDays,
    turnIns: all.filter(({ withdrawal }) => withdrawal === null),
    withdrawn: all.filter(({ withdrawal }) => withdrawal !== null),
  };
}

async function applyWaivers(
  db: Database,
  submissions: StoredSubmission[],
  waivedRules: string[],
): Promise<StoredSubmission[]> {
  if (waivedRules.length === 0) return submissions;
  const rescore = await prepareRescore(
    db,
    submissions.map(({ gradingId }) => gradingId),
  );
  return submissions.map((one) => ({ ...one, score: rescore(one.gradingId, waivedRules) }));
}
