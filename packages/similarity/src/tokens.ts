/**
 * Splits TypeScript or C into tokens. It uses no parser, so it also works on a file that does not
 * compile.
 */

export interface ComparedToken {
  text: string;
  line: number;
}

/** A line that starts with "#", such as a macro's definition. */
export interface Directive {
  /** These are the tokens after the "#". */
  tokenTexts: string[];
  /** True for a function-like macro, whose name is followed by "(" with no space. */
  hasParameters: boolean;
}

// An unclosed comment matches up to the end of the file, and an unclosed string up to the end of
// its line. This avoids backtracking and keeps the time linear.
const SKIPPED = /\/\/.*|\/\*[^]*?(?:\*\/|$)|\\\r?\n/g;
const STRING = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/;
const OPERATOR = /[=!]==?|\+\+|--|&&|\|\||->|##/;
const LEXEME = new RegExp(
  `(${SKIPPED.source})|\\n|${STRING.source}|[\\p{ID_Continue}$]+|${OPERATOR.source}|\\S`,
  "gu",
);

const DIRECTIVE_NAME = /^(?:define|undef|include|ifn?def|if|elif|else|endif|pragma|line|error)$/;

/**
 * Yields the tokens of each logical line. A line continues after a backslash at its end, and across
 * a comment that spans lines.
 */
function* linesOf(source: string): Generator<(ComparedToken & { end: number })[]> {
  let tokens: (ComparedToken & { end: number })[] = [];
  let line = 1;
  for (const { 0: text, 1: skipped, index } of source.matchAll(LEXEME)) {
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

/** Yields a file's tokens and directives, without its comments and TypeScript's imports. */
export function* tokensAndDirectivesOf(source: string): Generator<ComparedToken | Directive> {
  let isInImport = false;
  for (const tokens of linesOf(source)) {
    const [first, second, third] = tokens;
    // The word after "#" is checked, because a line of TypeScript may start with the "#" of a
    // private field.
    if (first?.text === "#" && DIRECTIVE_NAME.test(second?.text ?? "")) {
      const hasParameters = third !== undefined && source[third.end] === "(";
      yield { tokenTexts: tokens.slice(1).map(({ text }) => text), hasParameters };
      continue;
    }
    // The next token is checked, because in C "import" may be a variable, and is then followed by
    // an operator.
    if (first?.text === "import" && /^[\w${*"']/.test(second?.text ?? "")) isInImport = true;
    for (const { text, line } of tokens) {
      if (!isInImport) yield { text, line };
      else if (/^["';]/.test(text)) isInImport = false;
    }
  }
}
