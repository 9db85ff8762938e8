import { NO_ADJUSTMENTS } from "#course";
import type { Adjustments } from "#protocol";
import { findAdjustments, listSubmissions, type Database, type StoredSubmission } from "#store";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

/** One person's work on one assignment. */
export interface Work {
  adjustments: Adjustments;
  /** Newest first, with scores after waivers. */
  turnIns: StoredSubmission[];
  /** Kept apart from `turnIns`, so that nothing counts or shows one by accident. */
  withdrawn: StoredSubmission[];
}

export async function loadWork(db: Database, assignment: string, personId: number): Promise<Work> {
  const adjustments = (await findAdjustments(db, assignment, personId)) ?? NO_ADJUSTMENTS;
  const stored = await listSubmissions(db, assignment, personId);
  const all = await afterWaivers(db, stored, waivedRulesOf(adjustments));
  return {
    adjustments,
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
