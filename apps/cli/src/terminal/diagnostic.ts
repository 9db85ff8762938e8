import type { Position } from "#umix";
import { escapeLine, escapeText } from "./escape.ts";
import { indent, wrap } from "./print.ts";
import { style, widthOf, type Style } from "./style.ts";

/** Without its text, no line is quoted. */
export interface QuotedFile {
  name: string;
  text?: string | null;
}

/** Anything said about a place in a file: a compiler's diagnostic, a finding, a panic. */
export interface Remark {
  message: string;
  hint?: string | null;
  position: Position | null;
  /** How many characters to underline. The word at the position always is. */
  length?: number;
}

/** A minified line is cut to this much on either side of the place. */
const CONTEXT = 70;

/** A report may quote a file many times, so each file is split once. */
const splitFiles = new WeakMap<QuotedFile, string[]>();

/** Lines count from 1. One that the file does not have is empty. */
export function lineOf(file: QuotedFile, line: number): string {
  const lines = splitFiles.get(file) ?? file.text?.split("\n") ?? [];
  splitFiles.set(file, lines);
  return lines[line - 1] ?? "";
}

/** What happened, where, and what to do next. */
export function formatDiagnostic(file: QuotedFile, remark: Remark, paint: Style = style): string {
  const { position, message, hint } = remark;
  const place = position ? `${file.name}:${position.line}:${position.column}` : file.name;
  const lines = [wrap(`${paint.bold(escapeLine(place))}  ${escapeText(message)}`, 2)];
  const source = position && lineOf(file, position.line);
  if (position && source) lines.push(...quoteLine(source, position, remark.length, paint));
  if (hint) lines.push(indent(wrap(escapeText(hint))));
  return lines.join("\n");
}

function quoteLine(
  source: string,
  at: Position,
  length: number | undefined,
  paint: Style,
): string[] {
  const start = at.column - 1;
  const word = /^[\w$]*/.exec(source.slice(start, start + CONTEXT))?.[0] ?? "";
  const end = start + Math.min(Math.max(length ?? 0, word.length, 1), CONTEXT);
  const show = (from: number, to: number): string =>
    escapeLine(source.slice(Math.max(from, 0), to).replaceAll("\t", "  "));
  const before = (start > CONTEXT ? "…" : "") + show(start - CONTEXT, start);
  const marked = show(start, end);
  const after = show(end, end + CONTEXT) + (source.length > end + CONTEXT ? "…" : "");
  const number = String(at.line).padStart(5);
  const carets = " ".repeat(widthOf(before)) + paint.red("^".repeat(widthOf(marked) || 1));
  return [
    `${paint.dim(`${number} |`)} ${before}${marked}${after}`,
    `${paint.dim(`${" ".repeat(number.length)} |`)} ${carets}`,
  ];
}
