import type { Diagnostic } from "#umix";
import { formatDiagnostic, type QuotedFile } from "../../../terminal/diagnostic.ts";
import { printToStderr } from "../../../terminal/print.ts";
import { errorStyle } from "../../../terminal/style.ts";

export function reportErrors(file: QuotedFile, errors: readonly Diagnostic[]): void {
  for (const error of errors) printToStderr(formatDiagnostic(file, error, errorStyle));
  process.exitCode = 1;
}

export function reportWarnings(file: QuotedFile, warnings: readonly Diagnostic[] = []): void {
  for (const warning of warnings) {
    const message = `Warning: ${warning.message}`;
    printToStderr(formatDiagnostic(file, { ...warning, message }, errorStyle));
  }
}
