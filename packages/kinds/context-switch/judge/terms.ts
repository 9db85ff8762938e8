/**
 * The schema of the settings (terms) that a grader's manifest has for the context switch. `rules`
 * and `limits` must never gain keys, because the tools that students have already installed reject
 * unknown keys there.
 */
import * as z from "zod";
import {
  C_ALLOWANCES,
  TYPESCRIPT_ALLOWANCES,
  DEFAULT_DEDUCTIONS,
  randomPracticeSchema,
  type Allowances,
  type CodeRules,
} from "#grading";
import {
  allowancesShape,
  limitsSchema,
  maxDeductionSchema,
  numbersShape,
  pointsSchema,
} from "#grading";
import type { KernelFacts } from "#umix";

/** A field whose name starts with "free" says what a kernel may use without a deduction. */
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
  /**
   * The version of the C headers that a kernel is compiled with. "handout" is the version in the
   * course's handout, and "later" is the revised version that has a CONTEXT struct. "any" chooses
   * the version that the kernel's source matches.
   */
  cEdition: z.enum(["handout", "later", "any"]).default("any"),
  rules: z
    .strictObject({
      deductions: z.strictObject(numbersShape(DEFAULT_DEDUCTIONS, pointsSchema)).prefault({}),
      maxDeduction: maxDeductionSchema,
      typescript: languageRules(80, TYPESCRIPT_ALLOWANCES),
      c: languageRules(80, C_ALLOWANCES),
      /**
       * The rules for the later version of the C assignment. Its kernels copy and store CONTEXT
       * structs, so they are allowed more steps and more static memory, and may call memcpy.
       */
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

export type SwitchSettings = z.infer<typeof termsSchema>;

/** The fields of the manifest that are hidden from students. */
export const privateShape = {
  /**
   * The fraction of a test's points that a kernel earns if it switches correctly, but Yield returns
   * wrong values.
   */
  partialCredit: z.number().min(0).max(1),
};

export function codeRules(
  { rules }: SwitchSettings,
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
