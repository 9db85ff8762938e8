/**
 * Lists replacements for the text of one slot, which is a part of the file that an edit can
 * replace. Each differs from that text in one operator, number, name or clause.
 */
import { tokensOf, type Token } from "#umix";
import type { Slot } from "../source/outline.ts";
import { clausesOf, closerOf, isField, isName, isStep, operandsIn } from "../source/operands.ts";
import { textAt, type Operand } from "../source/operands.ts";
import { deduplicated, likeliest, scaled, withWeight, type Phrase } from "./phrase.ts";
import type { Values } from "./values.ts";
import { tailOf, type Vocabulary } from "./vocabulary.ts";

/** Each group has tokens that students often write in place of one another. */
const CONFUSIONS = [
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

const MOST_REWRITES = 80;
/** A constant condition gives no hint of what it should be, so more replacements are kept for it. */
const MOST_CONDITIONS = 250;

const isConstantCondition = ({ role, text }: Slot): boolean =>
  role === "condition" && /^(?:[01]|true|false)$/.test(text.trim());

const ARITHMETIC = ["+", "-", "*", "/", "%"];

/** One slot's tokens and operands, with helpers that replace a part of its text. */
class Draft {
  readonly vocabulary: Vocabulary;
  readonly stock: Values;
  readonly slot: Slot;
  readonly tokens: Token[];
  readonly operands: Operand[];
  readonly values: Phrase[];

  constructor(vocabulary: Vocabulary, stock: Values, slot: Slot) {
    this.stock = stock;
    this.vocabulary = vocabulary;
    this.slot = slot;
    this.tokens = tokensOf(slot.text);
    this.operands = vocabulary.uses.filter(({ from }) => from === slot);
    this.values = slot.routine === null ? [] : stock.at(slot);
  }

  at(index: number): string {
    return textAt(this.tokens, index);
  }

  textOf(first: number, last: number): string {
    return this.slot.text.slice(this.tokens[first]?.from, this.tokens[last]?.to);
  }

  /**
   * Returns the slot's text with each phrase in turn in place of the tokens from `first` to `last`.
   */
  with(first: number, last: number, phrases: readonly Phrase[]): Phrase[] {
    const before = this.slot.text.slice(0, this.tokens[first]?.from);
    const after = this.slot.text.slice(this.tokens[last]?.to);
    return phrases.map(({ text, weight }) => ({ text: before + text + after, weight }));
  }

  /** Returns whether an operand ends just before `index`, so that a sign there is a binary operator. */
  followsOperand(index: number): boolean {
    const previous = this.at(index - 1);
    return isName(previous) || /^[\d)\]]/.test(previous);
  }

  /**
   * Returns the sum `text` in brackets, unless it would be a whole index, argument or assigned
   * value, which needs none.
   */
  sum(first: number, last: number, text: string): string {
    const isWhole =
      /^(?:[[(,=]|return|)$/.test(this.at(first - 1)) && /^[\]),;]?$/.test(this.at(last + 1));
    return isWhole ? text : `(${text})`;
  }
}

function* operators(draft: Draft): Generator<Phrase> {
  const { tokens, slot, vocabulary } = draft;
  const foreign = vocabulary.outline.language === "c" ? /^[=!]==$/ : /^[=!]=$/;
  for (const [index, { text }] of tokens.entries()) {
    if (/^[*+-]$/.test(text) && !draft.followsOperand(index)) continue;
    const group = CONFUSIONS.filter((one) => one.includes(text)).flat();
    const others = group.filter((other) => !foreign.test(other) || foreign.test(text));
    yield* draft.with(index, index, withWeight(others, text === "=" ? 0.5 : 4));
    if (text === "!") yield* draft.with(index, index, withWeight([""], 5));
    if (text === "=" && slot.role === "condition")
      yield* draft.with(index, index, withWeight(["=="], 10));
    if (/^===?$/.test(text) && slot.role === "statement")
      yield* draft.with(index, index, withWeight(["="], 10));
  }
}

