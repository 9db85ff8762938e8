/**
 * The judge of the context switch. A kernel is correct if every process sees what it would under
 * Umix's built-in context switch.
 */
import * as z from "zod";
import type { Judge, Suite } from "#grading";
import { kind } from "../kind.ts";
import { passed, scriptTest, runTests, type SwitchTest } from "./comparing/comparison.ts";
import { coverageOf } from "./coverage.ts";
import { designMutations } from "./design-mutations.ts";
import { explainComparisons } from "./explaining/explain.ts";
import { generateScript, generatorSchema, type GeneratorSpec } from "./generators/generate.ts";
import { narrator } from "./narrator.ts";
import { outcomeOf, runHiddenTests, runPublicTests, type SuiteComparison } from "./run-suite.ts";
import { GENERATED_TESTS, preparePracticeTests } from "./student.ts";
import { prepareTests, type SuiteTest } from "./suite.ts";
import { codeRules, privateShape, termsSchema, type SwitchSettings } from "./terms.ts";
import { trialsOf } from "./trials.ts";

/**
 * `umix grader check` makes mutants of a correct kernel, to see whether the grader's tests catch
 * them. It runs these further tests on a mutant that was not caught, to see whether that mutant is
 * really correct.
 */
const SURVIVING_MUTANT_TESTS: GeneratorSpec[] = [
  { kind: "every-yield-pair" },
  { kind: "every-exit-pair" },
  { kind: "every-self-yield" },
  { kind: "every-pid-reused" },
  { kind: "random-walk", switches: 70_000, processes: 10, selfYields: true, turnover: true },
];

function suiteOf(tests: SuiteTest[], partialCredit: number, seed: string): Suite {
  let extraTests: SwitchTest[] | undefined;
  return {
    examine(fileUnderTest) {
      let comparisons: SuiteComparison[] = [];
      function saveAndScore(latest: SuiteComparison[]): ReturnType<typeof outcomeOf>[] {
        comparisons = latest;
        return latest.map((comparison) => outcomeOf(comparison, partialCredit));
      }
      return {
        runPublic: async () => saveAndScore(await runPublicTests(fileUnderTest.session, tests)),
        runHidden: async () =>
          saveAndScore(await runHiddenTests(fileUnderTest.session, tests, comparisons)),
        explain: () => explainComparisons(fileUnderTest, comparisons),
      };
    },
    coverage: () => coverageOf(tests.map((test) => (test.longWalk ?? test).expected.trace)),
    async passesExtraTests({ session }) {
      extraTests ??= SURVIVING_MUTANT_TESTS.map((generator) =>
        scriptTest(generateScript(generator, `${seed}\nsecond opinion`)),
      );
      return (await runTests(session, extraTests)).every(passed);
    },
  };
}

export const judge: Judge<SwitchSettings> = {
  kind,
  termsSchema,
  privateShape,
  generatorSchema,
  codeRules,
  requiredEditionOf: ({ cEdition }) => (cEdition === "any" ? undefined : cEdition),
  async prepare(runner, rubric, seed) {
    const { partialCredit } = z.object(privateShape).parse(rubric.manifest);
    return suiteOf(await prepareTests(runner, rubric, seed), partialCredit, seed);
  },
  preparePractice: (runner, _, { programs }) => preparePracticeTests(runner, programs),
  async prepareGenerated(runner, terms, seed) {
    const rubric = { tests: GENERATED_TESTS, terms, manifest: {} };
    return suiteOf(await prepareTests(runner, rubric, seed), 0, seed);
  },
  trialsOf,
  mutationsOf: designMutations,
  workloadTools: null,
  narrator,
};
