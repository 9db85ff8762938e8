import type { Judge, Terms } from "#grading";
import { JUDGES } from "#kinds/judges";
import type { Kind } from "#umix";
import { printWarning } from "../../../terminal/print.ts";
import { bundledTerms, readKitRecord } from "./kit.ts";

/**
 * Returns the kind's judge and its `terms`, which are the course's rules and limits. They come from
 * the kit in the folder, or else from the bundled kit.
 */
export async function termsFor(
  kind: Kind,
  folder: string,
): Promise<{ judge: Judge; terms: Terms }> {
  const judge = JUDGES.find((one) => one.kind === kind) as Judge;
  const defaultTerms = await bundledTerms(kind);
  const record = await readKitRecord(folder, kind);
  const { data } = judge.termsSchema.safeParse(record?.terms ?? defaultTerms);
  if (data === undefined) {
    printWarning(
      "These tools are too old to read your course's rules, so they apply the default rules.",
    );
  }
  return { judge, terms: data ?? judge.termsSchema.parse(defaultTerms) };
}
