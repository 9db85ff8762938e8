/**
 * The entry point of the search for the line that causes each failure. The search's parsers are
 * large, so its code is imported only when there is a diagnosis.
 */
import { diagnosesOf } from "#protocol";
import type { CauseSearchContext } from "./cause/file-under-repair.ts";
import type { Explanation, Outcome } from "./judge.ts";

type Diagnosed = Pick<Explanation, "diagnosis" | "furtherDiagnoses">;

/**
 * Returns `results` with each diagnosis pointing to source lines: the line where a small edit fixes
 * the failure or, if there is none, the lines under suspicion. The search opens sandbox sessions of
 * its own, so the caller must have closed its session.
 */
export async function withCauses<Results extends Diagnosed>(
  results: Results,
  outcomes: readonly Outcome[],
  context: CauseSearchContext,
): Promise<Results> {
  if (results.diagnosis === null) return results;
  const { findCauses } = await import("./cause/index.ts");
  const [diagnosis, ...further] = await findCauses(context, outcomes, diagnosesOf(results));
  const improved = { ...results, diagnosis, furtherDiagnoses: further };
  if (further.length === 0) Reflect.deleteProperty(improved, "furtherDiagnoses");
  return improved;
}
