/** Students' installed tools parse `rules` and `limits` strictly, so these can gain no keys. */
import * as z from "zod";
import {
  C_ALLOWANCES,
  TYPESCRIPT_ALLOWANCES,
  USUAL_DEDUCTIONS,
  randomPracticeSchema,
  type Allowances,
  type CodeRules,
} from "#grading";
import { allowancesShape, limitsSchema, maxDeductionSchema, numbersShape, points } from "#grading";
import type { KernelFacts } from "#umix";

type LanguageRules = Allowances & { freeStepsPerSwitch: number };

function languageRules(
  steps: number,
  allowances: Allowances,
): z.ZodPrefault<z.ZodType<LanguageRules, object>> {
  return z
    .strictObject({
      freeStepsPerSwitch: z.number().positive().default(steps),
      ...allowancesShape(allowances),
    })
    .prefault({});
}

export const termsSchema = z.object({
  cEdition: z.enum(["handout", "later", "any"]).default("any"),
  rules: z
    .strictObject({
      deductions: z.strictObject(numbersShape(USUAL_DEDUCTIONS, points)).prefault({}),
      maxDeduction: maxDeductionSchema,
      typescript: languageRules(80, TYPESCRIPT_ALLOWANCES),
      c: languageRules(80, C_ALLOWANCES),
      /** The edition of C in which the kernel keeps the contexts, and so must copy and store them. */
      cLater: languageRules(180, {
        ...C_ALLOWANCES,
        freeStaticBytes: 3072,
        freeRoutines: ["memcpy", "memmove", "bcopy"],
      }),
    })
    .prefault({}),
  limits: limitsSchema,
  randomPractice: randomPracticeSchema,
});

export type SwitchTerms = z.infer<typeof termsSchema>;

export const privateShape = {
  /** The share of a test's points for right switches with wrong return values. */
  partialCredit: z.number().min(0).max(1),
};

export function codeRules(
  { rules }: SwitchTerms,
  { language, edition }: Pick<KernelFacts, "language" | "edition">,
): CodeRules {
  const own = edition === "later" ? rules.cLater : rules[language];
  return {
    ...own,
    deductions: rules.deductions,
    freeSteps: { switch: own.freeStepsPerSwitch },
    freeGrowthBytes: 0,
    callsNoun: "switches",
  };
}
