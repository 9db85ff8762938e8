import type { Position } from "#umix";
import type { SourceText } from "../source-text.ts";

export interface ClangError {
  message: string;
  position: Position | null;
  /** The first that follows it. */
  note: string | null;
}

const MESSAGE = /^(?:([^:]*):(\d+):(\d+): )?(?:fatal )?(error|note): (.*)$/;
const INCLUDED_FROM = /^In file included from <stdin>:(\d+):/;

/** An error inside one of our headers is placed at the student's `#include`. */
export function readErrors(messages: string, source: SourceText): ClangError[] {
  const errors: ClangError[] = [];
  let included: Position | null = null;
  for (const text of messages.split("\n")) {
    const includeLine = INCLUDED_FROM.exec(text)?.[1];
    if (includeLine !== undefined) included = { line: Number(includeLine), column: 1 };
    const [, file, line, column, level, message = ""] = MESSAGE.exec(text) ?? [];
    const last = errors.at(-1);
    if (level === "note" && last) last.note ??= message;
    if (level !== "error" || file === undefined) continue;
    const position = file === "<stdin>" ? source.position(Number(line), Number(column)) : included;
    errors.push({ message, position, note: null });
  }
  return errors;
}
