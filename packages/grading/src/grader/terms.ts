/** The part of a manifest that students may know, so that `umix test` can judge as the server does. */
import * as z from "zod";
import { DEFAULT_SOURCE_LIMITS, languageOf, type SessionOptions, type SourceFile } from "#umix";
import { DEFAULT_RULES, type LanguageRules, type Rules } from "../rules/rules.ts";

export const points = z.number().min(0).max(10_000).multipleOf(0.01);

function languageRulesSchema(
  defaults: LanguageRules,
): z.ZodPrefault<z.ZodType<LanguageRules, object>> {
  const routines = z.array(z.string().regex(/^\*?[^*]{1,100}\*?$/, "may have * only at its ends"));
  return z
    .strictObject({
      freeStepsPerSwitch: z.number().positive().default(defaults.freeStepsPerSwitch),
      freeStaticBytes: z.int().positive().default(defaults.freeStaticBytes),
      freeRoutines: routines.default(defaults.freeRoutines),
      freeRoutinesAtLoad: routines.default(defaults.freeRoutinesAtLoad),
      allocators: routines.default(defaults.allocators),
    })
    .prefault({});
}

const { deductions } = DEFAULT_RULES;

const rulesSchema: z.ZodType<Rules> = z
  .strictObject({
    deductions: z
      .strictObject({
        "library-routine": points.default(deductions["library-routine"]),
        "dynamic-memory": points.default(deductions["dynamic-memory"]),
        "slow-switch": points.default(deductions["slow-switch"]),
        "large-statics": points.default(deductions["large-statics"]),
      })
      .prefault({}),
    maxDeduction: points.default(DEFAULT_RULES.maxDeduction),
    typescript: languageRulesSchema(DEFAULT_RULES.typescript),
    c: languageRulesSchema(DEFAULT_RULES.c),
    cLater: languageRulesSchema(DEFAULT_RULES.cLater),
  })
  .prefault({});

const limit = z.int().positive().optional();

const limitsSchema = z
  .strictObject({
    stepsPerSwitch: limit,
    stepsAtLoad: limit,
    stepsPerRun: limit,
    outputBytes: limit,
    memoryMiB: z.int().min(16).max(1024).optional(),
    cpuMilliseconds: z.int().min(100).max(60_000).optional(),
    sourceNesting: z.int().min(10).max(1000).optional(),
  })
  .default({});

/** Drops a manifest's other fields. */
export const termsSchema = z.object({
  cEdition: z.enum(["handout", "later", "any"]).default("any"),
  rules: rulesSchema,
  limits: limitsSchema,
});
export type Terms = z.infer<typeof termsSchema>;

export function sessionOptionsUnder(terms: Terms, kernel: SourceFile): SessionOptions {
  const { cEdition } = terms;
  const { sourceNesting: nesting = DEFAULT_SOURCE_LIMITS.nesting, ...limits } = terms.limits;
  const edition = languageOf(kernel.name) === "c" && cEdition !== "any" ? cEdition : undefined;
  return { kernel, edition, limits, sourceLimits: { nesting }, allowBuiltinSwitch: false };
}
