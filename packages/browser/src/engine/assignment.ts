import type { Judge, GradingTerms } from "#grading";
import { JUDGES } from "#kinds/judges";
import { EngineError } from "../engine-error.ts";
import type { KindAndKit } from "../jobs.ts";

/**
 * Returns the judge, which is the grading logic for this kind of assignment, and the terms, which
 * are the rules and limits that came with the students' starter files.
 */
export function judgeAndTermsOf({ kind, kit }: KindAndKit): { judge: Judge; terms: GradingTerms } {
  const judge = JUDGES.find((one) => one.kind.name === kind);
  const terms = judge?.termsSchema.safeParse(kit.terms).data;
  if (judge === undefined || terms === undefined) {
    throw new EngineError(
      "This page is out of date, and cannot read the assignment's rules.",
      "Reload the page.",
    );
  }
  return { judge, terms };
}
