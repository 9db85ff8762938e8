/**
 * Lists replacements for the text of one slot, which is a part of the file that an edit can
 * replace. Each makes one change: to an operator, a number, a name, a clause, or a whole value or
 * condition. An operand's shape is its text without indexes or arguments, such as `table[].next`.
 */
import { tokensOf, type Token } from "#umix";
import type { Slot } from "../source/outline.ts";
import {
  clausesOf,
  closingBracketOf,
  isField,
  isName,
  isIncrementOrDecrement,
  operandsIn,
} from "../source/operands.ts";
import { textAt, type Operand } from "../source/operands.ts";
import { deduplicated, topByWeight, scaled, withWeight, type Snippet } from "./snippet.ts";
import type { CandidateExpressions } from "./candidate-expressions.ts";
import { accessSuffixOf, type Vocabulary } from "./vocabulary.ts";

/** Each group has tokens that students often write in place of one another. */
const CONFUSABLE_TOKENS = [
  ["<", "<=", ">", ">=", "==", "!="],
  ["<", "<=", ">", ">=", "===", "!=="],
  ["+", "-"],
  ["*", "/"],
  ["%", "/"],
  ["++", "--"],
  ["+=", "-=", "="],
  ["&&", "||"],
  ["true", "false"],
  ["TRUE", "FALSE"],
  ["min", "max"],
  ["floor", "ceil"],
  ["push", "unshift"],
  ["pop", "shift"],
];

const MAX_REWRITES_PER_SLOT = 80;
/** A constant condition gives no hint of what it should be, so more replacements are kept for it. */
const MAX_REWRITES_OF_CONSTANT_CONDITION = 250;

const isConstantCondition = ({ role, text }: Slot): boolean =>
  role === "condition" && /^(?:[01]|true|false)$/.test(text.trim());

const ARITHMETIC = ["+", "-", "*", "/", "%"];

/** One slot's tokens and operands, with helpers that replace a part of its text. */
class SlotText {
  readonly vocabulary: Vocabulary;
  readonly candidateExpressions: CandidateExpressions;
  readonly slot: Slot;
  readonly tokens: Token[];
  readonly operands: Operand[];
  /** The variables, constants and simple expressions that could be used at the slot. */
  readonly values: Snippet[];

  constructor(vocabulary: Vocabulary, candidateExpressions: CandidateExpressions, slot: Slot) {
    this.candidateExpressions = candidateExpressions;
    this.vocabulary = vocabulary;
    this.slot = slot;
    this.tokens = tokensOf(slot.text);
    this.operands = vocabulary.uses.filter(({ sourceSlot }) => sourceSlot === slot);
    this.values = slot.enclosingFunction === null ? [] : candidateExpressions.at(slot);
  }

  /** Returns the text of the token at `index`, or "" if there is none. */
  at(index: number): string {
    return textAt(this.tokens, index);
  }

  textOf(first: number, last: number): string {
    return this.slot.text.slice(this.tokens[first]?.from, this.tokens[last]?.to);
  }

  /**
   * Returns one copy of the slot's text for each snippet, with that snippet in place of the tokens
   * from `first` to `last`.
   */
  replaceTokens(first: number, last: number, snippets: readonly Snippet[]): Snippet[] {
    const before = this.slot.text.slice(0, this.tokens[first]?.from);
    const after = this.slot.text.slice(this.tokens[last]?.to);
    return snippets.map(({ text, weight }) => ({ text: before + text + after, weight }));
  }

  /**
   * Returns whether an operand ends just before `index`. If so, a `+`, `-`, `*` or `&` at `index`
   * is a binary operator.
   */
  followsOperand(index: number): boolean {
    const previous = this.at(index - 1);
    return isName(previous) || /^[\d)\]]/.test(previous);
  }

  /**
   * Returns `text` in parentheses if it may need them when it replaces the tokens from `first` to
   * `last`. A whole index, argument or assigned value needs none.
   */
  parenthesiseIfNeeded(first: number, last: number, text: string): string {
    const isWhole =
      /^(?:[[(,=]|return|)$/.test(this.at(first - 1)) && /^[\]),;]?$/.test(this.at(last + 1));
    return isWhole ? text : `(${text})`;
  }
}

/** Yields the text with one operator or word replaced by one that students confuse with it. */
function* operatorRewrites(original: SlotText): Generator<Snippet> {
  const { tokens, slot, vocabulary } = original;
  const otherLanguageEquality = vocabulary.outline.language === "c" ? /^[=!]==$/ : /^[=!]=$/;
  for (const [index, { text }] of tokens.entries()) {
    if (/^[*+-]$/.test(text) && !original.followsOperand(index)) continue;
    const group = CONFUSABLE_TOKENS.filter((one) => one.includes(text)).flat();
    const others = group.filter(
      (other) => !otherLanguageEquality.test(other) || otherLanguageEquality.test(text),
    );
    yield* original.replaceTokens(index, index, withWeight(others, text === "=" ? 0.5 : 4));
    if (text === "!") yield* original.replaceTokens(index, index, withWeight([""], 5));
    if (text === "=" && slot.role === "condition")
      yield* original.replaceTokens(index, index, withWeight(["=="], 10));
    if (/^===?$/.test(text) && slot.role === "statement")
      yield* original.replaceTokens(index, index, withWeight(["="], 10));
  }
}

