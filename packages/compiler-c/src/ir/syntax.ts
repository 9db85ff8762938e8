/** Functions that parse small pieces of LLVM's textual IR. */
import { fromUtf8, toLatin1 } from "../bytes.ts";

/**
 * This matches `@name` or `%name`, quoted or not. It also matches other quoted text, so that
 * callers can skip that.
 */
const NAME_OR_STRING = /[@%](?:[-\w$.]+|"[^"]*")|"[^"]*"/g;
const TYPE = /^(?:(?:void|ptr|half|bfloat|float|double|fp128|i\d+)$|[%{[<])/;
const VALUE =
  /^(?:[-\d@%{[<]|c"|blockaddress\(|(?:null|true|false|undef|poison|zeroinitializer|splat|getelementptr|inttoptr|ptrtoint|bitcast|trunc|add|sub|xor)$)/;
const ATOMIC_ORDER = /^(unordered|monotonic|acquire|release|acq_rel|seq_cst)$/;

/** clang compiles a `return` statement as a store to this local, and a jump to one shared `ret`. */
export const RETURN_VALUE = "%retval";

export interface IrOperand {
  type: string;
  value: string;
  /**
   * If the operand is a pointer that stands for a struct passed by value, this is the struct's
   * type.
   */
  byValueType: string | null;
  /** Whether a char or a short keeps its sign when it is widened. */
  isSigned: boolean;
}

/** Splits at each `separator` that is outside all brackets and quotes. */
export function splitTopLevel(text: string, separator: "," | " "): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0, depth = 0; at <= text.length; at++) {
    const character = text[at] ?? separator;
    if (character === '"') at = Math.max(at, text.indexOf('"', at + 1));
    else if ("([{<".includes(character)) depth++;
    else if (")]}>".includes(character)) depth--;
    else if (character === separator && depth === 0) {
      const part = text.slice(start, at).trim();
      if (part !== "") parts.push(part);
      start = at + 1;
    }
  }
  return parts;
}

/** Splits off the contents of the last parentheses, so `f(a)(b, c)` gives `f(a)` and `b, c`. */
export function splitLastParentheses(text: string): [string, string] {
  for (let at = text.length - 1, depth = 0; at >= 0; at--) {
    if (text[at] === '"') at = text.lastIndexOf('"', at - 1);
    else if (text[at] === ")") depth++;
    else if (text[at] === "(" && --depth === 0) return [text.slice(0, at), text.slice(at + 1, -1)];
  }
  throw new Error(`No parentheses in the IR: ${text}`);
}

export function isType(word: string): boolean {
  return TYPE.test(word);
}

/** Returns the first type in an instruction's operand, skipping any flags. */
export function typeIn(text: string): string {
  return splitTopLevel(text, " ").find(isType) ?? "void";
}

/**
 * Parses an operand such as `volatile ptr noundef align 4 %p`, dropping the flags and attributes.
 */
export function readOperand(text: string): IrOperand {
  const words = splitTopLevel(text, " ").filter((word) => !ATOMIC_ORDER.test(word));
  const typeAt = words.findIndex(isType);
  const valueAt = words.findIndex(
    (word, at) => at > typeAt && VALUE.test(word) && words[at - 1] !== "align",
  );
  return {
    type: words[typeAt] ?? "void",
    value: valueAt < 0 ? "" : words.slice(valueAt).join(" "),
    byValueType:
      words.find((word) => word.startsWith("byval("))?.slice("byval(".length, -1) ?? null,
    isSigned: words.includes("signext"),
  };
}

/** Parses the operand at `index`, and throws if there is none. */
export function operandAt(operands: readonly string[], index: number): IrOperand {
  const text = operands[index];
  if (text === undefined) throw new Error(`Too few operands in the IR: ${operands.join(", ")}`);
  return readOperand(text);
}

export function namesIn(text: string): string[] {
  return (text.match(NAME_OR_STRING) ?? []).filter((match) => !match.startsWith('"'));
}

export function replaceNames(text: string, replace: (name: string) => string): string {
  return text.replace(NAME_OR_STRING, (match) => (match.startsWith('"') ? match : replace(match)));
}

/**
 * Returns an IR name or string as it was in the source, without its `@` or `%`, quotes and escapes.
 */
export function unquote(text: string): string {
  const escaped = text.replace(/^[@%]?"?|"$/g, "");
  if (!/[\\\x80-\xff]/.test(escaped)) return escaped;
  const bytes = escaped.replace(/\\([\dA-F]{2})/g, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return fromUtf8(toLatin1(bytes));
}
