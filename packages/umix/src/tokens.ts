/**
 * A rough tokeniser for C and TypeScript. Commands and workers use it outside the sandbox, on files
 * that may not compile, so its time must stay linear in the length of the text.
 */

export interface Token {
  /** A name, a number, a whole string with its quotes, or one other character. */
  text: string;
  line: number;
}

// A comment or string that is never closed still matches, so no part of the text is read twice.
// eslint-disable-next-line regexp/no-super-linear-move -- A comment that has begun always matches.
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const STRING = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/;
const COMMENT_OR_TOKEN = new RegExp(`(${COMMENT.source}|\\n)|${STRING.source}|[\\w$]+|\\S`, "g");

export function withoutComments(source: string): string {
  return source.replace(COMMENT, "");
}

export function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  for (const [text, skipped] of source.matchAll(COMMENT_OR_TOKEN)) {
    if (skipped === undefined) tokens.push({ text, line });
    else line += skipped.split("\n").length - 1;
  }
  return tokens;
}

/** Returns whether the tokens from `start` on begin with these texts. */
export function tokensAre(tokens: readonly Token[], start: number, texts: string[]): boolean {
  return texts.every((text, offset) => tokens[start + offset]?.text === text);
}
