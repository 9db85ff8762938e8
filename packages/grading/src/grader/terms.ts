/** The part of a manifest that students may know, so that `umix test` can judge as the server does. */
import * as z from "zod";
import type { Allowances } from "../rules/rules.ts";

export const points = z.number().min(0).max(10_000).multipleOf(0.01);

const USUAL_MAX_DEDUCTION = 30;

type WithDefaults<Values> = {
  [Key in keyof Values]: z.ZodDefault<z.ZodType<Values[Key], Values[Key]>>;
};

/** A field for each of these numbers, which is its default. */
export function numbersShape<Values extends Record<string, number>>(
  defaults: Values,
  schema: z.ZodNumber,
): WithDefaults<Values> {
  const fields = Object.entries(defaults).map(([name, value]) => [name, schema.default(value)]);
  return Object.fromEntries(fields) as WithDefaults<Values>;
}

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

/** It has no default, which would give the kit of a stored grader a new version. */
export const randomPracticeSchema = z.boolean().optional();

/** What every kind's terms have. */
export interface Terms {
  /** Absent for the first kind, whose kits older tools must still read. */
  kind?: string;
  rules: { maxDeduction: number };
  limits: z.infer<typeof limitsSchema>;
  /** Whether `umix test --random` is on. */
  randomPractice?: boolean | undefined;
  /** The workloads of the public tests, by the test's name. */
  publicTests?: Record<string, string[]> | undefined;
  /** The points of the hidden tests that judge the other tests' runs, by their generator. */
  watches?: Record<string, number> | undefined;
  /** The percentage of the tests' points that earns the efficiency points. Without it, every test must pass. */
  efficiencyNeedsPercent?: number | undefined;
}
