/** `umix test`: the server's rules and judging on a student's own tests. Nothing is hidden. */
import type { Finding, PublicTest } from "#protocol";
import type { Runner, SourceFile } from "#umix";
import { withSubject } from "./grade.ts";
import type { Terms } from "./grader/terms.ts";
import { sessionOptionsUnder } from "./judge.ts";
import type { BrokenProgram, Explanation, Judge, OwnTests, Practice } from "./judge.ts";
import type { Outcome, Subject, Suite } from "./judge.ts";
import { runPhases } from "./phases.ts";
import { WithGeneratedTests, type NewTest } from "./practice/generated-tests.ts";
import type { Situation } from "./practice/situations.ts";
import { unrunLinesOf } from "./practice/unrun-lines.ts";
import { publicTestOf } from "./reports.ts";
import { diagnosticFindings, rejects } from "./rules/finding.ts";
import { passed } from "./rules/findings.ts";

export interface KernelTest extends OwnTests {
  judge: Judge;
  terms: Terms;
  kernel: SourceFile;
  /** Also play the tests that are generated from this, if the terms have `randomPractice`. */
  seed?: string | undefined;
  /** If all tests pass, find the situations and lines that the student's own leave untried. */
  findsGaps?: boolean | undefined;
  /** Unless the file is rejected, this is called before a failure is explained or gaps are found. */
  onVerdict?: ((result: KernelTestResult, outcomes: readonly Outcome[]) => void) | undefined;
}

export interface KernelTestResult extends Omit<Explanation, "timeline"> {
  status: "graded" | "rejected";
  findings: Finding[];
  /** Those of programs are named after their files. */
  tests: PublicTest[];
  brokenPrograms: BrokenProgram[];
  situations: Situation[];
  /** The lines of the student's file that their tests never ran. It is empty unless gaps were found. */
  unrunLines: number[];
  /** It is null unless generated tests were played. */
  random: { seed: string; newTest: NewTest | null } | null;
}

/** The generated tests, ready to be played. */
interface Generated {
  seed: string;
  suite: Suite;
}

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

async function testSubject(
  subject: Subject,
  test: KernelTest,
  practice: Practice,
  generated: Generated | null,
): Promise<KernelTestResult> {
  const own = practice.examine(subject);
  const both = generated && new WithGeneratedTests(own, generated.suite.examine(subject));
  const examination = both ?? own;
  const { findings, publicOutcomes } = await runPhases(subject, examination, test);
  const verdict = verdictOf(practice, findings, publicOutcomes.map(publicTestOf));
  if (verdict.status === "rejected") return verdict;
  verdict.random = generated && { seed: generated.seed, newTest: null };
  test.onVerdict?.(verdict, publicOutcomes);

  if (publicOutcomes.every(passed)) {
    if (!test.findsGaps || verdict.brokenPrograms.length > 0) return verdict;
    return { ...verdict, ...(await gapsOf(subject, test.judge, practice)) };
  }
  const { diagnosis, furtherDiagnoses, smallestFailingProgram, charts } =
    await examination.explain();
  const random = verdict.random && { ...verdict.random, newTest: both?.newTest ?? null };
  return { ...verdict, diagnosis, furtherDiagnoses, smallestFailingProgram, charts, random };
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
  const result = await withSubject(runner, sessionOptionsUnder(judge, terms, kernel), (subject) =>
    testSubject(subject, test, practice, generated),
  );
  if (result.status === "done") return result.value;
  return verdictOf(practice, diagnosticFindings(result.errors, "zero"), []);
}
