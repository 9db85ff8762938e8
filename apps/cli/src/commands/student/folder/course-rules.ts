import type { Judge, GradingTerms } from "#grading";
import { JUDGES } from "#kinds/judges";
import type { Kind } from "#umix";
import { printWarning } from "../../../terminal/print.ts";
import { bundledTerms, readKitRecord } from "./kit.ts";

/**
 * Returns the grading logic (`judge`) for this kind of assignment, and the course's rules and
 * limits (`terms`). The rules come with the starter files in `folder`, or else are the defaults
 * that ship with this program.
 */
export async function loadJudgeAndCourseRules(
  kind: Kind,
  folder: string,
): Promise<{ judge: Judge; terms: GradingTerms }> {
  const judge = JUDGES.find((one) => one.kind === kind) as Judge;
  const defaultTerms = await bundledTerms(kind);
  const record = await readKitRecord(folder, kind);
  const { data } = judge.termsSchema.safeParse(record?.terms ?? defaultTerms);
  if (data === undefined) {
    printWarning(
      "This version of umix cannot read your course's rules, so it uses the default rules, and results may differ from the server's. Update umix.",
    );
  }
  return { judge, terms: data ?? judge.termsSchema.parse(defaultTerms) };
}
