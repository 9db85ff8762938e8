import type { Judge, Terms } from "#grading";
import { JUDGES } from "#kinds/judges";
import { EngineError } from "../engine-error.ts";
import type { KindAndKit } from "../jobs.ts";

/**
 * Returns the judge of the assignment's kind, and its terms, which are the rules and limits that
 * came with the students' kit.
 */
export function judgeOf({ kind, kit }: KindAndKit): { judge: Judge; terms: Terms } {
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
