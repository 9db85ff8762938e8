/**
 * A rough tokeniser for C and TypeScript. Commands and workers use it outside the sandbox, on files
 * that may not compile, so its time must stay linear in the length of the text.
 */

export interface Token {
  /** A name, a number, an operator, a whole string with its quotes, or one other character. */
  text: string;
  line: number;
  /** The offsets in the source at which the token starts and ends. */
  from: number;
  to: number;
}

// A comment or a quoted string that is never closed still matches. Otherwise the text after it
// would be scanned again, which could take quadratic time.
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const QUOTED = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/;
const STRING = new RegExp(`${QUOTED.source}|\`[^\`]*\``);
const QUOTED_OR_COMMENT = new RegExp(`(${QUOTED.source})|${COMMENT.source}`, "g");
const OPERATOR = /[=!]==?|=>|->|\+\+|--|&&|\|\||\?\?|\?\.|<<|>>|[-+*/%&|^<>]=/;
const COMMENT_OR_TOKEN = new RegExp(
  `(${COMMENT.source}|\\n)|${STRING.source}|\\d[\\w.]*|[\\w$]+|${OPERATOR.source}|\\S`,
  "g",
);

/**
 * Removes the comments, but not a comment marker inside single or double quotes. Comments between
 * backticks are removed too, because the text may be Markdown, where backticks enclose code.
 */
export function withoutComments(source: string): string {
  return source.replace(QUOTED_OR_COMMENT, "$1");
}

export function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (const { 0: text, 1: skipped, index } of source.matchAll(COMMENT_OR_TOKEN)) {
    if (skipped === undefined) tokens.push({ text, line, from: index, to: index + text.length });
    if (text.includes("\n")) line += text.split("\n").length - 1;
  }
  return tokens;
}
