import type { FileRole } from "#umix";

/**
 * Offsets in the source. `head` is the start of an `if` or a loop, `body` and `bodyEnd` enclose its
 * body, which has no braces, and `next` is the start of the following statement.
 */
export interface BodyOffsets {
  head: number;
  body: number;
  bodyEnd: number;
  next: number;
}

const MAX_INDENT_LENGTH = 200;

/**
 * Returns the indentation of the line at `offset`. Returns null if anything other than white space,
 * `else` or `} else` comes before `offset` on that line.
 */
function indentAt(text: string, offset: number): string | null {
  const before = text.slice(Math.max(0, offset - MAX_INDENT_LENGTH), offset);
  return /[\r\n]([ \t]*)(?:(?:\} *)?else +)?$/.exec(before)?.[1] ?? null;
}

/**
 * Returns whether the next statement is indented as if it were part of the body. Indents are
 * compared as text, since the width of a tab is unknown.
 */
export function isIndentedLikeBody(
  text: string,
  { head, body, bodyEnd, next }: BodyOffsets,
  role: FileRole,
): boolean {
  const wordAt = (offset: number): string =>
    /^\w*/.exec(text.slice(offset, offset + 64))?.[0] ?? "";
  // If the body is a jump statement, whether the next statement runs really does depend on the
  // condition, so its indentation does not mislead.
  if (/^(return|break|continue|goto|throw)$/.test(wordAt(body))) return false;
  // The same is true if the body is a call that never returns, and that call only halts the run or
  // is followed by a `return`.
  const { neverReturns, isAllowedInDeadCode } = role.traitsOf(wordAt(body));
  if (neverReturns && (isAllowedInDeadCode || wordAt(next) === "return")) return false;

  const outer = indentAt(text, head);
  if (outer === null) return false;
  if (/^ *$/.test(text.slice(bodyEnd, next))) return true;
  const inner = indentAt(text, body);
  return (
    inner !== null && inner !== outer && inner.startsWith(outer) && inner === indentAt(text, next)
  );
}
