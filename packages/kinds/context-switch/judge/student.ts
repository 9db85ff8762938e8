/**
 * Implements `umix test`, which runs each of a student's programs under their kernel and under
 * Umix's built-in context switch, which produces the expected result.
 */
import { generatedTest } from "#grading";
import type {
  BrokenProgram,
  TestExecution,
  PracticeSuite,
  FileUnderTest,
  TestDefinition,
} from "#grading";
import { isLimit, type Runner, type SourceFile } from "#umix";
import { encodeScript } from "../system/script.ts";
import { EXIT, FORK, repeated, yieldSteps } from "./comparing/scripts.ts";
import {
  passed,
  runWithBuiltinSwitch,
  scriptTest,
  runTests,
  runTestsUnlessLoadFails,
  type NamedTest,
  type Comparison,
} from "./comparing/comparison.ts";
import { explainComparisons } from "./explaining/explain.ts";
import { EXHAUSTIVE_GENERATOR_NAMES } from "./generators/generate.ts";
import { LONG_WALK_SWITCHES } from "./generators/random-walk.ts";
import { outcomeOf } from "./run-suite.ts";
import { situationsOf } from "./situations.ts";

/**
 * A walk is a random list of system calls. The short walk has only yields to other processes, so
 * that a simple mistake gets a simple failure. `turnover: false` leaves out exits and further
 * forks.
 */
const WALKS = {
  short: { kind: "random-walk", switches: 300, processes: 3, selfYields: false, turnover: false },
  long: { kind: "random-walk", switches: LONG_WALK_SWITCHES },
};

/** The tests of `umix test --random`. */
export const GENERATED_TESTS: TestDefinition[] = [
  ...EXHAUSTIVE_GENERATOR_NAMES.map((kind) => generatedTest(kind, { generator: { kind } })),
  ...Object.entries(WALKS).map(([length, generator]) =>
    generatedTest(`random-walk, ${length}`, { generator }),
  ),
];

const MEASURING_ROUNDS = 500;

/**
 * Returns a test that is long enough to measure how many execution steps a context switch takes,
 * and whether the kernel's data grows. Reports do not list it.
 */
function efficiencyTest(): NamedTest {
  const round = [...yieldSteps(2, 3, 1), ...yieldSteps(3, 2, 1)];
  const actions = [FORK, FORK, ...repeated(round, MEASURING_ROUNDS), EXIT];
  return { name: "measuring", ...scriptTest(encodeScript(actions), { measureStatics: true }) };
}

/**
 * Returns the functions that run and explain `tests` on `fileUnderTest`, the student's loaded
 * kernel.
 */
function examine(fileUnderTest: FileUnderTest, tests: NamedTest[]): TestExecution {
  const { session } = fileUnderTest;
  let comparisons: Comparison<NamedTest>[] = [];
  return {
    async runPublic() {
      comparisons = await runTestsUnlessLoadFails(session, tests);
      return comparisons.map((comparison) => outcomeOf(comparison, 0));
    },
    async runHidden() {
      const measuring = comparisons.every(passed)
        ? await runTests(session, [efficiencyTest()])
        : [];
      return [...comparisons, ...measuring].map((comparison) => outcomeOf(comparison, 0));
    },
    explain: () => explainComparisons(fileUnderTest, comparisons),
  };
}

/**
 * Runs each program under Umix's built-in context switch. A program that compiles and stays within
 * the limits becomes a test, with that run as its expected result.
 */
export async function preparePracticeTests(
  runner: Runner,
  programs: readonly SourceFile[],
): Promise<PracticeSuite> {
  const tests: NamedTest[] = [];
  const brokenPrograms: BrokenProgram[] = [];
  // A program that hits the limit on memory or CPU time ends its sandbox session, so the programs
  // after it are run in a new one.
  for (let remaining = programs; remaining.length > 0;) {
    const outcomes = await runWithBuiltinSwitch(runner, remaining);
    const skipped = remaining.filter((_, index) => outcomes[index]?.status === "skipped");
    if (skipped.length === remaining.length) throw new Error("No program could be run");
    remaining.forEach((file, index) => {
      const outcome = outcomes[index];
      if (outcome?.status === "rejected") {
        brokenPrograms.push({ file, errors: outcome.errors, halt: null });
      }
      if (outcome?.status !== "ran") return;
      if (isLimit(outcome.halt)) brokenPrograms.push({ file, errors: [], halt: outcome.halt });
      else tests.push({ name: file.name, program: { kind: "file", file }, expected: outcome });
    });
    remaining = skipped;
  }
  const situations = situationsOf(tests.map(({ expected }) => expected.trace));
  const requests = tests.map(({ program }) => ({ program }));
  return {
    examine: (fileUnderTest) => examine(fileUnderTest, tests),
    brokenPrograms,
    situations,
    requests,
  };
}
