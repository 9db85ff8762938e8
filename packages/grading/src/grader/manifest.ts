/** The schema of grader.json. docs/graders.md explains each field. */
import { z } from "zod";
import { generatorSchema } from "../generators/generate.ts";
import { DEFAULT_RULES, type LanguageRules, type Rules } from "../rules/rules.ts";

export const MANIFEST_FILE = "grader.json";

const points = z.number().min(0).max(10_000).multipleOf(0.01);

const label = z
  .string()
  .trim()
  .min(1)
  .max(100)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, "must have no control characters");

const programPath = z
  .string()
  .regex(
    /^([\w-][\w. -]*\/)*[\w-][\w. -]*\.(ts|c)$/,
    "must be a .ts or .c file inside the grader's folder, with / between folders",
  );

const testSchema = z
  .strictObject({
    name: label,
    points,
    program: programPath.optional(),
    generator: generatorSchema.optional(),
  })
  .refine((test) => (test.program === undefined) !== (test.generator === undefined), {
    message: 'needs either "program" or "generator"',
  });

const headingSchema = z
  .strictObject({
    heading: label,
    visibility: z.enum(["public", "hidden"]).default("hidden"),
    tests: z.array(testSchema).min(1).max(200),
  })
  .refine(({ visibility, tests }) => visibility === "hidden" || tests.every((t) => t.program), {
    message: "a generated test cannot be public: it is made from the course's secret",
  });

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

export const manifestSchema = z
  .strictObject({
    format: z.literal(1),
    name: label,
    title: label,
    cEdition: z.enum(["handout", "later", "any"]).default("any"),
    /** The share of a test's points for right switches with wrong return values. */
    partialCredit: z.number().min(0).max(1),
    efficiencyPoints: points,
    rules: rulesSchema,
    limits: limitsSchema,
    rubric: z.array(headingSchema).min(1).max(50),
  })
  .superRefine(({ rubric }, context) => {
    const names = new Set<string>();
    for (const { name } of rubric.flatMap((heading) => heading.tests)) {
      if (names.has(name)) context.addIssue(`two tests are named "${name}"`);
      names.add(name);
    }
  });
export type Manifest = z.infer<typeof manifestSchema>;
