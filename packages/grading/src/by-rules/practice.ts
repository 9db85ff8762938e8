/**
 * Implements `umix test` for the kinds of assignment whose runs are checked against rules. It runs
 * the public workloads and the student's own tests.
 */
import { Random, isLimit, parseWorkload, printWorkload, type Session } from "#umix";
import { NOTHING_TO_EXPLAIN, explain } from "../explaining/explain.ts";
import type { BrokenProgram, TestExecution, OwnTests, PracticeSuite } from "../judge.ts";
import type { FileUnderTest, TestDefinition } from "../judge.ts";
import { generatedTest } from "../practice/generated-tests.ts";
import { passed } from "../rules/findings.ts";
import { investigatorOf } from "./investigator.ts";
import type { Rulebook, RecordedTest } from "./rulebook.ts";
import { requestOf, runTest, workloadTest, type RuleOutcome, type Test } from "./run-tests.ts";
import { runOptionsFor, type RuleTerms } from "./terms.ts";
import { slipOutcomes } from "./watches.ts";

/** Returns the settings that a program gives in a comment, such as `// umix: policy=FIFO`. */
export function settingsIn(source: string): Record<string, string> {
  const line = /^[ \t]*\/[/*][ \t]*umix:(.*)/m.exec(source)?.[1] ?? "";
  return Object.fromEntries(
    [...line.matchAll(/\b(\w+)=(\w+)/g)].map(([, name = "", value = ""]) => [name, value]),
  );
}

/**
 * The maximum number of kernel events that are recorded in one run. The events show which
 * situations (cases that a solution must handle) the run covers. This many are enough for a test
 * that blocks 1,000 processes or creates 1,000 threads.
 */
const MAX_RECORDED_EVENTS = 20_000;

interface PracticeTest extends Test {
  /**
   * The workloads as the student or the kit wrote them, before the rulebook's `expandForPractice`
   * added variants, such as those with preemptions. It is empty if the test is a program.
   */
  originalWorkloads: readonly string[];
}

function variantsOf(rulebook: Rulebook, workload: string): string[] {
  const { grammar } = rulebook;
  const variants = rulebook.expandForPractice?.(parseWorkload(grammar, workload));
  return variants?.map((variant) => printWorkload(grammar, variant)) ?? [workload];
}

function testsOf(rulebook: Rulebook, terms: RuleTerms, own: OwnTests): PracticeTest[] {
  function testOfWorkloads(name: string, originalWorkloads: readonly string[]): PracticeTest {
    const variants = originalWorkloads.flatMap((workload) => variantsOf(rulebook, workload));
    return { ...workloadTest(name, variants, runOptionsFor(terms)), originalWorkloads };
  }
  const publicTests = Object.entries((own.withPublicTests && terms.publicTests) || {});
  return [
    ...publicTests.map(([name, workloads]) => testOfWorkloads(name, workloads)),
    ...own.workloads.map((workload) => testOfWorkloads(workload, [workload])),
    ...own.programs.map((file): PracticeTest => ({
      name: file.name,
      program: { kind: "file", file },
      options: runOptionsFor(terms, settingsIn(file.text)),
      originalWorkloads: [],
    })),
  ];
}

/**
 * Splits a test into one test for each workload, because a run keeps the events of its last
 * workload only.
 */
function splitByWorkload(test: PracticeTest): PracticeTest[] {
  if (test.program.kind === "file") return [test];
  return test.originalWorkloads.map((workload) => ({
    ...workloadTest(test.name, [workload], test.options),
    originalWorkloads: [workload],
  }));
}

/** Runs each test again with its kernel events recorded, to find the situations that it covers. */
async function rerunWithEvents(
  { grammar }: Rulebook,
  session: Session,
  tests: readonly PracticeTest[],
): Promise<RecordedTest<unknown>[]> {
  const recordedTests: RecordedTest<unknown>[] = [];
  for (const test of tests) {
    const settings = { ...test.options.settings, onlyEvents: true };
    const options = { kernelEvents: MAX_RECORDED_EVENTS, settings };
    const { run } = await runTest(session, { ...test, options });
    const operations = parseWorkload(grammar, test.originalWorkloads[0] ?? "");
    if (run !== null) recordedTests.push({ run, operations, settings });
  }
  return recordedTests;
}

/**
 * If the test is a program that did not compile, hit a limit, or is not allowed in this assignment,
 * returns its file and the reason. Otherwise returns null.
 */
function asBrokenProgram(outcome: RuleOutcome): BrokenProgram | null {
  const { test, errors } = outcome;
  if (test.program.kind !== "file") return null;
  const ending = passed(outcome) ? outcome.run?.halt : undefined;
  const halt = ending && (isLimit(ending) || ending.cause === "no-programs") ? ending : null;
  return halt || errors.length > 0 ? { file: test.program.file, errors, halt } : null;
}

/**
 * Returns the outcomes to explain. A failing program cannot be shrunk, so programs are included
 * only if every workload has passed.
 */
function outcomesToExplain(outcomes: readonly RuleOutcome[]): readonly RuleOutcome[] {
  const ofWorkloads = outcomes.filter(({ test }) => test.program.kind !== "file");
  return ofWorkloads.every(passed) ? outcomes : ofWorkloads;
}

export function practiceOf(rulebook: Rulebook, terms: RuleTerms, own: OwnTests): PracticeSuite {
  const tests = testsOf(rulebook, terms, own);
  const unexpandedTests = tests.flatMap(splitByWorkload);
  const practice: PracticeSuite = {
    examine,
    brokenPrograms: [],
    situations: [],
    findSituations: async (session) =>
      rulebook.situationsIn?.(await rerunWithEvents(rulebook, session, unexpandedTests)) ?? [],
    // Some lines run only under a preemption, so line coverage also needs the runs that
    // `expandForPractice` adds.
    requests: [...unexpandedTests, ...(rulebook.expandForPractice ? tests : [])].map(requestOf),
  };
  function examine(fileUnderTest: FileUnderTest): TestExecution {
    const outcomes: RuleOutcome[] = [];
    return {
      async runPublic() {
        practice.brokenPrograms = [];
        for (const [done, test] of tests.entries()) {
          own.onProgress?.(done, tests.length);
          const outcome = await runTest(fileUnderTest.session, test);
          const broken = asBrokenProgram(outcome);
          if (broken) practice.brokenPrograms.push(broken);
          else outcomes.push(outcome);
        }
        outcomes.push(...slipOutcomes(rulebook, outcomes));
        return outcomes;
      },
      runHidden: () => Promise.resolve(outcomes),
      explain: async () =>
        (await explain(investigatorOf(rulebook, outcomesToExplain(outcomes)), fileUnderTest)) ??
        NOTHING_TO_EXPLAIN,
    };
  }
  return practice;
}

/**
 * Returns the tests of `umix test --random`: one for each generator that a rubric could name, and
 * one for each of the kind's `practiceGenerators`.
 */
export function generatedTestsOf(
  { practiceVariants = {}, practiceGenerators = {}, supersededGenerators = [] }: Rulebook,
  generators: readonly string[],
  seed: string,
): TestDefinition[] {
  const current = generators.filter((name) => !supersededGenerators.includes(name));
  const rubricTests = current.flatMap((name) =>
    (practiceVariants[name] ?? [""]).map((variant) => {
      const generator = { kind: name, variant };
      return generatedTest(variant === "" ? name : `${name}, ${variant}`, { generator });
    }),
  );
  const practiceOnlyTests = Object.entries(practiceGenerators).map(([name, generate]) =>
    generatedTest(name, { workloads: generate(new Random(`${seed}\n${name}`)) }),
  );
  return [...rubricTests, ...practiceOnlyTests];
}
