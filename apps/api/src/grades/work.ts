import { NO_ADJUSTMENTS } from "#course";
import type { Adjustments } from "#protocol";
import { findAdjustments, listSubmissions, type Database, type StoredSubmission } from "#store";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

/** One person's work on one assignment. */
interface Work {
  adjustments: Adjustments;
  /** Newest first, with scores after waivers. */
  submissions: StoredSubmission[];
}

export async function loadWork(db: Database, assignment: string, personId: number): Promise<Work> {
  const adjustments = (await findAdjustments(db, assignment, personId)) ?? NO_ADJUSTMENTS;
  const submissions = await listSubmissions(db, assignment, personId);
  const rules = waivedRulesOf(adjustments);
  if (rules.length === 0) return { adjustments, submissions };
  const rescore = await prepareRescore(
    db,
    submissions.map(({ gradingId }) => gradingId),
  );
  const rescored = submissions.map((one) => ({ ...one, score: rescore(one.gradingId, rules) }));
  return { adjustments, submissions: rescored };
}
