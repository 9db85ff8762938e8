/**
 * The terms are the part of a manifest that students may know, so that `umix test` can judge as the
 * server does.
 */
import * as z from "zod";
import type { Allowances } from "../rules/rules.ts";

export const points = z.number().min(0).max(10_000).multipleOf(0.01);

const USUAL_MAX_DEDUCTION = 30;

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
 * Returns the zod shape of the memory and library functions that a file may use without losing
 * points.
 */
export function allowancesShape(defaults: Allowances): WithDefaults<Allowances> {
  const routines = z.array(z.string().regex(/^\*?[^*]{1,100}\*?$/, "may have * only at its ends"));
  return {
    freeStaticBytes: z.int().positive().default(defaults.freeStaticBytes),
    freeRoutines: routines.default(defaults.freeRoutines),
    freeRoutinesAtLoad: routines.default(defaults.freeRoutinesAtLoad),
    allocators: routines.default(defaults.allocators),
  };
}

export const maxDeductionSchema = points.default(USUAL_MAX_DEDUCTION);

const limit = z.int().positive().optional();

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
 * Whether `umix test --random` is on. The field has no default, because adding one would change the
 * version of every stored grader's kit.
 */
export const randomPracticeSchema = z.boolean().optional();

/** The terms that all kinds have in common. */
export interface Terms {
  /**
   * The name of the assignment's kind. It is absent for the context-switch assignment, because the
   * command-line tools of the first release must still be able to read that assignment's kits.
   */
  kind?: string;
  rules: { maxDeduction: number };
  limits: z.infer<typeof limitsSchema>;
  /** Whether `umix test --random` is on. */
  randomPractice?: boolean | undefined;
  /** The workloads of the public tests, by the test's name. */
  publicTests?: Record<string, string[]> | undefined;
  /**
   * The points of each watch, by its generator's name. A watch is a hidden test that runs nothing,
   * and fails if another test's run had a certain mistake.
   */
  watches?: Record<string, number> | undefined;
  /**
   * The percentage of the tests' points that a file needs to get the efficiency points. If it is
   * absent, every test must pass.
   */
  efficiencyNeedsPercent?: number | undefined;
}
