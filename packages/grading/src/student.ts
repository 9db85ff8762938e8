/**
 * `umix test`: runs a student's own tests under the same rules and judge as the server. None of
 * these tests is hidden.
 */
import { withoutSuggestedFixes, type Finding, type PublicTest } from "#protocol";
import type { Runner, SourceFile } from "#umix";
import type { Retest } from "./cause/file-under-repair.ts";
import { withCauses } from "./find-causes.ts";
import type { GradingTerms } from "./grader/terms.ts";
import { sessionOptionsForTerms } from "./judge.ts";
import type {
  BrokenProgram,
  TestExecution,
  Explanation,
  Judge,
  OwnTests,
  PracticeSuite,
} from "./judge.ts";
import type { Outcome, FileUnderTest, Suite } from "./judge.ts";
import { runPhases } from "./phases.ts";
import { WithGeneratedTests, type FailureToSave } from "./practice/generated-tests.ts";
import type { Situation } from "./practice/situations.ts";
import { unrunLinesOf } from "./practice/unrun-lines.ts";
import { publicTestOf } from "./reports.ts";
import { diagnosticFindings, hasRejectingFinding } from "./rules/finding.ts";
import { passed } from "./rules/findings.ts";
import { withFileUnderTest } from "./file-under-test.ts";

export interface TestKernelOptions extends OwnTests {
  judge: Judge;
  /** The assignment's rules and limits. */
  terms: GradingTerms;
  kernel: SourceFile;
  /**
   * If this is given and the manifest has `randomPractice`, tests that are generated from this seed
   * are run too.
   */
  seed?: string | undefined;
  /**
   * Whether to list the coverage gaps of the student's own tests: the lines and the situations
   * (cases that a solution must handle) that those tests never reach. The gaps are listed only if
   * all tests pass.
   */
  findsGaps?: boolean | undefined;
  /** Set this to search for the line that causes each failure. The search adds several seconds. */
  findsCauses?: boolean | undefined;
  /** This is called with the diagnoses so far, just before the search for causes begins. */
  onSearch?: ((result: KernelTestResult) => void) | undefined;
  /**
   * This is called with the tests' results, before a failure is explained or gaps are searched for.
   * It is not called for a rejected file.
   */
  onVerdict?: ((result: KernelTestResult, outcomes: readonly Outcome[]) => void) | undefined;
}

export interface KernelTestResult extends Omit<Explanation, "timeline"> {
  status: "graded" | "rejected";
  findings: Finding[];
  /** A test that is a program is named after its file. */
  tests: PublicTest[];
  brokenPrograms: BrokenProgram[];
  situations: Situation[];
  /**
   * The lines of the student's file that their tests never ran. It is empty unless `findsGaps` is
   * set and all tests pass.
   */
  unrunLines: number[];
  /**
   * The seed of the generated tests, and a test file made from their failure, if any. It is null
   * unless generated tests were run.
   */
  random: { seed: string; newTest: FailureToSave | null } | null;
}

/** The generated tests, ready to be run. */
interface GeneratedSuite {
  seed: string;
  suite: Suite;
}

/** Returns the result of the tests alone, before any failure is explained or any gap is listed. */
function verdictOf(
  practice: PracticeSuite,
  findings: Finding[],
  tests: PublicTest[],
): KernelTestResult {
  const isRejected = hasRejectingFinding(findings);
  return {
    status: isRejected ? "rejected" : "graded",
    findings,
    tests: isRejected ? [] : tests,
    diagnosis: null,
    smallestFailingProgram: null,
    brokenPrograms: practice.brokenPrograms,
    situations: practice.situations,
    unrunLines: [],
    random: null,
  };
}

async function coverageGapsOf(
  fileUnderTest: FileUnderTest,
  { kind }: Judge,
  practice: PracticeSuite,
): Promise<Pick<KernelTestResult, "situations" | "unrunLines">> {
  return {
    situations: (await practice.findSituations?.(fileUnderTest.session)) ?? practice.situations,
    unrunLines: await unrunLinesOf(fileUnderTest, kind, practice.requests),
  };
}

function testExecutionOf(
  fileUnderTest: FileUnderTest,
  practice: PracticeSuite,
  generated: GeneratedSuite | null,
): TestExecution {
  const own = practice.examine(fileUnderTest);
  return generated ? new WithGeneratedTests(own, generated.suite.examine(fileUnderTest)) : own;
}

async function testSubject(
  fileUnderTest: FileUnderTest,
  request: TestKernelOptions,
  practice: PracticeSuite,
  generated: GeneratedSuite | null,
): Promise<{ result: KernelTestResult; outcomes: Outcome[] }> {
  const execution = testExecutionOf(fileUnderTest, practice, generated);
  const { findings, publicOutcomes: outcomes } = await runPhases(fileUnderTest, execution, request);
  const verdict = verdictOf(practice, findings, outcomes.map(publicTestOf));
  if (verdict.status === "rejected") return { result: verdict, outcomes };
  verdict.random = generated && { seed: generated.seed, newTest: null };
  request.onVerdict?.(verdict, outcomes);

  if (outcomes.every(passed)) {
    const findsGaps = request.findsGaps === true && verdict.brokenPrograms.length === 0;
    const gaps = findsGaps ? await coverageGapsOf(fileUnderTest, request.judge, practice) : {};
    return { result: { ...verdict, ...gaps }, outcomes };
  }
  const { diagnosis, furtherDiagnoses, smallestFailingProgram, charts } = await execution.explain();
  const newTest = execution instanceof WithGeneratedTests ? execution.newTest : null;
  const random = verdict.random && { ...verdict.random, newTest };
  const explanation = { diagnosis, furtherDiagnoses, smallestFailingProgram, charts };
  return { result: { ...verdict, ...explanation, random }, outcomes };
}

async function generate(
  runner: Runner,
  request: TestKernelOptions,
): Promise<GeneratedSuite | null> {
  const { judge, terms, seed } = request;
  if (seed === undefined || terms.randomPractice !== true) return null;
  return { seed, suite: await judge.prepareGenerated(runner, terms, seed) };
}

export async function testKernel(
  runner: Runner,
  request: TestKernelOptions,
): Promise<KernelTestResult> {
  const { judge, terms, kernel } = request;
  const practice = await judge.preparePractice(runner, terms, request);
  const generated = await generate(runner, request);
  const options = sessionOptionsForTerms(judge, terms, kernel);
  const tested = await withFileUnderTest(runner, options, (fileUnderTest) =>
    testSubject(fileUnderTest, request, practice, generated),
  );
  if (tested.status === "rejected")
    return verdictOf(practice, diagnosticFindings(tested.errors, "zero"), []);
  const { result, outcomes } = tested.value;
  if (request.findsCauses !== true || result.diagnosis === null) return result;

  request.onSearch?.(result);
  const practiceWithoutProgress = await judge.preparePractice(runner, terms, {
    ...request,
    onProgress: undefined,
  });
  const retest = async (fileUnderTest: FileUnderTest): Promise<Retest> => ({
    outcomes: await testExecutionOf(fileUnderTest, practiceWithoutProgress, generated).runPublic(),
    score: null,
  });
  const context = { runner, judge, file: kernel, options, retest };
  return withoutSuggestedFixes(await withCauses(result, outcomes, context));
}
