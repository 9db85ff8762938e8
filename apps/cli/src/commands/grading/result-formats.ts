/** Prints the result of `umix grade` for one file at a time, as text, JSON or CSV. */
import { stringify } from "csv-stringify/sync";
import { diagnosesOf, type Report } from "#protocol";
import { formatReport } from "../../report/format-report.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printFile, printJson } from "../../terminal/print.ts";
import { style } from "../../terminal/style.ts";
import type { FileResult } from "./grade-files.ts";

export type ResultPrinter = (result: FileResult, index: number) => void;

function rulesBrokenIn({ findings }: Report): string[] {
  const costly = findings.filter(({ consequence }) => ["zero", "deduction"].includes(consequence));
  return [...new Set(costly.map(({ rule }) => rule))];
}

export const printSummary: ResultPrinter = (result) => {
  const file = escapeLine(result.file);
  if ("error" in result) return print(`${style.red("error".padStart(11))}  ${file}`);
  const { report } = result;
  const titles = diagnosesOf(report).map(({ title }) => title);
  const remarks = [...titles, ...rulesBrokenIn(report)].join(", ");
  const score = `${report.score} / ${report.maxScore}`.padStart(11);
  print(`${score}  ${file}  ${style.dim(remarks)}`.trimEnd());
};

export function reportPrinter(verbose: boolean): ResultPrinter {
  return (result, index) => {
    if ("error" in result) return;
    if (index > 0) print();
    print(formatReport({ name: result.file, text: result.text }, result.report, { verbose }));
  };
}

export const printJsonLine: ResultPrinter = (result) => {
  if (!("error" in result)) return printJson({ file: result.file, ...result.report });
  const { file, maxScore, error } = result;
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

/**
 * Users' scripts rely on these headings. `failedTests` counts every test that did not pass,
 * including skipped ones. `rules` lists the broken code rules that cost points.
 */
const CSV_COLUMNS = ["file", "status", "score", "maxScore", "failedTests", "diagnosis", "rules"];

export const printCsv: ResultPrinter = (result, index) => {
  const report = "error" in result ? null : result.report;
  const row = {
    file: result.file,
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
