/**
 * `umix test`: runs a student's own tests under the same rules and judge as the server. None of
 * these tests is hidden.
 */
import { withoutRepairs, type Finding, type PublicTest } from "#protocol";
import type { Runner, SourceFile } from "#umix";
import type { Retest } from "./cause/file-under-repair.ts";
import { withCauses } from "./find-causes.ts";
import type { Terms } from "./grader/terms.ts";
import { sessionOptionsUnder } from "./judge.ts";
import type {
  BrokenProgram,
  Examination,
  Explanation,
  Judge,
  OwnTests,
  Practice,
} from "./judge.ts";
import type { Outcome, Subject, Suite } from "./judge.ts";
import { runPhases } from "./phases.ts";
import { WithGeneratedTests, type NewTest } from "./practice/generated-tests.ts";
import type { Situation } from "./practice/situations.ts";
import { unrunLinesOf } from "./practice/unrun-lines.ts";
import { publicTestOf } from "./reports.ts";
import { diagnosticFindings, rejects } from "./rules/finding.ts";
import { passed } from "./rules/findings.ts";
import { withSubject } from "./subject.ts";

export interface KernelTest extends OwnTests {
  judge: Judge;
  /** The assignment's rules and limits. */
  terms: Terms;
  kernel: SourceFile;
  /**
   * If this is given and the manifest has `randomPractice`, tests that are generated from this seed
   * are run too.
   */
  seed?: string | undefined;
  /**
   * Whether to list the coverage gaps of the student's own tests: the lines and the situations
   * (cases that a solution must handle) that they never reach. That is done only if all tests pass.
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
  random: { seed: string; newTest: NewTest | null } | null;
}

/** The generated tests, ready to be run. */
interface Generated {
  seed: string;
  suite: Suite;
}

/** Returns the result of the tests alone, before any failure is explained or any gap is listed. */
function verdictOf(practice: Practice, findings: Finding[], tests: PublicTest[]): KernelTestResult {
  const isRejected = rejects(findings);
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

async function gapsOf(
  subject: Subject,
  { kind }: Judge,
  practice: Practice,
): Promise<Pick<KernelTestResult, "situations" | "unrunLines">> {
  return {
    situations: (await practice.findSituations?.(subject.session)) ?? practice.situations,
    unrunLines: await unrunLinesOf(subject, kind, practice.requests),
  };
}

function examinationOf(
  subject: Subject,
  practice: Practice,
  generated: Generated | null,
): Examination {
  const own = practice.examine(subject);
  return generated ? new WithGeneratedTests(own, generated.suite.examine(subject)) : own;
}

async function testSubject(
  subject: Subject,
  test: KernelTest,
  practice: Practice,
  generated: Generated | null,
): Promise<{ result: KernelTestResult; outcomes: Outcome[] }> {
  const examination = examinationOf(subject, practice, generated);
  const { findings, publicOutcomes: outcomes } = await runPhases(subject, examination, test);
  const verdict = verdictOf(practice, findings, outcomes.map(publicTestOf));
  if (verdict.status === "rejected") return { result: verdict, outcomes };
  verdict.random = generated && { seed: generated.seed, newTest: null };
  test.onVerdict?.(verdict, outcomes);

  if (outcomes.every(passed)) {
    const findsGaps = test.findsGaps === true && verdict.brokenPrograms.length === 0;
    const gaps = findsGaps ? await gapsOf(subject, test.judge, practice) : {};
    return { result: { ...verdict, ...gaps }, outcomes };
  }
  const { diagnosis, furtherDiagnoses, smallestFailingProgram, charts } =
    await examination.explain();
  const newTest = examination instanceof WithGeneratedTests ? examination.newTest : null;
  const random = verdict.random && { ...verdict.random, newTest };
  const explanation = { diagnosis, furtherDiagnoses, smallestFailingProgram, charts };
  return { result: { ...verdict, ...explanation, random }, outcomes };
}

async function generate(runner: Runner, test: KernelTest): Promise<Generated | null> {
  const { judge, terms, seed } = test;
  if (seed === undefined || terms.randomPractice !== true) return null;
  return { seed, suite: await judge.prepareGenerated(runner, terms, seed) };
}

export async function testKernel(runner: Runner, test: KernelTest): Promise<KernelTestResult> {
  const { judge, terms, kernel } = test;
  const practice = await judge.practise(runner, terms, test);
  const generated = await generate(runner, test);
  const options = sessionOptionsUnder(judge, terms, kernel);
  const tested = await withSubject(runner, options, (subject) =>
    testSubject(subject, test, practice, generated),
  );
  if (tested.status === "rejected")
    return verdictOf(practice, diagnosticFindings(tested.errors, "zero"), []);
  const { result, outcomes } = tested.value;
  if (test.findsCauses !== true || result.diagnosis === null) return result;

  test.onSearch?.(result);
  const quiet = await judge.practise(runner, terms, { ...test, onProgress: undefined });
  const retest = async (subject: Subject): Promise<Retest> => ({
    outcomes: await examinationOf(subject, quiet, generated).runPublic(),
    score: null,
  });
  const setting = { runner, judge, file: kernel, options, retest };
  return withoutRepairs(await withCauses(result, outcomes, setting));
}
