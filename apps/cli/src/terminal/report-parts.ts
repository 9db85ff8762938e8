/** The parts of a report, worded the same by every command that shows one. */
import type { Diagnosis, Difference, Finding, PublicTest } from "#protocol";
import type { Position } from "#umix";
import { formatDiagnostic } from "./diagnostic.ts";
import { escapeLine, escapeText } from "./escape.ts";
import { count, indent, wrap } from "./print.ts";
import { style, type Style } from "./style.ts";

/** Without its text, no line is quoted. */
export interface QuotedFile {
  name: string;
  text?: string | null;
}

export function formatFinding(file: QuotedFile, finding: Finding, paint: Style = style): string {
  const { line, column, consequence, points } = finding;
  const label = {
    zero: "Scores zero",
    deduction: `Costs ${count(points, "point")}`,
    warning: "Warning, costs nothing",
    advice: "Advice, costs nothing",
  }[consequence];
  const message = `${label}: ${finding.message}`;
  const position = line === null || column === null ? null : { line, column };
  const place = line !== null && column === null ? wholeLine(file, line) : { position };
  return formatDiagnostic(file, { ...finding, message, ...place }, paint);
}

/** One fault usually fails many tests, so only the first failure is spelled out. */
export function formatTests(tests: readonly PublicTest[]): string {
  const first = tests.find((test) => test.difference !== null);
  return tests.map((test) => formatTest(test, test === first)).join("\n");
}

/** One line, and the first difference below it if asked for. */
export function formatTest(test: PublicTest, withDifference = true): string {
  const mark = {
    passed: style.green("pass"),
    failed: style.red("FAIL"),
    skipped: style.yellow("skip"),
  }[test.status];
  const line = `${mark}  ${escapeLine(test.name)}`;
  if (test.difference === null || !withDifference) return line;
  return `${line}\n${indent(formatDifference(test.difference), 6)}`;
}

export function formatDifference({ leadUp, expected, actual }: Difference): string {
  return [
    ...leadUp.map((event, at) =>
      style.dim(`${at ? "         " : "After:   "} ${escapeLine(event)}`),
    ),
    `Expected: ${style.green(escapeLine(expected))}`,
    `Got:      ${style.red(escapeLine(actual))}`,
  ].join("\n");
}

export function formatDiagnosis(file: QuotedFile, diagnosis: Diagnosis): string {
  const { title, evidence, hint, line } = diagnosis;
  const details =
    line !== null
      ? formatDiagnostic(file, { message: evidence, hint, ...wholeLine(file, line) })
      : wrap(escapeText(`${evidence}\n${hint}`));
  return `${style.bold(`Diagnosis: ${escapeLine(title)}`)}\n${indent(details)}`;
}

/** For a remark that knows its line but no column. */
function wholeLine({ text }: QuotedFile, line: number): { position: Position; length: number } {
  const source = text?.split("\n", line)[line - 1] ?? "";
  const column = Math.max(source.search(/\S/), 0) + 1;
  return { position: { line, column }, length: source.trim().length };
}
