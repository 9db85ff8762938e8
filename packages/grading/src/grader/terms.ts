/**
 * A grader's manifest is its configuration file. The grading terms are the part of it that students
 * may see, so that `umix test` can judge as the server does.
 */
import * as z from "zod";
import type { Allowances } from "../rules/rules.ts";

export const pointsSchema = z.number().min(0).max(10_000).multipleOf(0.01);

/**
 * The default cap on the points that a file can lose for its use of steps, memory and library
 * functions.
 */
const DEFAULT_MAX_DEDUCTION = 30;

type WithDefaults<Values> = {
  [Key in keyof Values]: z.ZodDefault<z.ZodType<Values[Key], Values[Key]>>;
};

/**
 * Returns a zod shape with a field for each key of `defaults`, which defaults to that key's value.
 */
export function numbersShape<Values extends Record<string, number>>(
  defaults: Values,
  schema: z.ZodNumber,
): WithDefaults<Values> {
  const fields = Object.entries(defaults).map(([name, value]) => [name, schema.default(value)]);
  return Object.fromEntries(fields) as WithDefaults<Values>;
}

/**
 * Returns the zod shape of the allowances: how much static memory, and which library functions, a
 * student's file may use. In these names, "free" means allowed without a deduction.
 */
export function allowancesShape(defaults: Allowances): WithDefaults<Allowances> {
  const routines = z.array(
    z
      .string()
      .regex(
        /^\*?[^*]{1,100}\*?$/,
        "must be a function name of 1 to 100 characters, with the wildcard * only at the start or the end",
      ),
  );
  return {
    freeStaticBytes: z.int().positive().default(defaults.freeStaticBytes),
    freeRoutines: routines.default(defaults.freeRoutines),
    freeRoutinesAtLoad: routines.default(defaults.freeRoutinesAtLoad),
    allocators: routines.default(defaults.allocators),
  };
}

export const maxDeductionSchema = pointsSchema.default(DEFAULT_MAX_DEDUCTION);

const limit = z.int().positive().optional();

/**
 * The limits at which a run is stopped. A step is a function call or a loop iteration.
 * `stepsPerSwitch` limits each call into the kernel, and `stepsAtLoad` limits the kernel's set-up
 * code. `sourceNesting` is the maximum nesting depth of the source code.
 */
export const limitsSchema = z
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

/**
 * Whether students may use `umix test --random`. The field has no default, because the terms are
 * hashed into the version of the kit (the students' starter files), so a default would change every
 * stored kit's version.
 */
export const randomPracticeSchema = z.boolean().optional();

/**
 * The public rules and limits that are common to all kinds of assignment (context switch, scheduler
 * and so on).
 */
export interface GradingTerms {
  /**
   * The name of the assignment's kind. It is absent for the context-switch assignment, because the
   * command-line tools of the first release must still be able to read that assignment's kits.
   */
  kind?: string;
  rules: { maxDeduction: number };
  limits: z.infer<typeof limitsSchema>;
  /** Whether students may use `umix test --random`. */
  randomPractice?: boolean | undefined;
  /** The workloads of the public tests, by the test's name. */
  publicTests?: Record<string, string[]> | undefined;
  /**
   * The points of each watch, keyed by the name that the manifest has in that test's `generator`
   * field. A watch is a hidden test that runs nothing, and fails if another test's run had a
   * certain mistake.
   */
  watches?: Record<string, number> | undefined;
  /**
   * The percentage of the tests' points that a file needs to get the efficiency points. If it is
   * absent, every test must pass.
   */
  efficiencyNeedsPercent?: number | undefined;
}