/** Yields the text with one integer replaced by a nearby number, a constant or a variable. */
function* numberRewrites(original: SlotText): Generator<Snippet> {
  for (const [last, { text }] of original.tokens.entries()) {
    if (!/^\d+$/.test(text)) continue;
    const isNegative = original.at(last - 1) === "-" && !original.followsOperand(last - 1);
    const first = isNegative ? last - 1 : last;
    const value = Number(original.textOf(first, last));
    const formatNumbers = (numbers: number[]): string[] =>
      numbers.map((number) =>
        number < 0 ? original.parenthesiseIfNeeded(first, last, String(number)) : String(number),
      );
    yield* original.replaceTokens(first, last, [
      ...withWeight(formatNumbers([value - 1, value + 1]), 4),
      ...withWeight(formatNumbers([0, 1, -1]), 1.5),
      ...withWeight(
        formatNumbers([value * 2, value * 10, value * 1000]),
        original.slot.enclosingFunction ? 0.2 : 1.5,
      ),
      ...(original.slot.enclosingFunction ? withWeight(original.vocabulary.constants, 0.5) : []),
      ...scaled(original.values, 0.5),
    ]);
  }
}

/** Drops an operator together with the number or the operand after it, as in `+ 1`. */
function* termRemovals(original: SlotText): Generator<Snippet> {
  for (const [index, { text }] of original.tokens.entries()) {
    if (!ARITHMETIC.includes(text) || !original.followsOperand(index)) continue;
    const operand = original.operands.find(({ first }) => first === index + 1);
    const end =
      original.at(index + 1) === "(" ? closingBracketOf(original.tokens, index + 1) : index + 1;
    const weight = original.at(index + 1) === "1" ? 4.5 : 1;
    yield* original.replaceTokens(index - 1, operand?.last ?? end, [
      { text: original.at(index - 1), weight },
    ]);
  }
}

/** Yields the text with another function, constant, variable or field in the operand. */
function* nameRewrites(original: SlotText, operand: Operand): Generator<Snippet> {
  const { vocabulary, slot } = original;
  const { first, last, shape } = operand;
  const name = original.at(first);
  if (accessSuffixOf(shape) === "()") {
    const arity = vocabulary.arities.get(name);
    const callees = [...vocabulary.arities].flatMap(([other, otherArity]) =>
      otherArity === arity ? other : [],
    );
    yield* original.replaceTokens(first, first, withWeight(callees, 1));
  } else if (vocabulary.constants.includes(name)) {
    yield* original.replaceTokens(first, first, withWeight(vocabulary.constants, 1.5));
  } else if (slot.enclosingFunction !== null) {
    // A variable whose inferred type differs is still tried, with a lower weight, because the
    // student's mistake may itself have misled the inference.
    const others = vocabulary.variablesLike(name, slot).map((text) => ({
      text,
      weight: 0.6 + 1.8 * vocabulary.valueGroups.compatibility(name, text),
    }));
    yield* original.replaceTokens(first, first, others);
  }
  for (let index = first + 1; index <= last; index++) {
    if (original.at(index) === "[" || original.at(index) === "(")
      index = closingBracketOf(original.tokens, index);
    else if (isField(original.tokens, index) && original.at(index + 1) !== "(") {
      const [prefix] = operandsIn(original.textOf(first, index - 2));
      const fields = vocabulary.fieldsAfter(prefix?.shape ?? name);
      const hasSameIndexing = (field: string): boolean =>
        vocabulary.uses.some((use) => use.shape.includes(`.${field}[`)) ===
        (original.at(index + 1) === "[");
      yield* original.replaceTokens(index, index, withWeight(fields.filter(hasSameIndexing), 2));
    }
  }
}

/**
 * For an operand that is only read, yields the text with 1 added to or subtracted from the operand,
 * or with another expression in its place.
 */
function* operandRewrites(original: SlotText, operand: Operand): Generator<Snippet> {
  const { first, last, text, shape, isWritten } = operand;
  const isStatement = first === 0 && original.slot.role === "statement";
  if (isWritten || isStatement || (shape === text && !original.vocabulary.isScalar(text))) return;
  if (original.at(first - 1) === "&" && !original.followsOperand(first - 1)) return;
  const sums = [`${text} + 1`, `${text} - 1`].map((sum) =>
    original.parenthesiseIfNeeded(first, last, sum),
  );
  yield* original.replaceTokens(first, last, [
    ...withWeight(sums, 0.8),
    ...scaled(original.vocabulary.weightedByCompatibility(text, original.values), 0.5),
  ]);
}

