/** TypeScript and C are cut into tokens alike, and without a parser, so a file need not compile. */

export interface Token {
  text: string;
  line: number;
}

/** A line that starts with "#", such as a macro's definition. */
export interface Directive {
  /** Those after the "#". */
  words: string[];
  /** It is a definition whose name is followed at once by a list of parameters. */
  hasParameters: boolean;
}

// A comment or string that is never closed still matches, so no part of the text is read twice.
const SKIPPED = /\/\/.*|\/\*[^]*?(?:\*\/|$)|\\\r?\n/g;
const STRING = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/;
const OPERATOR = /[=!]==?|\+\+|--|&&|\|\||->|##/;
const PIECE = new RegExp(
  `(${SKIPPED.source})|\\n|${STRING.source}|[\\p{ID_Continue}$]+|${OPERATOR.source}|\\S`,
  "gu",
);

const DIRECTIVE_NAME = /^(?:define|undef|include|ifn?def|if|elif|else|endif|pragma|line|error)$/;

/** Yields the tokens of each line. A comment, or a backslash at its end, continues a line. */
function* linesOf(source: string): Generator<(Token & { end: number })[]> {
  let tokens: (Token & { end: number })[] = [];
  let line = 1;
  for (const { 0: text, 1: skipped, index } of source.matchAll(PIECE)) {
    if (skipped !== undefined) line += skipped.split("\n").length - 1;
    else if (text !== "\n") tokens.push({ text, line, end: index + text.length });
    else {
      yield tokens;
      tokens = [];
      line++;
    }
  }
  yield tokens;
}

/** Leaves out comments and TypeScript's imports. */
export function* tokensAndDirectivesOf(source: string): Generator<Token | Directive> {
  let isInImport = false;
  for (const tokens of linesOf(source)) {
    const [first, second, third] = tokens;
    // In TypeScript, a line may start with the "#" of a private field.
    if (first?.text === "#" && DIRECTIVE_NAME.test(second?.text ?? "")) {
      const hasParameters = third !== undefined && source[third.end] === "(";
      yield { words: tokens.slice(1).map(({ text }) => text), hasParameters };
      continue;
    }
    // In C, "import" may be a variable, which an operator follows.
    if (first?.text === "import" && /^[\w${*"']/.test(second?.text ?? "")) isInImport = true;
    for (const { text, line } of tokens) {
      if (!isInImport) yield { text, line };
      else if (/^["';]/.test(text)) isInImport = false;
    }
  }
}
