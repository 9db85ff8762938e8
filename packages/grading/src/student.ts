/** `umix test`: the server's rules and judging on a student's own tests. Nothing is hidden. */
import type { Finding, PublicTest } from "#protocol";
import type { Runner, SourceFile } from "#umix";
import { withSubject } from "./grade.ts";
import type { Terms } from "./grader/terms.ts";
import { sessionOptionsUnder } from "./judge.ts";
import type { Examination, Explanation, Judge, OwnTests, Practice, Subject } from "./judge.ts";
import { runPhases } from "./phases.ts";
import { publicTestOf } from "./reports.ts";
import { diagnosticFindings, rejects } from "./rules/finding.ts";
import { passed } from "./rules/findings.ts";

export interface KernelTest extends OwnTests {
  judge: Judge;
  terms: Terms;
  kernel: SourceFile;
}

interface Verdict extends Omit<Explanation, "timeline"> {
  findings: Finding[];
  /** Those of programs are named after their files. */
  tests: PublicTest[];
}

export interface KernelTestResult extends Verdict, Omit<Practice, "examine"> {
  status: "graded" | "rejected";
}

const NO_FAILURE = { diagnosis: null, smallestFailingProgram: null };

const rejection = (findings: Finding[]): Verdict => ({ findings, tests: [], ...NO_FAILURE });

async function verdictOf(
  subject: Subject,
  examination: Examination,
  test: KernelTest,
): Promise<Verdict> {
  const { findings, publicOutcomes } = await runPhases(subject, examination, test);
  if (rejects(findings)) return rejection(findings);
  const tests = publicOutcomes.map(publicTestOf);
  if (publicOutcomes.every(passed)) return { findings, tests, ...NO_FAILURE };
  const { diagnosis, furtherDiagnoses, smallestFailingProgram, charts } =
    await examination.explain();
  return { findings, tests, diagnosis, furtherDiagnoses, smallestFailingProgram, charts };
}

export async function testKernel(runner: Runner, test: KernelTest): Promise<KernelTestResult> {
  const { judge, terms, kernel } = test;
  const practice = await judge.practise(runner, terms, test);
  const result = await withSubject(runner, sessionOptionsUnder(judge, terms, kernel), (subject) =>
    verdictOf(subject, practice.examine(subject), test),
  );
  const verdict =
    result.status === "done" ? result.value : rejection(diagnosticFindings(result.errors, "zero"));
  const { brokenPrograms, situations } = practice;
  return {
    status: rejects(verdict.findings) ? "rejected" : "graded",
    ...verdict,
    brokenPrograms,
    situations,
  };
}