function* numbers(draft: Draft): Generator<Phrase> {
  for (const [last, { text }] of draft.tokens.entries()) {
    if (!/^\d+$/.test(text)) continue;
    const isNegative = draft.at(last - 1) === "-" && !draft.followsOperand(last - 1);
    const first = isNegative ? last - 1 : last;
    const value = Number(draft.textOf(first, last));
    const written = (numbers: number[]): string[] =>
      numbers.map((number) =>
        number < 0 ? draft.sum(first, last, String(number)) : String(number),
      );
    yield* draft.with(first, last, [
      ...withWeight(written([value - 1, value + 1]), 4),
      ...withWeight(written([0, 1, -1]), 1.5),
      ...withWeight(written([value * 2, value * 10, value * 1000]), draft.slot.routine ? 0.2 : 1.5),
      ...(draft.slot.routine ? withWeight(draft.vocabulary.constants, 0.5) : []),
      ...scaled(draft.values, 0.5),
    ]);
  }
}

/** Drops an operator together with the number or the operand after it, as in `+ 1`. */
function* fewerTerms(draft: Draft): Generator<Phrase> {
  for (const [index, { text }] of draft.tokens.entries()) {
    if (!ARITHMETIC.includes(text) || !draft.followsOperand(index)) continue;
    const operand = draft.operands.find(({ first }) => first === index + 1);
    const end = draft.at(index + 1) === "(" ? closerOf(draft.tokens, index + 1) : index + 1;
    const weight = draft.at(index + 1) === "1" ? 4.5 : 1;
    yield* draft.with(index - 1, operand?.last ?? end, [{ text: draft.at(index - 1), weight }]);
  }
}

function* names(draft: Draft, operand: Operand): Generator<Phrase> {
  const { vocabulary, slot } = draft;
  const { first, last, shape } = operand;
  const name = draft.at(first);
  if (tailOf(shape) === "()") {
    const arity = vocabulary.arities.get(name);
    const callees = [...vocabulary.arities].flatMap(([other, own]) => (own === arity ? other : []));
    yield* draft.with(first, first, withWeight(callees, 1));
  } else if (vocabulary.constants.includes(name)) {
    yield* draft.with(first, first, withWeight(vocabulary.constants, 1.5));
  } else if (slot.routine !== null) {
    // A wrong name hides the evidence that the right one fits here, so a misfit is not ruled out.
    const others = vocabulary
      .variablesLike(name, slot)
      .map((text) => ({ text, weight: 0.6 + 1.8 * vocabulary.kinship.fit(name, text) }));
    yield* draft.with(first, first, others);
  }
  for (let index = first + 1; index <= last; index++) {
    if (draft.at(index) === "[" || draft.at(index) === "(") index = closerOf(draft.tokens, index);
    else if (isField(draft.tokens, index) && draft.at(index + 1) !== "(") {
      const [prefix] = operandsIn(draft.textOf(first, index - 2));
      const fields = vocabulary.fieldsAfter(prefix?.shape ?? name);
      const isUsedAlike = (field: string): boolean =>
        vocabulary.uses.some((use) => use.shape.includes(`.${field}[`)) ===
        (draft.at(index + 1) === "[");
      yield* draft.with(index, index, withWeight(fields.filter(isUsedAlike), 2));
    }
  }
}

function* readOperands(draft: Draft, operand: Operand): Generator<Phrase> {
  const { first, last, text, shape, isWritten } = operand;
  const isStatement = first === 0 && draft.slot.role === "statement";
  if (isWritten || isStatement || (shape === text && !draft.vocabulary.isScalar(text))) return;
  if (draft.at(first - 1) === "&" && !draft.followsOperand(first - 1)) return;
  const sums = [`${text} + 1`, `${text} - 1`].map((sum) => draft.sum(first, last, sum));
  yield* draft.with(first, last, [
    ...withWeight(sums, 0.8),
    ...scaled(draft.vocabulary.fitting(text, draft.values), 0.5),
  ]);
}

