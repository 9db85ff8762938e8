import { toHundredths, type PublicReport, type Report, type TestResult } from "#protocol";
import { DEFAULT_LIMITS } from "#umix";
import type {
  Diagnostic,
  Runner,
  SessionOptions,
  SessionResult,
  SourceFile,
  SourceLimits,
} from "#umix";
import { NOTHING_TO_EXPLAIN } from "./explaining/explain.ts";
import type { Grader } from "./grader/grader.ts";
import {
  sessionOptionsUnder,
  type Explanation,
  type Outcome,
  type Subject,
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
import { diagnosticFindings, rejects } from "./rules/finding.ts";

export interface Grading extends ReportContext {
  sourceLimits?: Partial<SourceLimits>;
  /** Called once, and awaited before anything hidden runs. */
  onPublicReport?: (report: PublicReport) => void | Promise<void>;
  /** Whether to search for the line that causes each failure, which takes seconds. */
  findsCauses?: boolean;
  /** It is awaited between the batches of that search, so that more urgent work can go first. */
  between?: () => void | Promise<void>;
}

/** All of a file's runs share one run's CPU time, plus this. Otherwise it could stall in every test. */
const CPU_MILLISECONDS_BEYOND_ONE_RUN = 500;

export function sessionOptionsFor({ judge, terms }: Grader, kernel: SourceFile): SessionOptions {
  const { cpuMilliseconds = DEFAULT_LIMITS.cpuMilliseconds } = terms.limits;
  const totalCpuMilliseconds = cpuMilliseconds + CPU_MILLISECONDS_BEYOND_ONE_RUN;
  return { ...sessionOptionsUnder(judge, terms, kernel), totalCpuMilliseconds };
}

export function withSubject<Value>(
  runner: Runner,
  options: SessionOptions,
  use: (subject: Subject) => Promise<Value>,
): Promise<SessionResult<Value>> {
  return runner.withSession(options, (session) => {
    if (session.facts === null || options.kernel === null)
      throw new Error("The session has no kernel");
    return use({ session, facts: session.facts, source: options.kernel.text });
  });
}

/** For a file that does not compile, or is no source text at all. */
export async function rejectFile(grading: Grading, errors: readonly Diagnostic[]): Promise<Report> {
  const findings = diagnosticFindings(errors, "zero");
  await grading.onPublicReport?.(publicReportOf(grading, findings, []));
  return rejectionOf(grading, findings);
}

/** In the rubric's order. */
function resultsOf({ tests }: Grader, outcomes: readonly Outcome[]): TestResult[] {
  return tests.map(({ name, heading, visibility, points }) => {
    const outcome = outcomes.find((one) => one.name === name);
    if (outcome === undefined) throw new Error(`The test "${name}" has no outcome`);
    return {
      ...publicTestOf(outcome),
      heading,
      visibility,
      score: toHundredths(points * outcome.share),
      maxScore: points,
    };
  });
}

async function gradeSubject(subject: Subject, suite: Suite, grading: Grading): Promise<Report> {
  const examination = suite.examine(subject);
  const verdict = await runPhases(subject, examination, grading.grader, (findings, outcomes) =>
    grading.onPublicReport?.(publicReportOf(grading, findings, outcomes.map(publicTestOf))),
  );
  const { findings, outcomes, measured } = verdict;
  const tests = outcomes === null ? [] : resultsOf(grading.grader, outcomes);
  if (rejects(findings)) return rejectionOf(grading, findings, tests);
  return reportOf(grading, { findings, tests, measured, ...(await examination.explain()) });
}

/** Throws for a fault of ours, which must never become a score. */
export async function gradeKernel(
  runner: Runner,
  suite: Suite,
  kernel: SourceFile,
  grading: Grading,
): Promise<Report> {
  const options = sessionOptionsFor(grading.grader, kernel);
  options.sourceLimits = { ...options.sourceLimits, ...grading.sourceLimits };
  const result = await withSubject(runner, options, (subject) =>
    gradeSubject(subject, suite, grading),
  );
  return result.status === "done" ? result.value : rejectFile(grading, result.errors);
}

/** Runs a file again to explain it. With the scope "public", no hidden test runs or has any say. */
export async function diagnoseKernel(
  runner: Runner,
  suite: Suite,
  kernel: SourceFile,
  grading: Grading,
  scope: "public" | "all",
): Promise<Explanation> {
  const options = sessionOptionsFor(grading.grader, kernel);
  options.sourceLimits = { ...options.sourceLimits, ...grading.sourceLimits };
  const result = await withSubject(runner, options, async (subject) => {
    const examination = suite.examine(subject);
    await examination.runPublic();
    if (scope === "all") await examination.runHidden();
    return examination.explain();
  });
  return result.status === "done" ? result.value : NOTHING_TO_EXPLAIN;
}
