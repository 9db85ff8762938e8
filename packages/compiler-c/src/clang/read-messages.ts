import type { Position } from "#umix";
import type { SourceText } from "../source-text.ts";

export interface ClangMessage {
  message: string;
  position: Position | null;
  /** The text of the first "note:" that clang printed after this message. */
  note: string | null;
  notePosition: Position | null;
}

const MESSAGE = /^(?:([^:]*):(\d+):(\d+): )?(?:fatal )?(error|warning|note): (.*)$/;
const INCLUDED_FROM = /^In file included from <stdin>:(\d+):/;

/**
 * Parses clang's stderr. An error inside one of our headers is reported at the student's
 * `#include`.
 */
export function readMessages(
  output: string,
  source: SourceText,
): { errors: ClangMessage[]; warnings: ClangMessage[] } {
  const errors: ClangMessage[] = [];
  const warnings: ClangMessage[] = [];
  let includePosition: Position | null = null;
  let last: ClangMessage | undefined;
  for (const text of output.split("\n")) {
    const includeLine = INCLUDED_FROM.exec(text)?.[1];
    if (includeLine !== undefined) includePosition = { line: Number(includeLine), column: 1 };
    const [, file, line, column, level, message = ""] = MESSAGE.exec(text) ?? [];
    const position = file === "<stdin>" ? source.position(Number(line), Number(column)) : null;
    if (level === "note" && last?.note === null)
      Object.assign(last, { note: message, notePosition: position });
    if (level === "note" || file === undefined) continue;
    last = { message, position: position ?? includePosition, note: null, notePosition: null };
    if (level === "error") errors.push(last);
    else if (position) warnings.push(last);
  }
  return { errors, warnings };
}
