/** Formats findings and staff's comments, each with the line of the file that it is about. */
import type { Comment, Finding } from "#protocol";
import { pluralise, type Position } from "#umix";
import { formatDiagnostic, lineOf, type QuotedFile } from "../terminal/diagnostic.ts";
import { escapeLine, escapeText } from "../terminal/escape.ts";
import { indent, wrap } from "../terminal/print.ts";
import { style, type Style } from "../terminal/style.ts";

const MOST_URGENT_FIRST: Finding["consequence"][] = ["zero", "deduction", "warning", "advice"];

export function formatComments(file: QuotedFile, comments: readonly Comment[] = []): string[] {
  return comments.map(({ line, text, author }) => {
    const message = `${author ?? "Staff"} wrote:`;
    const heading =
      line === null
        ? style.bold(escapeLine(message))
        : formatDiagnostic(file, { message, hint: null, ...wholeLine(file, line) });
    return `\n${heading}\n${indent(wrap(escapeText(text)))}`;
  });
}

/**
 * Returns the label that says what a finding costs. A warning that deducts no points is not
 * labelled "costs nothing", since the problem that it reports may make a test fail.
 */
function labelOf({ consequence, points }: Finding): string {
  return {
    zero: "Scores zero",
    deduction: `Costs ${pluralise(points, "point")}`,
    warning: points > 0 ? `Warning, costs ${pluralise(points, "point")}` : "Warning",
    advice: "Advice, costs nothing",
  }[consequence];
}

function formatFinding(
  file: QuotedFile,
  finding: Finding,
  label: string,
  textStyle: Style,
): string {
  const { line, column } = finding;
  const position = line === null || column === null ? null : { line, column };
  const place = line !== null && column === null ? wholeLine(file, line) : { position };
  const message = `${label}: ${finding.message}`;
  return formatDiagnostic(file, { ...finding, message, ...place }, textStyle);
}

/**
 * Groups repeated findings, most urgent group first. Deductions are grouped by rule, since a rule
 * costs its points only once. Other findings are grouped only if their messages are equal too.
 */
function groupRepeats(findings: readonly Finding[]): [Finding, ...Finding[]][] {
  const groups = new Map<string, [Finding, ...Finding[]]>();
  for (const finding of findings) {
    const { rule, consequence, message } = finding;
    const key = consequence === "deduction" ? rule : `${rule} ${message}`;
    const group = groups.get(key);
    if (group) group.push(finding);
    else groups.set(key, [finding]);
  }
  const urgency = ([first]: [Finding, ...Finding[]]): number =>
    MOST_URGENT_FIRST.indexOf(first.consequence);
  return [...groups.values()].sort((a, b) => urgency(a) - urgency(b));
}

/**
 * Returns a block of text for each group of findings. Unless `verbose` is set, repeats are listed
 * only by their line numbers.
 */
export function formatFindings(
  file: QuotedFile,
  findings: readonly Finding[],
  verbose: boolean,
  textStyle: Style = style,
): string[] {
  return groupRepeats(findings).map(([first, ...repeats]) => {
    const parts = [formatFinding(file, first, labelOf(first), textStyle)];
    const lines = new Set(repeats.flatMap(({ line }) => (line === first.line ? [] : (line ?? []))));
    if (verbose) {
      for (const one of repeats)
        parts.push(formatFinding(file, { ...one, hint: null }, "Also", textStyle));
    } else if (lines.size > 0) {
      const numbers = new Intl.ListFormat("en-GB").format([...lines].map(String));
      parts.push(indent(wrap(`Also on ${lines.size === 1 ? "line" : "lines"} ${numbers}.`)));
    }
    return parts.join("\n");
  });
}

/** Returns a position and a length that underline a whole line, for a message with no column. */
export function wholeLine(file: QuotedFile, line: number): { position: Position; length: number } {
  const source = lineOf(file, line);
  const column = Math.max(source.search(/\S/), 0) + 1;
  return { position: { line, column }, length: source.trim().length };
}
