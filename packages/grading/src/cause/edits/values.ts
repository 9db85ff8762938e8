/**
 * The values and the conditions that an edit may use at one place. That place is a slot (see
 * ../source/outline.ts). A shape is an operand without its indexes, such as `table[].next`.
 */
import { tokensOf } from "#umix";
import { Memo } from "../memo.ts";
import type { Slot } from "../source/outline.ts";
import { cellNameOf, isConstantName, textAt } from "../source/operands.ts";
import { deduplicated, likeliest, scaled, withWeight, type Phrase } from "./phrase.ts";
import { isGetter, scopeOf, type Quotation, type Vocabulary } from "./vocabulary.ts";

const MOST_VALUES = 40;
const MOST_COMPARISONS = 300;

export class Values {
  readonly #vocabulary: Vocabulary;
  readonly #byScope = new Memo<string, Phrase[]>();
  readonly #assigned = new Memo<string, Quotation[]>();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  /**
   * Returns the variables, constants and simple expressions that could be used at `slot`. Those
   * that the slot's function already uses weigh the most.
   */
  at(slot: Slot): Phrase[] {
    return this.#byScope.get(`values ${scopeOf(slot)}`, () =>
      likeliest(this.#allAt(slot), MOST_VALUES),
    );
  }

  /**
   * Returns the values that the file assigns anywhere to the variable or field that `shape` ends
   * in, and the named constants that it is compared with. They are adapted to the variables at `slot`.
   */
  assignedTo(shape: string, slot: Slot): Phrase[] {
    const name = cellNameOf(shape);
    const quotations = this.#assigned.get(name, () => this.#findAssigned(name));
    return this.#byScope.get(`assigned ${name} ${scopeOf(slot)}`, () =>
      deduplicated(quotations.flatMap((quotation) => this.#vocabulary.adapt(quotation, slot))),
    );
  }

  /** Returns the operands that the file adds to, or subtracts from, the variable or field that `shape` ends in. */
  termsAssignedTo(shape: string, slot: Slot): Phrase[] {
    const { uses } = this.#vocabulary;
    const name = cellNameOf(shape);
    const terms = this.#assigned.get(`terms ${name}`, () => {
      const sums = uses.filter(
        (use) => use.isWritten && cellNameOf(use.shape) === name && /[-+]/.test(use.from.text),
      );
      return sums.flatMap((sum) =>
        uses.filter(({ from, first }) => from === sum.from && first > sum.last),
      );
    });
    return terms.flatMap((term) => this.#vocabulary.adapt(term, slot));
  }

  /**
   * Returns the clauses of the file's conditions, and their negations, adapted to the variables at
   * `slot`.
   */
  conditionsAt(slot: Slot): Phrase[] {
    const vocabulary = this.#vocabulary;
    return this.#byScope.get(`conditions ${scopeOf(slot)}`, () => {
      const quoted = vocabulary.clauses.flatMap((clause) =>
        scaled(vocabulary.adapt(clause, slot), clause.from.routine === slot.routine ? 1 : 0.6),
      );
      const both = quoted.flatMap(({ text, weight }) => withWeight([text, `!(${text})`], weight));
      return likeliest(deduplicated(both), MOST_VALUES);
    });
  }

  /**
   * Returns new comparisons between the values at `slot`, for when the right condition appears
   * nowhere in the file.
   */
  comparisonsAt(slot: Slot): Phrase[] {
    const { kinship } = this.#vocabulary;
    return this.#byScope.get(`comparisons ${scopeOf(slot)}`, () => {
      const values = this.at(slot);
      const variables = values.filter(({ text }) => !/^-?\d/.test(text) && !isConstantName(text));
      const pairs = variables.flatMap((left, index) =>
        values
          .filter((right) => !variables.slice(0, index + 1).includes(right))
          .map((right) => ({ left, right })),
      );
      const comparisons = pairs.flatMap(({ left, right }) => {
        const weight = left.weight * right.weight * kinship.fit(left.text, right.text);
        const unequal = ["!=", "<", ">=", ">", "<="].map(
          (sign) => `${left.text} ${sign} ${right.text}`,
        );
        return [
          { text: `${left.text} == ${right.text}`, weight },
          ...withWeight(unequal, weight / 2),
        ];
      });
      return likeliest(comparisons, MOST_COMPARISONS);
    });
  }

  #allAt(slot: Slot): Phrase[] {
    const vocabulary = this.#vocabulary;
    const operands = vocabulary.distinctUses.flatMap((use): Phrase[] => {
      const { text, shape, from, isCall } = use;
      if (shape === text) return isConstantName(text) ? [{ text, weight: 0.35 }] : [];
      if (isCall && (shape.includes(".") || from.text.startsWith(text))) return [];
      return scaled(
        vocabulary.adapt(use, slot),
        (from.routine === slot.routine ? 0.7 : 0.4) * (isCall ? 0.6 : 1),
      );
    });
    const getters = [...vocabulary.arities].flatMap(([name, arity]) =>
      arity === 0 && isGetter(name) ? `${name}()` : [],
    );
    const isValue = (name: string): boolean => {
      const tails = vocabulary.tailsOf(name);
      return (
        tails.length === 0 || (tails.includes("") && !tails.some((tail) => tail.startsWith("[")))
      );
    };
    const variables = vocabulary
      .variablesAt(slot)
      .filter(isValue)
      .map((text) => ({ text, weight: slot.locals.includes(text) ? 0.9 : 0.5 }));
    const hasPointers = vocabulary.outline.text.includes("->");
    const records = hasPointers ? vocabulary.recordsAt(slot) : [];
    const addresses = records.map(({ text, selector }) => (selector === "." ? `&${text}` : text));
    return deduplicated([
      ...withWeight(addresses, 0.8),
      ...withWeight(["0", "1", "-1"], 0.8),
      ...variables,
      ...operands,
      ...withWeight(getters, 0.4),
    ]);
  }

  #findAssigned(name: string): Quotation[] {
    const { uses, outline } = this.#vocabulary;
    const assigned = uses.flatMap(({ text, shape, from, isWritten, first }) => {
      if (!isWritten || first !== 0 || cellNameOf(shape) !== name) return [];
      const rest = from.text.slice(text.length).trim();
      return /^=[^=]/.test(rest) ? { text: rest.slice(1).replace(/;$/, "").trim(), from } : [];
    });
    const compared = uses.flatMap(({ shape, from, last }) => {
      if (cellNameOf(shape) !== name || from.role !== "condition") return [];
      const tokens = tokensOf(from.text);
      const other = textAt(tokens, last + 2);
      return /^[=!]==?$/.test(textAt(tokens, last + 1)) && isConstantName(other)
        ? { text: other, from }
        : [];
    });
    const initial = outline.slots.filter((slot) => slot.name === name && slot.role !== "constant");
    return [...assigned, ...compared, ...initial.map((from) => ({ text: from.text, from }))];
  }
}
