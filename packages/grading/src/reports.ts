/** Puts reports together. */
import { REPORT_FORMAT, scoreOf } from "#protocol";
import type { Efficiency, Finding, PublicReport, PublicTest, Report, TestResult } from "#protocol";
import type { Language } from "#umix";
import { NOTHING_TO_EXPLAIN } from "./explaining/explain.ts";
import type { Explanation } from "./judge.ts";
import type { Grader } from "./grader/grader.ts";
import { hasRejectingFinding } from "./rules/finding.ts";

export interface ReportContext {
  grader: Grader;
  engineVersion: string;
  language: Language;
}

export interface Results extends Explanation {
  findings: Finding[];
  tests: TestResult[];
  /** The steps and the memory that the file used. It is null if efficiency was not judged. */
  measured: Efficiency["measured"];
}

/** Copies only the fields that a student may see, since the argument may have more. */
export function publicTestOf(test: PublicTest): PublicTest {
  const { name, status, skippedBecause, difference, search } = test;
  return {
    name,
    status,
    ...(skippedBecause !== undefined && { skippedBecause }),
    difference,
    ...(search && { search }),
  };
}

export function publicReportOf(
  { grader, engineVersion, language }: ReportContext,
  findings: Finding[],
  tests: PublicTest[],
): PublicReport {
  const rejected = hasRejectingFinding(findings);
  return {
    format: REPORT_FORMAT,
    status: rejected ? "rejected" : "graded",
    language,
    graderVersion: grader.version,
    engineVersion,
    findings,
    tests: rejected ? [] : tests,
  };
}

export function reportOf(context: ReportContext, { findings, measured, ...rest }: Results): Report {
  const { manifest, terms, maxScore } = context.grader;
  // This is the percentage of the tests' points that a file needs to get the efficiency points.
  const needsPercent = terms.efficiencyNeedsPercent;
  const report: Report = {
    ...publicReportOf(context, findings, []),
    score: 0,
    maxScore,
    maxDeduction: terms.rules.maxDeduction,
    efficiency: {
      maxScore: manifest.efficiencyPoints,
      ...(needsPercent !== undefined && { needsPercent }),
      measured,
    },
    ...rest,
  };
  return { ...report, score: scoreOf(report) };
}

/**
 * Returns the report of a rejected file. `tests` are those that had run before the reason for
 * rejecting it was found, and they earn nothing.
 */
export function rejectionOf(
  context: ReportContext,
  findings: Finding[],
  tests: TestResult[] = [],
): Report {
  return reportOf(context, { findings, tests, measured: null, ...NOTHING_TO_EXPLAIN });
}
