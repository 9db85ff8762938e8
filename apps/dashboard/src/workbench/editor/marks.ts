/**
 * Converts three things into marks, which the editor underlines: the compiler's diagnostics, the
 * findings of the grader's source checks, and the diagnoses of failed tests.
 */
import type { Diagnostic as EditorDiagnostic } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { Diagnosis, Finding } from "#protocol";
import type { Diagnostic } from "#umix";

export interface EditorMark {
  severity: "error" | "warning" | "info";
  /** The line is null if the mark is about the whole file. */
  line: number | null;
  /** The column is null if the mark covers the whole line. */
  column: number | null;
  length: number;
  message: string;
  hint: string | null;
}

/** Maps a finding's effect on the score to a severity. `zero` means that the file scores 0. */
const SEVERITIES = {
  zero: "error",
  deduction: "warning",
  warning: "warning",
  advice: "info",
} as const;

export function markOfDiagnostic(
  diagnostic: Diagnostic,
  severity: EditorMark["severity"],
): EditorMark {
  const { position, length, message, hint } = diagnostic;
  const line = position?.line ?? null;
  return { severity, line, column: position?.column ?? null, length, message, hint };
}

export function markOfFinding({
  consequence,
  line,
  column,
  length,
  message,
  hint,
}: Finding): EditorMark {
  return { severity: SEVERITIES[consequence], line, column, length, message, hint };
}

export function markOfDiagnosis({ line, title, hint, isCause }: Diagnosis): EditorMark {
  const message = `${isCause ? "This line makes a test fail" : "A test went wrong here"}: ${title}`;
  return { severity: "warning", line, column: null, length: 0, message, hint };
}

/**
 * Removes duplicates. They arise because a test's findings include the compiler's errors and
 * warnings.
 */
export function distinctMarks(marks: readonly EditorMark[]): EditorMark[] {
  return [...new Map(marks.map((mark) => [`${mark.line} ${mark.message}`, mark])).values()];
}

export function toEditorDiagnostic(doc: Text, mark: EditorMark): EditorDiagnostic {
  const { severity, column, length, hint } = mark;
  const line = doc.line(Math.min(Math.max(mark.line ?? 1, 1), doc.lines));
  const indentation = line.text.length - line.text.trimStart().length;
  const from = Math.min(line.from + (column === null ? indentation : column - 1), line.to);
  const to = column === null ? line.to : Math.min(from + length, line.to);
  const message = hint === null ? mark.message : `${mark.message}\n${hint}`;
  return { from, to, severity, message };
}
