/**
 * Makes a Judge from the Rulebook of one kind of assignment (see rulebook.ts). It is for an
 * assignment in which many different runs are correct, so that a run is checked against rules and
 * not against an expected run. A judge's `terms` are the manifest's rules, limits and public tests
 * (see terms.ts).
 */
import * as z from "zod";
import type { Violation } from "#umix";
import type { Judge } from "../judge.ts";
import { failureOf, groupOfFailure } from "./failure.ts";
import { createWorkloadTools } from "./workload-tools.ts";
import { generatedTestsOf, practiceOf } from "./practice.ts";
import type { Rulebook } from "./rulebook.ts";
import type { RuleOutcome } from "./run-tests.ts";
import { suiteOf } from "./suite.ts";
import { termsSchemaOf, type RuleTerms } from "./terms.ts";
import { trialsOf } from "./trials.ts";
import { watchesOf } from "./watches.ts";

export function judgeByRules<Operation, Broken extends Violation, Id extends string>(
  typed: Rulebook<Operation, Broken, Id>,
): Judge<RuleTerms> {
  // Dropping the type parameters is safe: a rulebook receives only operations that its own grammar
  // parsed, and violations from its own kind's system.
  const rulebook: Rulebook = typed;
  const generators = [...Object.keys(rulebook.generators), ...watchesOf(rulebook)];
  return {
    kind: rulebook.kind,
    termsSchema: termsSchemaOf(rulebook),
    generatorSchema: z.strictObject({ kind: z.enum(generators), variant: z.string().optional() }),
    watches: watchesOf(rulebook),
    codeRules({ rules }, { language }) {
      const { deductions, freeSteps, [language]: allowances } = rules;
      if (!deductions || !freeSteps || !allowances) return null;
      return {
        ...allowances,
        deductions,
        freeSteps,
        freeGrowthBytes: allowances.freeStaticBytes,
        callsNoun: "calls",
      };
    },
    kitValues: ({ parameters }) => ({
      parameters,
      examples: rulebook.exampleValuesFor?.(parameters) ?? {},
    }),
    prepare: (_, rubric, seed) =>
      new Promise((resolve) => resolve(suiteOf(rulebook, rubric, seed))),
    preparePractice: (_, terms, tests) => Promise.resolve(practiceOf(rulebook, terms, tests)),
    prepareGenerated(_, terms, seed) {
      const tests = generatedTestsOf(rulebook, generators, seed);
      return Promise.resolve(suiteOf(rulebook, { tests, terms, manifest: {} }, seed));
    },
    trialsOf: (outcome: RuleOutcome, smallest) => trialsOf(rulebook, outcome, smallest),
    groupOf(outcome: RuleOutcome) {
      const failure = failureOf(rulebook, outcome);
      return failure ? groupOfFailure(rulebook, failure) : undefined;
    },
    workloadTools: createWorkloadTools(rulebook),
    narrator: rulebook.narrator,
  };
}
