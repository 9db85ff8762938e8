import type { Position } from "#umix";
import { escapeLine, escapeText } from "./escape.ts";
import { indent, wrap } from "./print.ts";
import { style, widthOf, type Style } from "./style.ts";

/** A file whose lines a message may quote. If `text` is missing, none is quoted. */
export interface QuotedFile {
  name: string;
  text?: string | null;
}

/** A message about a place in a file, such as a compiler's diagnostic, a finding or a panic. */
export interface PrintableDiagnostic {
  message: string;
  hint?: string | null;
  position: Position | null;
  /** This many characters are underlined, or the whole word at the position if that is longer. */
  length?: number;
}

/** A very long line is cut to this many characters on each side of the position. */
const CONTEXT_CHARACTERS = 70;

/** A report may quote a file many times, so each file is split once. */
const splitFiles = new WeakMap<QuotedFile, string[]>();

/** Returns the line with this number, counted from 1, or "" if the file has no such line. */
export function lineOf(file: QuotedFile, line: number): string {
  const lines = splitFiles.get(file) ?? file.text?.split("\n") ?? [];
  splitFiles.set(file, lines);
  return lines[line - 1] ?? "";
}

/**
 * Formats a diagnostic as a compiler would: its place and message, the quoted line, and the hint.
 */
export function formatDiagnostic(
  file: QuotedFile,
  diagnostic: PrintableDiagnostic,
  textStyle: Style = style,
): string {
  const { position, message, hint } = diagnostic;
  const place = position ? `${file.name}:${position.line}:${position.column}` : file.name;
  const lines = [wrap(`${textStyle.bold(escapeLine(place))}  ${escapeText(message)}`, 2)];
  const source = position && lineOf(file, position.line);
  if (position && source) lines.push(...quoteLine(source, position, diagnostic.length, textStyle));
  if (hint) lines.push(indent(wrap(escapeText(hint))));
  return lines.join("\n");
}

function quoteLine(
  source: string,
  at: Position,
  length: number | undefined,
  textStyle: Style,
): string[] {
  const start = at.column - 1;
  const word = /^[\w$]*/.exec(source.slice(start, start + CONTEXT_CHARACTERS))?.[0] ?? "";
  const end = start + Math.min(Math.max(length ?? 0, word.length, 1), CONTEXT_CHARACTERS);
  const show = (from: number, to: number): string =>
    escapeLine(source.slice(Math.max(from, 0), to).replaceAll("\t", "  "));
  const before = (start > CONTEXT_CHARACTERS ? "…" : "") + show(start - CONTEXT_CHARACTERS, start);
  const marked = show(start, end);
  const after =
    show(end, end + CONTEXT_CHARACTERS) + (source.length > end + CONTEXT_CHARACTERS ? "…" : "");
  const number = String(at.line).padStart(5);
  const carets = " ".repeat(widthOf(before)) + textStyle.red("^".repeat(widthOf(marked) || 1));
  return [
    `${textStyle.dim(`${number} |`)} ${before}${marked}${after}`,
    `${textStyle.dim(`${" ".repeat(number.length)} |`)} ${carets}`,
  ];
}
