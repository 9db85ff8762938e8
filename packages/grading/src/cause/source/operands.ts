/** Finds the operands, variables and clauses in C or TypeScript text, from its tokens alone. */
import { tokensOf, type Token } from "#umix";

/** A name with the indexes, fields and calls that follow it, such as `table[p].next` or `f(x)`. */
export interface Operand {
  /** The indexes of the operand's first and last tokens. */
  first: number;
  last: number;
  text: string;
  /** The operand with its indexes left out, such as `table[].next`. */
  shape: string;
  /** Whether the operand contains a call, as `f(x)` and `f(x).next` do. */
  isCall: boolean;
  /** Whether the operand is assigned to, incremented or decremented. */
  isWritten: boolean;
}

const KEYWORDS = new Set(
  `if else for while do switch case default return break continue goto sizeof typeof new as of in
  void int long short char unsigned signed float double struct const let var static true false null
  undefined number boolean function`.split(/\s+/),
);
const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);
const MEMBER_ACCESS_OPERATORS = [".", "->", "?."];

export const isName = (text: string): boolean =>
  /^[A-Z_$][\w$]*$/i.test(text) && !KEYWORDS.has(text);

/** By convention, a name in capitals is a constant. */
export const isConstantName = (text: string): boolean => /^[A-Z][A-Z\d_]*$/.test(text);

const isAssignment = (text: string): boolean => /^[-+*/%&|^]?=$/.test(text);

export const isJump = (text: string): boolean => /^(?:break|continue|goto|return)\b/.test(text);

/** Returns whether the name is that of a routine for debug output, such as DPrintf or PrintRoad. */
export const isPrintFunction = (name: string): boolean =>
  /^(?:console$|f?print|DPrint|Print)/.test(name);

export const isIncrementOrDecrement = (text: string): boolean => text === "++" || text === "--";

export function textAt(tokens: readonly Token[], index: number): string {
  return tokens[index]?.text ?? "";
}

export function isField(tokens: readonly Token[], index: number): boolean {
  return MEMBER_ACCESS_OPERATORS.includes(textAt(tokens, index - 1));
}

/**
 * Returns the index of the bracket that closes the one at `opener`, or the last index if none does.
 */
export function closingBracketOf(tokens: readonly Token[], opener: number): number {
  const opening = textAt(tokens, opener);
  let depth = 0;
  for (let index = opener; index < tokens.length; index++) {
    if (textAt(tokens, index) === opening) depth++;
    else if (textAt(tokens, index) === CLOSERS.get(opening)) depth--;
    if (depth === 0) return index;
  }
  return tokens.length - 1;
}

/** Returns the operand that begins with the name at `first`. */
function operandAt(text: string, tokens: readonly Token[], first: number): Operand {
  let last = first;
  let shape = textAt(tokens, first);
  for (;;) {
    const next = textAt(tokens, last + 1);
    if (next === "[" || next === "(") {
      last = closingBracketOf(tokens, last + 1);
      shape += next === "[" ? "[]" : "()";
    } else if (MEMBER_ACCESS_OPERATORS.includes(next) && last + 2 < tokens.length) {
      last += 2;
      shape += `.${textAt(tokens, last)}`;
    } else if (next === "!" && [...MEMBER_ACCESS_OPERATORS, "["].includes(textAt(tokens, last + 2)))
      last++;
    else break;
  }
  const after = textAt(tokens, last + 1);
  return {
    first,
    last,
    text: text.slice(tokens[first]?.from, tokens[last]?.to),
    shape,
    isCall: shape.includes("()"),
    isWritten:
      isAssignment(after) ||
      isIncrementOrDecrement(after) ||
      isIncrementOrDecrement(textAt(tokens, first - 1)),
  };
}

/** Returns every operand, including those that are indexes or arguments of others. */
export function operandsIn(text: string, tokens: readonly Token[] = tokensOf(text)): Operand[] {
  return tokens.flatMap(({ text: token }, index) =>
    isName(token) && !isField(tokens, index) ? [operandAt(text, tokens, index)] : [],
  );
}

/**
 * Returns every identifier in the text, including function names, except keywords and field names.
 */
export function identifiersIn(text: string): string[] {
  const tokens = tokensOf(text);
  return tokens.flatMap(({ text: token }, index) =>
    isName(token) && !isField(tokens, index) ? [token] : [],
  );
}

/** Returns the variable or field that a shape ends in, such as `next` for `table[].next`. */
export function variableOrFieldOf(shape: string): string {
  return (shape.split(".").at(-1) ?? shape).replaceAll("[]", "");
}

/**
 * Renames the variable `name` to `newName` throughout the text. If `isFieldName` is true, it
 * renames the field of that name instead.
 */
export function renamed(
  text: string,
  name: string,
  newName: string,
  isFieldName: boolean = false,
): string {
  let result = "";
  let copied = 0;
  const tokens = tokensOf(text);
  for (const [index, token] of tokens.entries()) {
    if (token.text !== name || isField(tokens, index) !== isFieldName) continue;
    result += text.slice(copied, token.from) + newName;
    copied = token.to;
  }
  return result + text.slice(copied);
}

/** Splits a condition at the `&&` and `||` that are outside all brackets. */
export function clausesOf(text: string): string[] {
  const tokens = tokensOf(text);
  const clauses: string[] = [];
  let start = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    if (CLOSERS.has(token.text)) index = closingBracketOf(tokens, index);
    else if (token.text === "&&" || token.text === "||") {
      clauses.push(text.slice(start, token.from).trim());
      start = token.to;
    }
  }
  return [...clauses, text.slice(start).trim()];
}
