/** The way into the search for causes. Its parsers are large, so it is loaded only for a file that fails. */
import { diagnosesOf } from "#protocol";
import type { SearchSetting } from "./cause/workshop.ts";
import type { Explanation, Outcome } from "./judge.ts";

type Diagnosed = Pick<Explanation, "diagnosis" | "furtherDiagnoses">;

/** Returns `results` with their diagnoses improved. It opens sessions, so the caller must hold none. */
export async function withCauses<Results extends Diagnosed>(
  results: Results,
  outcomes: readonly Outcome[],
  setting: SearchSetting,
): Promise<Results> {
  if (results.diagnosis === null) return results;
  const { findCauses } = await import("./cause/index.ts");
  const [diagnosis, ...further] = await findCauses(setting, outcomes, diagnosesOf(results));
  const improved = { ...results, diagnosis, furtherDiagnoses: further };
  if (further.length === 0) Reflect.deleteProperty(improved, "furtherDiagnoses");
  return improved;
}