/** Yields other forms of a `++` or `--` on the operand, such as one that wraps around. */
function* incrementRewrites(
  original: SlotText,
  { first, last, text }: Operand,
): Generator<Snippet> {
  const isPostfix = isIncrementOrDecrement(original.at(last + 1));
  if (!isPostfix && !isIncrementOrDecrement(original.at(first - 1))) return;
  const from = isPostfix ? first : first - 1;
  const to = isPostfix ? last + 1 : last;
  const step = original.at(isPostfix ? to : from);
  if (from > 0 || !/^;?$/.test(original.at(to + 1))) {
    yield* original.replaceTokens(
      from,
      to,
      withWeight([isPostfix ? step + text : text + step, text], 2),
    );
  } else if (step === "++") {
    const wrapped = original.vocabulary.sizes.map((size) => `${text} = (${text} + 1) % ${size}`);
    yield* original.replaceTokens(from, to, withWeight(wrapped, 1.5));
  }
}

/** Yields replacements for the whole of the value that is assigned or returned. */
function* assignedValueRewrites(original: SlotText): Generator<Snippet> {
  const { vocabulary, slot, tokens, operands } = original;
  const [target] = operands;
  const isAssignment = target?.first === 0 && original.at(target.last + 1) === "=";
  if (!isAssignment && original.at(0) !== "return" && slot.role !== "value") return;
  const first = isAssignment ? target.last + 2 : Number(original.at(0) === "return");
  const last = tokens.length - (original.at(tokens.length - 1) === ";" ? 2 : 1);
  if (last < first) {
    yield* original.replaceTokens(
      0,
      0,
      original.values.map(({ text, weight }) => ({ text: `return ${text}`, weight })),
    );
    return;
  }
  const old = original.textOf(first, last);
  const valuesAssignedElsewhere = original.candidateExpressions.assignedTo(
    isAssignment ? target.shape : (slot.name ?? ""),
    slot,
  );
  const dividends = isAssignment ? [old, `${target.text} + 1`] : [old];
  const wrapped = vocabulary.sizes.flatMap((size) => dividends.map((sum) => `(${sum}) % ${size}`));
  yield* original.replaceTokens(first, last, [
    ...scaled(
      vocabulary.weightedByCompatibility(isAssignment ? target.text : old, original.values),
      0.8,
    ),
    ...valuesAssignedElsewhere,
    ...withWeight(wrapped, isAssignment ? 0.7 : 0.2),
    ...withWeight([`${old} + 1`, `${old} - 1`], 0.8),
  ]);
}

/** Yields the condition negated, with a clause dropped or added, or replaced by another. */
function* conditionRewrites({ candidateExpressions, slot, values }: SlotText): Generator<Snippet> {
  if (slot.role !== "condition") return;
  const { text } = slot;
  const clauses = clausesOf(text);
  const fileConditions = candidateExpressions.conditionsAt(slot);
  const isConstant = isConstantCondition(slot);
  yield { text: `!(${text})`, weight: 2.5 };
  for (const clause of clauses.length > 1 ? clauses : []) {
    const joiner = text.includes("&&") ? " && " : " || ";
    yield { text: clauses.filter((other) => other !== clause).join(joiner), weight: 1 };
    yield { text: text.replace(clause, () => `!(${clause})`), weight: 1.5 };
  }
  yield* withWeight(["0", "1"], 0.3);
  yield* scaled(fileConditions, isConstant ? 4 : 0.2);
  if (isConstant) {
    const negated = values.map(({ text: value, weight }) => ({ text: `!${value}`, weight }));
    yield* scaled([...values, ...negated], 4);
    yield* scaled(candidateExpressions.comparisonsAt(slot), 8);
  }
  for (const { text: clause, weight } of isConstant ? [] : fileConditions)
    yield* withWeight([`(${text}) && ${clause}`, `${text} || ${clause}`], weight * 0.3);
}

export function rewritesOf(
  vocabulary: Vocabulary,
  candidateExpressions: CandidateExpressions,
  slot: Slot,
): Snippet[] {
  const original = new SlotText(vocabulary, candidateExpressions, slot);
  const snippets = [
    operatorRewrites,
    numberRewrites,
    termRemovals,
    assignedValueRewrites,
    conditionRewrites,
  ].flatMap((rewrite) => [...rewrite(original)]);
  for (const operand of original.operands)
    for (const rewrite of [nameRewrites, operandRewrites, incrementRewrites])
      snippets.push(...rewrite(original, operand));
  const others = deduplicated(snippets).filter(({ text }) => text !== slot.text);
  const limit = isConstantCondition(slot)
    ? MAX_REWRITES_OF_CONSTANT_CONDITION
    : MAX_REWRITES_PER_SLOT;
  return vocabulary.familiarity.reweighted(
    topByWeight(vocabulary.unused.boostReaders(others, slot), limit),
    slot,
  );
}
