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

/** One person's work on one assignment. */
export interface Work {
  /** With any standing extension. */
  adjustments: Adjustments;
  /** What staff decided for this assignment alone, which is what they see and change. */
  decided: Adjustments;
  standingExtensionDays: number;
  /** Newest first, with scores after waivers. */
  turnIns: StoredSubmission[];
  /** Kept apart from `turnIns`, so that nothing counts or shows one by accident. */
  withdrawn: StoredSubmission[];
}

export async function loadWork(
  db: Database,
  assignment: Assignment,
  personId: number,
): Promise<Work> {
  const decided = (await findAdjustments(db, assignment.name, personId)) ?? NO_ADJUSTMENTS;
  const standingExtensionDays = await readStandingExtension(db, personId);
  const stored = await listSubmissions(db, assignment.name, personId);
  const all = await afterWaivers(db, stored, waivedRulesOf(decided));
  return {
    adjustments: adjustmentsInForce(assignment, decided, standingExtensionDays),
    decided,
    standingExtensionDays,
    turnIns: all.filter(({ withdrawal }) => withdrawal === null),
    withdrawn: all.filter(({ withdrawal }) => withdrawal !== null),
  };
}

async function afterWaivers(
  db: Database,
  submissions: StoredSubmission[],
  rules: string[],
): Promise<StoredSubmission[]> {
  if (rules.length === 0) return submissions;
  const rescore = await prepareRescore(
    db,
    submissions.map(({ gradingId }) => gradingId),
  );
  return submissions.map((one) => ({ ...one, score: rescore(one.gradingId, rules) }));
}
