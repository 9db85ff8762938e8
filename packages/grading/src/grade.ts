import { toHundredths } from "#protocol";
import type { PublicReport, Report, CauseSearchScope, TestResult } from "#protocol";
import { DEFAULT_LIMITS } from "#umix";
import type { Diagnostic, Runner, SessionOptions, SourceFile, SourceLimits } from "#umix";
import type { Retest, CauseSearchContext } from "./cause/file-under-repair.ts";
import { NOTHING_TO_EXPLAIN } from "./explaining/explain.ts";
import { withCauses } from "./find-causes.ts";
import type { Grader } from "./grader/grader.ts";
import {
  sessionOptionsForTerms,
  type TestExecution,
  type Explanation,
  type Outcome,
  type FileUnderTest,
  type Suite,
} from "./judge.ts";
import { runPhases } from "./phases.ts";
import {
  publicReportOf,
  publicTestOf,
  rejectionOf,
  reportOf,
  type ReportContext,
} from "./reports.ts";
import { diagnosticFindings, hasRejectingFinding } from "./rules/finding.ts";
import { withFileUnderTest } from "./file-under-test.ts";

export interface GradingOptions extends ReportContext {
  sourceLimits?: Partial<SourceLimits>;
  /** This is called once, and awaited before any hidden test runs. */
  onPublicReport?: ((report: PublicReport) => void | Promise<void>) | undefined;
  /** Set this to search for the line that causes each failure. The search adds several seconds. */
  findsCauses?: boolean;
  /**
   * The search for causes awaits this before it opens each sandbox session, so that more urgent
   * work can go first.
   */
  beforeSession?: () => void | Promise<void>;
}

/**
 * All of a file's runs together may use the CPU time limit of one run, plus this much. Otherwise a
 * file could stall for the full limit in every test.
 */
const CPU_MILLISECONDS_BEYOND_ONE_RUN = 500;

export function sessionOptionsFor({ judge, terms }: Grader, kernel: SourceFile): SessionOptions {
  const { cpuMilliseconds = DEFAULT_LIMITS.cpuMilliseconds } = terms.limits;
  const totalCpuMilliseconds = cpuMilliseconds + CPU_MILLISECONDS_BEYOND_ONE_RUN;
  return { ...sessionOptionsForTerms(judge, terms, kernel), totalCpuMilliseconds };
}

/** Returns the report for a file that does not compile, or is not source text at all. */
export async function rejectFile(
  grading: GradingOptions,
  errors: readonly Diagnostic[],
): Promise<Report> {
  const findings = diagnosticFindings(errors, "zero");
  await grading.onPublicReport?.(publicReportOf(grading, findings, []));
  return rejectionOf(grading, findings);
}

/** Returns the result of each test, in the rubric's order. */
function resultsOf({ tests }: Grader, outcomes: readonly Outcome[]): TestResult[] {
  return tests.map(({ name, heading, visibility, points }) => {
    const outcome = outcomes.find((one) => one.name === name);
    if (outcome === undefined) throw new Error(`The test "${name}" has no outcome`);
    return {
      ...publicTestOf(outcome),
      heading,
      visibility,
      score: toHundredths(points * outcome.fractionEarned),
      maxScore: points,
    };
  });
}

/** A report that has no diagnoses yet, with the outcomes that it was made from. */
interface Graded {
  report: Report;
  outcomes: Outcome[];
}

/**
 * Runs the public and the hidden tests, and makes the report. `fileUnderTest` is an open session
 * with the student's file loaded, and `examination` runs the tests in it.
 */
async function runAllTests(
  fileUnderTest: FileUnderTest,
  execution: TestExecution,
  grading: GradingOptions,
): Promise<Graded> {
  const verdict = await runPhases(fileUnderTest, execution, grading.grader, (findings, outcomes) =>
    grading.onPublicReport?.(publicReportOf(grading, findings, outcomes.map(publicTestOf))),
  );
  const { findings, outcomes, measured } = verdict;
  const tests = outcomes === null ? [] : resultsOf(grading.grader, outcomes);
  const report = hasRejectingFinding(findings)
    ? rejectionOf(grading, findings, tests)
    : reportOf(grading, { findings, tests, measured, ...NOTHING_TO_EXPLAIN });
  return { report, outcomes: outcomes ?? [] };
}

/**
 * Runs the public tests, or all tests, as `scope` says. It returns null if the file is rejected.
 */
async function runTestsInScope(
  scope: CauseSearchScope,
  fileUnderTest: FileUnderTest,
  execution: TestExecution,
  grading: GradingOptions,
): Promise<Retest | null> {
  if (scope === "public") return { outcomes: await execution.runPublic(), score: null };
  const silent = { ...grading, onPublicReport: undefined };
  const { report, outcomes } = await runAllTests(fileUnderTest, execution, silent);
  return report.status === "rejected" ? null : { outcomes, score: report.score };
}

function causeSearchContextOf(
  runner: Runner,
  suite: Suite,
  file: SourceFile,
  grading: GradingOptions,
  scope: CauseSearchScope,
): CauseSearchContext {
  const { grader, beforeSession, sourceLimits } = grading;
  const options = sessionOptionsFor(grader, file);
  options.sourceLimits = { ...options.sourceLimits, ...sourceLimits };
  const retest: CauseSearchContext["retest"] = (fileUnderTest) =>
    runTestsInScope(scope, fileUnderTest, suite.examine(fileUnderTest), grading);
  return { runner, judge: grader.judge, file, options, retest, beforeSession };
}

/**
 * Grades one file. Throws on an error in the grader itself, so that the student does not lose
 * points for it.
 */
export async function gradeKernel(
  runner: Runner,
  suite: Suite,
  kernel: SourceFile,
  grading: GradingOptions,
): Promise<Report> {
  const context = causeSearchContextOf(runner, suite, kernel, grading, "all");
  const result = await withFileUnderTest(runner, context.options, async (fileUnderTest) => {
    const execution = suite.examine(fileUnderTest);
    const { report, outcomes } = await runAllTests(fileUnderTest, execution, grading);
    if (report.status === "rejected") return { report, outcomes };
    return { report: { ...report, ...(await execution.explain()) }, outcomes };
  });
  if (result.status === "rejected") return rejectFile(grading, result.errors);
  const { report, outcomes } = result.value;
  return grading.findsCauses ? withCauses(report, outcomes, context) : report;
}

/**
 * Runs a graded file again, to diagnose it and search for causes. With the scope "public", no
 * hidden test runs or affects the result.
 */
export async function diagnoseKernel(
  runner: Runner,
  suite: Suite,
  kernel: SourceFile,
  grading: GradingOptions,
  scope: CauseSearchScope,
): Promise<Explanation> {
  const context = causeSearchContextOf(runner, suite, kernel, grading, scope);
  const result = await withFileUnderTest(runner, context.options, async (fileUnderTest) => {
    const execution = suite.examine(fileUnderTest);
    const examined = await runTestsInScope(scope, fileUnderTest, execution, grading);
    return examined && { outcomes: examined.outcomes, explanation: await execution.explain() };
  });
  if (result.status === "rejected" || result.value === null) return NOTHING_TO_EXPLAIN;
  return withCauses(result.value.explanation, result.value.outcomes, context);
}
