/**
 * Prepares a grader's tests for one seed and runs them, for a kind of assignment whose runs are
 * checked against rules, and not compared with an expected run.
 */
import { Random, formatWithCommas, linesOf, parseWorkload, required, type Session } from "#umix";
import { NOTHING_TO_EXPLAIN, explain } from "../explaining/explain.ts";
import { GraderError } from "../grader/grader.ts";
import type { TestExecution, Rubric, FileUnderTest, Suite, TestDefinition } from "../judge.ts";
import { passed, runsOf } from "../rules/findings.ts";
import { investigatorOf } from "./investigator.ts";
import { createWorkloadTools } from "./workload-tools.ts";
import type { Rulebook } from "./rulebook.ts";
import { runTests, skip, workloadTest } from "./run-tests.ts";
import type { RuleOutcome, Test } from "./run-tests.ts";
import { runOptionsFor, type RuleTerms } from "./terms.ts";
import { watchOutcome, watchesOf } from "./watches.ts";

interface SuiteTest extends Test {
  /**
   * Where the test's workloads come from: the manifest ("written") or a generator ("generated"). A
   * "watch" has no workloads.
   */
  role: "written" | "generated" | "watch";
  /**
   * A watch is a test that judges the runs of the other tests (see watches.ts). If this test is a
   * watch, this field names the mistake that fails it, or is "crashes".
   */
  watch?: string;
  visibility: TestDefinition["visibility"];
  points: number;
  workloads: string[];
}

const SKIPPED_AFTER_SET_UP_LOOP =
  "The file's set-up code exceeded the step limit in an earlier test, perhaps in an endless loop, and would do so again in this one.";

function suiteTestOf(
  rulebook: Rulebook,
  terms: RuleTerms,
  { name, visibility, points, source }: TestDefinition,
  seed: string,
): SuiteTest {
  const testWith = (role: SuiteTest["role"], workloads: string[]): SuiteTest => ({
    ...workloadTest(name, workloads, runOptionsFor(terms)),
    role,
    visibility,
    points,
    workloads,
  });
  if ("workloads" in source) return testWith("written", source.workloads);
  if ("file" in source) throw new Error(`The test "${name}" is a program, and not a workload`);
  const { kind, variant = "" } = source.generator as { kind: string; variant?: string };
  if (watchesOf(rulebook).includes(kind)) return { ...testWith("watch", []), watch: kind };

  const generate = rulebook.generators[kind];
  if (generate === undefined) throw new Error(`There is no generator "${kind}"`);
  const workloads = generate(new Random(`${seed}\n${name}`), variant);
  // If the manifest misspells the generator's `variant`, none of the generated workloads parses, so
  // checking the first workload is enough.
  const first = required(workloads[0], `a workload from the generator "${kind}"`);
  const problem = createWorkloadTools(rulebook).errorIn(first);
  if (problem !== null) throw new GraderError([`${name}: ${problem}`]);
  return testWith("generated", workloads);
}

/**
 * Returns whether an earlier outcome shows that the file would run out of steps during the set-up
 * of `test`.
 */
function wouldLoopInSetUp(
  rulebook: Rulebook,
  test: SuiteTest,
  earlier: readonly RuleOutcome[],
): boolean {
  const [firstLine = ""] = linesOf(test.workloads[0] ?? "");
  return earlier.some(({ run, violation }) => {
    if (run?.halt.cause !== "load-step-limit" || violation === null) return false;
    return (
      rulebook.wouldAlsoLoopInSetUp?.(violation, parseWorkload(rulebook.grammar, firstLine)) ?? true
    );
  });
}

/**
 * Runs `tests`, and adds their outcomes to `outcomes`. A file that loops during set-up would use up
 * a large budget in every test, so tests are run one at a time until a run has got past the set-up.
 */
async function runUnlessSetUpLoops(
  rulebook: Rulebook,
  session: Session,
  tests: readonly SuiteTest[],
  outcomes: RuleOutcome[],
): Promise<void> {
  const waiting = [...tests];
  while (waiting.length > 0) {
    const hasPassedSetUp = runsOf(outcomes).some(({ halt }) => halt.cause !== "load-step-limit");
    const batch: SuiteTest[] = [];
    for (const test of waiting.splice(0, hasPassedSetUp ? waiting.length : 1)) {
      if (wouldLoopInSetUp(rulebook, test, outcomes))
        outcomes.push(skip(test, SKIPPED_AFTER_SET_UP_LOOP));
      else batch.push(test);
    }
    outcomes.push(...(await runTests(session, batch)));
  }
}

function pointsEarned(tests: readonly SuiteTest[], outcomes: readonly RuleOutcome[]): number {
  const names = new Set(outcomes.filter(passed).map(({ name }) => name));
  return tests.filter(({ name }) => names.has(name)).reduce((sum, { points }) => sum + points, 0);
}

function examine(
  rulebook: Rulebook,
  tests: readonly SuiteTest[],
  fileUnderTest: FileUnderTest,
): TestExecution {
  const outcomes: RuleOutcome[] = [];
  function runPhase(visibility: SuiteTest["visibility"]): Promise<void> {
    const workloadTests = tests.filter(
      (test) => test.visibility === visibility && test.role !== "watch",
    );
    return runUnlessSetUpLoops(rulebook, fileUnderTest.session, workloadTests, outcomes);
  }
  return {
    async runPublic() {
      await runPhase("public");
      return [...outcomes];
    },
    async runHidden() {
      await runPhase("hidden");
      const earned = pointsEarned(tests, outcomes);
      const watchOutcomes = tests.flatMap(({ watch, ...test }) =>
        watch === undefined ? [] : watchOutcome(rulebook, { ...test, watch }, outcomes, earned),
      );
      outcomes.push(...watchOutcomes);
      return outcomes;
    },
    explain: async () =>
      (await explain(investigatorOf(rulebook, outcomes), fileUnderTest)) ?? NOTHING_TO_EXPLAIN,
  };
}

export function suiteOf(rulebook: Rulebook, rubric: Rubric, seed: string): Suite {
  const testsFor = (testSeed: string): SuiteTest[] =>
    rubric.tests.map((test) => suiteTestOf(rulebook, rubric.terms as RuleTerms, test, testSeed));
  const tests = testsFor(seed);
  return {
    examine: (fileUnderTest) => examine(rulebook, tests, fileUnderTest),
    coverage() {
      const used = rubric.tests.map(({ source }) =>
        "generator" in source ? source.generator.kind : "",
      );
      const unused = Object.keys(rulebook.generators).filter(
        (name) => !used.includes(name) && !rulebook.supersededGenerators?.includes(name),
      );
      const workloadTests = tests.filter(({ role }) => role !== "watch");
      const workloads = workloadTests.reduce((sum, test) => sum + test.workloads.length, 0);
      return {
        lines: [`${formatWithCommas(workloads)} workloads, in ${workloadTests.length} tests`],
        gaps: unused.map((name) => `No test uses the generator ${name}.`),
        details: { workloads, unusedGenerators: unused },
      };
    },
    async passesExtraTests({ session }) {
      const extraTests = testsFor(`${seed}\nsecond opinion`).filter(
        ({ role }) => role === "generated",
      );
      return (await runTests(session, extraTests)).every(passed);
    },
  };
}
