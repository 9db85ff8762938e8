/**
 * Builds Gradescope's results.json. Students see the results of the public tests immediately. The
 * hidden tests and the total score stay hidden until grades are published.
 */
import { stripVTControlCharacters } from "node:util";
import { toHundredths, withoutSuggestedFixes } from "#protocol";
import { headingScores, type Report, type TestResult } from "#protocol";
import { formatReport } from "../../report/format-report.ts";
import { formatFindings } from "../../report/remarks.ts";
import { formatDifference } from "../../report/tests.ts";
import type { Graded } from "./grade-files.ts";

interface GradescopeTest {
  name: string;
  score: number;
  max_score: number;
  status: "passed" | "failed";
  output: string;
  output_format: "text";
  visibility: "visible" | "after_published";
}

export interface GradescopeResults {
  score: number;
  execution_time: number;
  output: string;
  output_format: "text";
  stdout_visibility: "hidden";
  tests: GradescopeTest[];
}

/** Returns a row of the results that students see only once grades are published. */
function hiddenEntry(
  name: string,
  score: number,
  maxScore: number,
  output: string,
): GradescopeTest {
  return {
    name,
    score,
    max_score: maxScore,
    status: score >= maxScore ? "passed" : "failed",
    output: stripVTControlCharacters(output),
    output_format: "text",
    visibility: "after_published",
  };
}

function testEntry(test: TestResult): GradescopeTest {
  const {
    heading,
    name,
    score,
    maxScore,
    status,
    skippedBecause = "",
    difference,
    search,
    visibility,
  } = test;
  return {
    ...hiddenEntry(
      `${heading}: ${name}`,
      score,
      maxScore,
      difference ? formatDifference(difference) : (search?.summary ?? skippedBecause),
    ),
    status: status === "passed" ? "passed" : "failed",
    visibility: visibility === "public" ? "visible" : "after_published",
  };
}

/**
 * Returns entries for the points that belong to no test, such as deductions, so that all entries
 * add up to the score.
 */
function nonTestEntries(report: Report, wholeReport: string): GradescopeTest[] {
  const headings = headingScores(report);
  const headingsWithoutTests = headings.filter(
    ({ heading }) => !report.tests.some((t) => t.heading === heading),
  );
  const earned = headings.reduce((sum, { score }) => sum + score, 0);
  const deducted = toHundredths(report.score - earned);
  return [
    ...headingsWithoutTests.map(({ heading, score, maxScore }) =>
      hiddenEntry(heading, score, maxScore, ""),
    ),
    hiddenEntry("Deductions (full grading report below)", deducted, 0, wholeReport),
  ];
}

export function resultsWithoutTests(
  score: number,
  output: string,
  seconds: number,
): GradescopeResults {
  return {
    score,
    execution_time: Math.round(seconds),
    output: stripVTControlCharacters(output),
    output_format: "text",
    stdout_visibility: "hidden",
    tests: [],
  };
}

export function gradescopeResults(graded: Graded, seconds: number): GradescopeResults {
  const { publicReport } = graded;
  const report = withoutSuggestedFixes(graded.report);
  const file = { name: graded.file, text: graded.text };
  const findings = formatFindings(file, publicReport?.findings ?? [], true);
  const results = resultsWithoutTests(report.score, findings.join("\n\n"), seconds);
  if (publicReport?.status === "rejected") return results;
  // The report is verbose, because Gradescope gives students no other way to get the whole failing
  // program.
  const extraEntries = nonTestEntries(report, formatReport(file, report, { verbose: true }));
  return { ...results, tests: [...report.tests.map(testEntry), ...extraEntries] };
}
