/**
 * Links a mistake to a compiler warning about a typo, such as `=` for `==`. If a typo caused the
 * mistake, the report shows that warning and its line in place of the general hint.
 */
import type { Diagnostic, KernelFacts } from "#umix";
import type { MistakeId } from "./mistakes.ts";

type Code = Diagnostic["code"];

const BRANCH_WARNINGS: Code[] = [
  "assignment-as-condition",
  "empty-body",
  "statement-without-effect",
  "no-result-to-use",
  "misleading-indentation",
];

/** The warnings that can account for a mistake, the likeliest first. */
const WARNINGS_BY_MISTAKE: Partial<Record<MistakeId, Code[]>> = {
  "never-restores": BRANCH_WARNINGS,
  "cannot-tell-returns-apart": [...BRANCH_WARNINGS, "statement-never-reached"],
  "flag-never-reset": ["statement-without-effect", "statement-never-reached"],
  "flag-not-initialised": ["read-before-set"],
  "saves-the-wrong-process": ["read-before-set", "statement-without-effect"],
  "restores-the-wrong-process": ["assignment-as-condition", "read-before-set"],
  "returns-nothing": ["no-result-to-use", "statement-never-reached", "missing-result"],
  "returns-a-constant": ["statement-without-effect", "read-before-set", "statement-never-reached"],
};

/** Returns the compiler's warning that is likeliest to account for a mistake, if there is one. */
export function warningExplaining(
  id: MistakeId,
  { warnings }: KernelFacts,
): Diagnostic | undefined {
  // A kernel needs a flag to tell SaveContext's two returns apart. Without one, its last `return`
  // is unreachable. That warning results from the mistake, and does not point to a typo.
  const candidates = warnings.filter(
    ({ isReturn }) => id !== "cannot-tell-returns-apart" || !isReturn,
  );
  return WARNINGS_BY_MISTAKE[id]?.flatMap((warningCode) =>
    candidates.filter(({ code }) => code === warningCode),
  )[0];
}
