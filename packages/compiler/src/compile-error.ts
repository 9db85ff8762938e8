import type { Node } from "@babel/types";
import type { SourceRange } from "#analysis";
import type { Diagnostic, Position } from "#umix";

export function positionOf(node: Node): Position {
  const { line, column } = node.loc?.start ?? { line: 1, column: 0 };
  return { line, column: column + 1 };
}

export function rangeOf(node: Node): SourceRange {
  const { start, end } = node.loc ?? {};
  const length = start && end && start.line === end.line ? end.column - start.column : 1;
  return { position: positionOf(node), length };
}

/** Returns the source range of a node's last character. */
export function lastCharacterRangeOf({ loc }: Node): SourceRange {
  return { position: { line: loc?.end.line ?? 1, column: loc?.end.column ?? 1 }, length: 1 };
}

export function diagnosticAt(
  node: Node,
  code: Diagnostic["code"],
  message: string,
  hint: string | null = null,
): Diagnostic {
  return { code, message, hint, ...rangeOf(node) };
}

/** This is thrown for a mistake in the file after which compiling cannot continue. */
export class CompileError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

export function unsupportedSyntaxError(
  node: Node,
  feature: string,
  hint: string | null = null,
): CompileError {
  const message = `${feature} cannot be used in Umix.`;
  return new CompileError(diagnosticAt(node, "unsupported-syntax", message, hint));
}
