/**
 * A grader's terms are the settings in its manifest that students may see, such as limits and
 * deductions. This file has their schema for assignments whose runs are checked against rules, and
 * turns them into a run's options. A watch is a test that judges the runs of the other tests (see
 * watches.ts).
 */
import * as z from "zod";
import { STRAY_INDEX, UNFAIRNESS, type RunOptions } from "#umix";
import {
  allowancesShape,
  limitsSchema,
  maxDeductionSchema,
  numbersShape,
  pointsSchema,
  randomPracticeSchema,
  type GradingTerms,
} from "../grader/terms.ts";
import type { Judge } from "../judge.ts";
import { C_ALLOWANCES, TYPESCRIPT_ALLOWANCES, DEFAULT_DEDUCTIONS } from "../rules/rules.ts";
import type { Allowances, CodeRules } from "../rules/rules.ts";
import type { Rulebook } from "./rulebook.ts";

export interface RuleTerms extends GradingTerms {
  parameters: Record<string, unknown>;
  rules: GradingTerms["rules"] &
    Partial<Pick<CodeRules, "deductions" | "freeSteps"> & Record<"typescript" | "c", Allowances>>;
}

/** The name of the watch that fails if any run crashed. */
export const CRASHES = "crashes";

const DEDUCTIONS = { ...DEFAULT_DEDUCTIONS, "floating-point": 5 };

/**
 * These library functions cost no points in TypeScript. All of TypeScript's numbers are floating
 * point, so students need these functions for the integer arithmetic that C has built in.
 */
const INTEGER_ARITHMETIC = ["floor", "trunc", "ceil", "min", "max", "abs"].map(
  (name) => `Math.${name}`,
);

const ALLOWANCES = {
  ...TYPESCRIPT_ALLOWANCES,
  freeRoutines: [...TYPESCRIPT_ALLOWANCES.freeRoutines, ...INTEGER_ARITHMETIC],
};

export function termsSchemaOf({
  kind,
  codeRules,
  parametersSchema = z.strictObject({}),
}: Rulebook): Judge<RuleTerms>["termsSchema"] {
  const codeRuleFields = codeRules && {
    deductions: z.strictObject(numbersShape(DEDUCTIONS, pointsSchema)).prefault({}),
    freeSteps: z
      .strictObject(numbersShape(codeRules.freeSteps, z.number().positive()))
      .prefault({}),
    typescript: z
      .strictObject(allowancesShape({ ...ALLOWANCES, ...codeRules.typescript }))
      .prefault({}),
    c: z.strictObject(allowancesShape({ ...C_ALLOWANCES, ...codeRules.c })).prefault({}),
  };
  return z.object({
    kind: z.literal(kind.name).default(kind.name),
    rules: z.strictObject({ maxDeduction: maxDeductionSchema, ...codeRuleFields }).prefault({}),
    limits: limitsSchema,
    randomPractice: randomPracticeSchema,
    parameters: parametersSchema.prefault({}),
    publicTests: z.record(z.string(), z.array(z.string())).optional(),
    // The points of each watch, keyed by the mistake that it looks for.
    watches: z.record(z.string(), z.number()).optional(),
    efficiencyNeedsPercent: z.number().min(0).max(100).optional(),
  }) as Judge<RuleTerms>["termsSchema"];
}

/**
 * Returns the violations that do not end a run: an index outside an array, and each minor mistake
 * that the rubric has a watch for. If the rubric has a watch for crashes, unfair scheduling is
 * included too, because stopping there would hide a later crash.
 */
function nonFatalViolations({ watches = {} }: RuleTerms): string[] {
  const watched = Object.keys(watches).map((watch) => (watch === CRASHES ? UNFAIRNESS : watch));
  return [...new Set([STRAY_INDEX, ...watched])];
}

/**
 * Returns the options of a run that is judged by these terms. An entry of `settings` overrides the
 * terms' parameter of the same name.
 */
export function runOptionsFor(terms: RuleTerms, settings: Record<string, string> = {}): RunOptions {
  return {
    nonFatalLapses: nonFatalViolations(terms),
    settings: { ...terms.parameters, freeSteps: terms.rules.freeSteps, ...settings },
  };
}