function* steps(draft: Draft, { first, last, text }: Operand): Generator<Phrase> {
  const isPostfix = isStep(draft.at(last + 1));
  if (!isPostfix && !isStep(draft.at(first - 1))) return;
  const from = isPostfix ? first : first - 1;
  const to = isPostfix ? last + 1 : last;
  const step = draft.at(isPostfix ? to : from);
  if (from > 0 || !/^;?$/.test(draft.at(to + 1))) {
    yield* draft.with(from, to, withWeight([isPostfix ? step + text : text + step, text], 2));
  } else if (step === "++") {
    const wrapped = draft.vocabulary.sizes.map((size) => `${text} = (${text} + 1) % ${size}`);
    yield* draft.with(from, to, withWeight(wrapped, 1.5));
  }
}

/** Yields replacements for the whole of the value that is assigned or returned. */
function* results(draft: Draft): Generator<Phrase> {
  const { vocabulary, slot, tokens, operands } = draft;
  const [target] = operands;
  const isAssignment = target?.first === 0 && draft.at(target.last + 1) === "=";
  if (!isAssignment && draft.at(0) !== "return" && slot.role !== "value") return;
  const first = isAssignment ? target.last + 2 : Number(draft.at(0) === "return");
  const last = tokens.length - (draft.at(tokens.length - 1) === ";" ? 2 : 1);
  if (last < first) {
    yield* draft.with(
      0,
      0,
      draft.values.map(({ text, weight }) => ({ text: `return ${text}`, weight })),
    );
    return;
  }
  const old = draft.textOf(first, last);
  const elsewhere = draft.stock.assignedTo(isAssignment ? target.shape : (slot.name ?? ""), slot);
  const advanced = isAssignment ? [old, `${target.text} + 1`] : [old];
  const wrapped = vocabulary.sizes.flatMap((size) => advanced.map((sum) => `(${sum}) % ${size}`));
  yield* draft.with(first, last, [
    ...scaled(vocabulary.fitting(isAssignment ? target.text : old, draft.values), 0.8),
    ...elsewhere,
    ...withWeight(wrapped, isAssignment ? 0.7 : 0.2),
    ...withWeight([`${old} + 1`, `${old} - 1`], 0.8),
  ]);
}

function* conditions({ stock, slot, values }: Draft): Generator<Phrase> {
  if (slot.role !== "condition") return;
  const { text } = slot;
  const clauses = clausesOf(text);
  const quoted = stock.conditionsAt(slot);
  const isConstant = isConstantCondition(slot);
  yield { text: `!(${text})`, weight: 2.5 };
  for (const clause of clauses.length > 1 ? clauses : []) {
    const joiner = text.includes("&&") ? " && " : " || ";
    yield { text: clauses.filter((other) => other !== clause).join(joiner), weight: 1 };
    yield { text: text.replace(clause, () => `!(${clause})`), weight: 1.5 };
  }
  yield* withWeight(["0", "1"], 0.3);
  yield* scaled(quoted, isConstant ? 4 : 0.2);
  if (isConstant) {
    const negated = values.map(({ text: value, weight }) => ({ text: `!${value}`, weight }));
    yield* scaled([...values, ...negated], 4);
    yield* scaled(stock.comparisonsAt(slot), 8);
  }
  for (const { text: clause, weight } of isConstant ? [] : quoted)
    yield* withWeight([`(${text}) && ${clause}`, `${text} || ${clause}`], weight * 0.3);
}

export function rewritesOf(vocabulary: Vocabulary, stock: Values, slot: Slot): Phrase[] {
  const draft = new Draft(vocabulary, stock, slot);
  const phrases = [operators, numbers, fewerTerms, results, conditions].flatMap((rewrite) => [
    ...rewrite(draft),
  ]);
  for (const operand of draft.operands)
    for (const rewrite of [names, readOperands, steps]) phrases.push(...rewrite(draft, operand));
  const others = deduplicated(phrases).filter(({ text }) => text !== slot.text);
  const most = isConstantCondition(slot) ? MOST_CONDITIONS : MOST_REWRITES;
  return vocabulary.familiarity.weighed(
    likeliest(vocabulary.unused.favoured(others, slot), most),
    slot,
  );
}
