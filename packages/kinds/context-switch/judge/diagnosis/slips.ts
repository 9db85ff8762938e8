/**
 * Links a mistake to a compiler warning about a typo, such as `=` for `==`. If a typo caused the
 * mistake, the report shows that warning and its line in place of the general hint.
 */
import type { Diagnostic, KernelFacts } from "#umix";
import type { MistakeId } from "./mistakes.ts";

type Code = Diagnostic["code"];

const IN_A_BRANCH: Code[] = [
  "assignment-as-condition",
  "empty-body",
  "statement-without-effect",
  "no-result-to-use",
  "misleading-indentation",
];

/** The warnings that can account for a mistake, the likeliest first. */
const SLIPS_BEHIND: Partial<Record<MistakeId, Code[]>> = {
  "never-restores": IN_A_BRANCH,
  "cannot-tell-returns-apart": [...IN_A_BRANCH, "statement-never-reached"],
  "flag-never-reset": ["statement-without-effect", "statement-never-reached"],
  "flag-not-initialised": ["read-before-set"],
  "saves-the-wrong-process": ["read-before-set", "statement-without-effect"],
  "restores-the-wrong-process": ["assignment-as-condition", "read-before-set"],
  "returns-nothing": ["no-result-to-use", "statement-never-reached", "missing-result"],
  "returns-a-constant": ["statement-without-effect", "read-before-set", "statement-never-reached"],
};

export function slipBehind(id: MistakeId, { warnings }: KernelFacts): Diagnostic | undefined {
  return SLIPS_BEHIND[id]?.flatMap((slip) => warnings.filter(({ code }) => code === slip))[0];
}
