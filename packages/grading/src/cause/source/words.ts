/** The tokens of a piece of C or TypeScript, and the operands that they make up. */

export interface Word {
  text: string;
  /** Offsets in the text that was read. */
  from: number;
  to: number;
}

/** A name with all the indexes and fields that follow it, such as `table[p].next`, or a call of one. */
export interface Operand {
  /** The indexes of its first and its last word. */
  first: number;
  last: number;
  text: string;
  /** The operand with its indexes left out, such as `table[].next`. */
  shape: string;
  isCall: boolean;
  /** Whether it is assigned to, or stepped by `++` or `--`. */
  isWritten: boolean;
}

// A comment or string that is never closed still matches, so no part of the text is read twice.
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
const STRING = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|`[^`]*`?/;
const OPERATOR = /[=!]==?|=>|->|\+\+|--|&&|\|\||\?\?|\?\.|<<|>>|[-+*/%&|^<>]=/;
const WORD = new RegExp(
  `(${COMMENT.source})|${STRING.source}|\\d[\\w.]*|[\\w$]+|${OPERATOR.source}|\\S`,
  "g",
);

const KEYWORDS = new Set(
  `if else for while do switch case default return break continue goto sizeof typeof new as of in
  void int long short char unsigned signed float double struct const let var static true false null
  undefined number boolean function`.split(/\s+/),
);
const CLOSERS: Partial<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const SELECTORS = [".", "->", "?."];

export function wordsOf(text: string): Word[] {
  return [...text.matchAll(WORD)]
    .filter(([, comment]) => comment === undefined)
    .map(({ 0: word, index }) => ({ text: word, from: index, to: index + word.length }));
}

export const isName = (text: string): boolean =>
  /^[A-Z_$][\w$]*$/i.test(text) && !KEYWORDS.has(text);

/** By the usual habit, a name in capitals is a constant. */
export const isConstantName = (text: string): boolean => /^[A-Z][A-Z\d_]*$/.test(text);

const isAssignment = (text: string): boolean => /^[-+*/%&|^]?=$/.test(text);

export const isStep = (text: string): boolean => text === "++" || text === "--";

export function textAt(words: readonly Word[], index: number): string {
  return words[index]?.text ?? "";
}

export function isField(words: readonly Word[], index: number): boolean {
  return SELECTORS.includes(textAt(words, index - 1));
}

/** Returns the index of the bracket that closes the one at `opener`, or the last index if none does. */
export function closerOf(words: readonly Word[], opener: number): number {
  const opening = textAt(words, opener);
  let depth = 0;
  for (let index = opener; index < words.length; index++) {
    if (textAt(words, index) === opening) depth++;
    else if (textAt(words, index) === CLOSERS[opening]) depth--;
    if (depth === 0) return index;
  }
  return words.length - 1;
}

/** Returns the operand that begins with the name at `first`. */
function operandAt(text: string, words: readonly Word[], first: number): Operand {
  let last = first;
  let shape = textAt(words, first);
  for (;;) {
    const next = textAt(words, last + 1);
    if (next === "[" || next === "(") {
      last = closerOf(words, last + 1);
      shape += next === "[" ? "[]" : "()";
    } else if (SELECTORS.includes(next) && last + 2 < words.length) {
      last += 2;
      shape += `.${textAt(words, last)}`;
    } else if (next === "!" && [...SELECTORS, "["].includes(textAt(words, last + 2))) last++;
    else break;
  }
  const after = textAt(words, last + 1);
  return {
    first,
    last,
    text: text.slice(words[first]?.from, words[last]?.to),
    shape,
    isCall: shape.includes("()"),
    isWritten: isAssignment(after) || isStep(after) || isStep(textAt(words, first - 1)),
  };
}

/** Returns every operand, also those that are indexes or arguments of others. */
export function operandsIn(text: string, words: readonly Word[] = wordsOf(text)): Operand[] {
  return words.flatMap(({ text: word }, index) =>
    isName(word) && !isField(words, index) ? [operandAt(text, words, index)] : [],
  );
}

/** Returns the variables that the text names, without its fields. */
export function variablesIn(text: string): string[] {
  const words = wordsOf(text);
  return words.flatMap(({ text: word }, index) =>
    isName(word) && !isField(words, index) ? [word] : [],
  );
}

/** Returns the last name in a shape, which tells its cells from others: `next` in `table[].next`. */
export function cellNameOf(shape: string): string {
  return (shape.split(".").at(-1) ?? shape).replaceAll("[]", "");
}

/** Returns the text with every use of one variable replaced, or with every use of one field. */
export function renamed(text: string, name: string, by: string, asField: boolean = false): string {
  let result = "";
  let copied = 0;
  const words = wordsOf(text);
  for (const [index, word] of words.entries()) {
    if (word.text !== name || isField(words, index) !== asField) continue;
    result += text.slice(copied, word.from) + by;
    copied = word.to;
  }
  return result + text.slice(copied);
}

/** Splits a condition at the `&&` and `||` that are outside all brackets. */
export function clausesOf(text: string): string[] {
  const words = wordsOf(text);
  const clauses: string[] = [];
  let start = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as Word;
    if (CLOSERS[word.text] !== undefined) index = closerOf(words, index);
    else if (word.text === "&&" || word.text === "||") {
      clauses.push(text.slice(start, word.from).trim());
      start = word.to;
    }
  }
  return [...clauses, text.slice(start).trim()];
}
