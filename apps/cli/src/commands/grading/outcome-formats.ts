/** One outcome after another, as text, JSON or CSV. */
import { stringify } from "csv-stringify/sync";
import { diagnosesOf, type Report } from "#protocol";
import { formatReport } from "../../report/format-report.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printFile, printJson } from "../../terminal/print.ts";
import { style } from "../../terminal/style.ts";
import type { Outcome } from "./grade-files.ts";

export type OutcomePrinter = (outcome: Outcome, index: number) => void;

function rulesBrokenIn({ findings }: Report): string[] {
  const costly = findings.filter(({ consequence }) => ["zero", "deduction"].includes(consequence));
  return [...new Set(costly.map(({ rule }) => rule))];
}

export const printSummary: OutcomePrinter = (outcome) => {
  const file = escapeLine(outcome.file);
  if ("error" in outcome) return print(`${style.red("error".padStart(11))}  ${file}`);
  const { report } = outcome;
  const titles = diagnosesOf(report).map(({ title }) => title);
  const remarks = [...titles, ...rulesBrokenIn(report)].join(", ");
  const score = `${report.score} / ${report.maxScore}`.padStart(11);
  print(`${score}  ${file}  ${style.dim(remarks)}`.trimEnd());
};

export function reportPrinter(verbose: boolean): OutcomePrinter {
  return (outcome, index) => {
    if ("error" in outcome) return;
    if (index > 0) print();
    print(formatReport({ name: outcome.file, text: outcome.text }, outcome.report, { verbose }));
  };
}

export const printJsonLine: OutcomePrinter = (outcome) => {
  if (!("error" in outcome)) return printJson({ file: outcome.file, ...outcome.report });
  const { file, maxScore, error } = outcome;
  printJson({
    file,
    status: "error",
    score: null,
    maxScore,
    tests: [],
    findings: [],
    diagnosis: null,
    error,
  });
};

const CSV_COLUMNS = ["file", "status", "score", "maxScore", "failedTests", "diagnosis", "rules"];

export const printCsv: OutcomePrinter = (outcome, index) => {
  const report = "error" in outcome ? null : outcome.report;
  const row = {
    file: outcome.file,
    status: report?.status ?? "error",
    score: report?.score,
    maxScore: report?.maxScore,
    failedTests: report?.tests.filter(({ status }) => status !== "passed").length,
    diagnosis: report?.diagnosis?.id,
    rules: report && rulesBrokenIn(report).join(" "),
  };
  const options = {
    columns: CSV_COLUMNS,
    header: index === 0,
    escape_formulas: true,
    quoted_match: /[;\t\r]/,
  };
  printFile(stringify([row], options));
};
