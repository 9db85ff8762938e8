/** A whole report for a terminal. It imports no engine, so the students' commands can use it. */
import { deductionOf, headingScores, scoreOf } from "#protocol";
import type { Report, TestResult } from "#protocol";
import { escapeLine, escapeText } from "../../terminal/escape.ts";
import { count, indent } from "../../terminal/print.ts";
import { formatDiagnosis, formatDifference, formatFinding } from "../../terminal/report-parts.ts";
import { formatTest, type QuotedFile } from "../../terminal/report-parts.ts";
import { style } from "../../terminal/style.ts";

export interface ReportOptions {
  waivedRules?: readonly string[];
  /** Show every failed test's difference, and not just the first one's. */
  verbose?: boolean;
}

const HEADING_WIDTH = 36;

function scoreLine(title: string, score: number, maxScore: number | null): string {
  const outOf = maxScore === null ? "" : ` / ${maxScore}`;
  return `${style.bold(escapeLine(title).padEnd(HEADING_WIDTH))} ${String(score).padStart(5)}${outOf}`;
}

function formatEfficiency({ efficiency: { measured } }: Report): string {
  if (measured === null) return "These points go to kernels that pass every test.";
  return (
    `${count(measured.stepsPerSwitch, "step")} a switch (${measured.freeStepsPerSwitch} are free), ` +
    `${count(measured.staticBytes, "byte")} of data (${measured.freeStaticBytes} are free)`
  );
}

function formatRubric(report: Report, { waivedRules, verbose = false }: ReportOptions): string {
  const firstFailed = report.tests.find(({ status }) => status === "failed");
  const formatResult = (test: TestResult): string => {
    const partly = test.status === "failed" && test.score > 0;
    const name = partly ? `${test.name} (right switches, wrong return values)` : test.name;
    return formatTest({ ...test, name }, verbose || test === firstFailed);
  };
  const lines = headingScores(report).flatMap(({ heading, score, maxScore }) => {
    const tests = report.tests.filter((test) => test.heading === heading);
    const details = tests.length > 0 ? tests.map(formatResult) : [formatEfficiency(report)];
    return [scoreLine(heading, score, maxScore), ...details.map((detail) => indent(detail))];
  });
  const deducted = deductionOf(report, waivedRules);
  if (deducted > 0) lines.push(scoreLine("Deductions", -deducted, null));
  return lines.join("\n");
}

function formatSmallestFailure({ smallestFailingProgram: program }: Report): string | null {
  if (program === null) return null;
  return [
    style.bold(`The smallest failing program (${count(program.systemCalls, "system call")})`),
    indent(escapeText(program.source)),
    indent(formatDifference(program.difference)),
  ].join("\n");
}

export function formatReport(
  file: QuotedFile,
  report: Report,
  options: ReportOptions = {},
): string {
  const { waivedRules = [] } = options;
  const findings = report.findings.filter(({ rule }) => !waivedRules.includes(rule));
  const verdict = report.status === "rejected" ? "rejected, " : "";
  const total = `${verdict}${scoreOf(report, waivedRules)} / ${report.maxScore}`;
  const parts = [
    report.status === "graded" && formatRubric(report, options),
    formatSmallestFailure(report),
    ...findings.map((finding) => formatFinding(file, finding)),
    report.diagnosis && formatDiagnosis(file, report.diagnosis),
    style.bold(`${escapeLine(file.name)}: ${total}`),
  ];
  return parts.filter(Boolean).join("\n\n");
}
