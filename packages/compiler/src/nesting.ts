import type { Position } from "#umix";
import { CompileError } from "./compile-error.ts";

/**
 * This matches a bracket, a comment or a string. Comments and strings, even unclosed ones, are
 * matched whole so that the brackets inside them are not counted.
 */
const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|`(?:\\[^]|[^`\\])*`?|[()[\]{}]/g;

/**
 * The limit on the syntax tree's depth is this multiple of the limit on bracket nesting, because a
 * chain such as `a + b + c` deepens the tree without any brackets.
 */
export const TREE_DEPTH_PER_BRACKET = 5;

export function nestingLimitError(limit: number, position: Position | null): CompileError {
  return new CompileError({
    code: "source-limit",
    message: `The code is nested too deeply: the nesting limit is ${limit}.`,
    hint: "Move the inner parts into functions or variables of their own.",
    position,
    length: 1,
  });
}

/**
 * Throws if brackets are nested too deeply. It runs before the parser, whose time and stack use
 * grow with the depth.
 */
export function checkBrackets(text: string, limit: number): void {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (")]}".includes(token)) depth = Math.max(0, depth - 1);
    else if ("([{".includes(token) && ++depth > limit) {
      const lines = text.slice(0, index).split("\n");
      throw nestingLimitError(limit, {
        line: lines.length,
        column: (lines.at(-1)?.length ?? 0) + 1,
      });
    }
  }
}
