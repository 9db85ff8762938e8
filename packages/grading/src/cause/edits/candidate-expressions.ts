/**
 * Lists the values and the conditions that an edit of a student's file may use at one slot, which
 * is a part of the file that an edit can replace. Each has a weight, which is how likely it is to
 * be right. A shape is an operand without its indexes, such as `table[].next`.
 */
import { tokensOf } from "#umix";
import { Memo } from "../memo.ts";
import type { Slot } from "../source/outline.ts";
import { variableOrFieldOf, isConstantName, textAt } from "../source/operands.ts";
import { deduplicated, topByWeight, scaled, withWeight, type Snippet } from "./snippet.ts";
import { isGetter, scopeKeyOf, type Excerpt, type Vocabulary } from "./vocabulary.ts";

const MAX_CANDIDATES = 40;
const MAX_COMPARISONS = 300;

export class CandidateExpressions {
  readonly #vocabulary: Vocabulary;
  readonly #byScope = new Memo<string, Snippet[]>();
  readonly #assigned = new Memo<string, Excerpt[]>();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  /**
   * Returns the variables, constants and simple expressions that could be used at `slot`. Those
   * that the slot's function already uses weigh the most.
   */
  at(slot: Slot): Snippet[] {
    return this.#byScope.get(`values ${scopeKeyOf(slot)}`, () =>
      topByWeight(this.#allAt(slot), MAX_CANDIDATES),
    );
  }

  /**
   * Returns the values that the file assigns anywhere to the variable or field that `shape` ends
   * in, and the named constants that this variable or field is compared with. The variables in
   * those values are replaced with variables that are in scope at `slot`.
   */
  assignedTo(shape: string, slot: Slot): Snippet[] {
    const name = variableOrFieldOf(shape);
    const excerpts = this.#assigned.get(name, () => this.#findAssigned(name));
    return this.#byScope.get(`assigned ${name} ${scopeKeyOf(slot)}`, () =>
      deduplicated(excerpts.flatMap((excerpt) => this.#vocabulary.adapt(excerpt, slot))),
    );
  }

  /**
   * Returns the operands that the file adds to, or subtracts from, the variable or field that
   * `shape` ends in.
   */
  operandsAddedTo(shape: string, slot: Slot): Snippet[] {
    const { uses } = this.#vocabulary;
    const name = variableOrFieldOf(shape);
    const terms = this.#assigned.get(`terms ${name}`, () => {
      const sums = uses.filter(
        (use) =>
          use.isWritten &&
          variableOrFieldOf(use.shape) === name &&
          /[-+]/.test(use.sourceSlot.text),
      );
      return sums.flatMap((sum) =>
        uses.filter(({ sourceSlot, first }) => sourceSlot === sum.sourceSlot && first > sum.last),
      );
    });
    return terms.flatMap((term) => this.#vocabulary.adapt(term, slot));
  }

  /**
   * Returns the clauses of the file's conditions, and their negations, rewritten to use the
   * variables that are in scope at `slot`.
   */
  conditionsAt(slot: Slot): Snippet[] {
    const vocabulary = this.#vocabulary;
    return this.#byScope.get(`conditions ${scopeKeyOf(slot)}`, () => {
      const adapted = vocabulary.clauses.flatMap((clause) =>
        scaled(
          vocabulary.adapt(clause, slot),
          clause.sourceSlot.enclosingFunction === slot.enclosingFunction ? 1 : 0.6,
        ),
      );
      const both = adapted.flatMap(({ text, weight }) => withWeight([text, `!(${text})`], weight));
      return topByWeight(deduplicated(both), MAX_CANDIDATES);
    });
  }

  /**
   * Returns new comparisons between the values at `slot`, for when the right condition appears
   * nowhere in the file.
   */
  comparisonsAt(slot: Slot): Snippet[] {
    const { valueGroups } = this.#vocabulary;
    return this.#byScope.get(`comparisons ${scopeKeyOf(slot)}`, () => {
      const values = this.at(slot);
      const variables = values.filter(({ text }) => !/^-?\d/.test(text) && !isConstantName(text));
      const pairs = variables.flatMap((left, index) =>
        values
          .filter((right) => !variables.slice(0, index + 1).includes(right))
          .map((right) => ({ left, right })),
      );
      const comparisons = pairs.flatMap(({ left, right }) => {
        const weight =
          left.weight * right.weight * valueGroups.compatibility(left.text, right.text);
        const otherComparisons = ["!=", "<", ">=", ">", "<="].map(
          (operator) => `${left.text} ${operator} ${right.text}`,
        );
        return [
          { text: `${left.text} == ${right.text}`, weight },
          ...withWeight(otherComparisons, weight / 2),
        ];
      });
      return topByWeight(comparisons, MAX_COMPARISONS);
    });
  }

  #allAt(slot: Slot): Snippet[] {
    const vocabulary = this.#vocabulary;
    const operands = vocabulary.distinctUses.flatMap((use): Snippet[] => {
      const { text, shape, sourceSlot, isCall } = use;
      if (shape === text) return isConstantName(text) ? [{ text, weight: 0.35 }] : [];
      if (isCall && (shape.includes(".") || sourceSlot.text.startsWith(text))) return [];
      return scaled(
        vocabulary.adapt(use, slot),
        (sourceSlot.enclosingFunction === slot.enclosingFunction ? 0.7 : 0.4) * (isCall ? 0.6 : 1),
      );
    });
    const getters = [...vocabulary.arities].flatMap(([name, arity]) =>
      arity === 0 && isGetter(name) ? `${name}()` : [],
    );
    const isScalar = (name: string): boolean => {
      const suffixes = vocabulary.accessSuffixesOf(name);
      return (
        suffixes.length === 0 ||
        (suffixes.includes("") && !suffixes.some((suffix) => suffix.startsWith("[")))
      );
    };
    const variables = vocabulary
      .variablesAt(slot)
      .filter(isScalar)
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

  #findAssigned(name: string): Excerpt[] {
    const { uses, outline } = this.#vocabulary;
    const assigned = uses.flatMap(({ text, shape, sourceSlot, isWritten, first }) => {
      if (!isWritten || first !== 0 || variableOrFieldOf(shape) !== name) return [];
      const rest = sourceSlot.text.slice(text.length).trim();
      return /^=[^=]/.test(rest)
        ? { text: rest.slice(1).replace(/;$/, "").trim(), sourceSlot }
        : [];
    });
    const compared = uses.flatMap(({ shape, sourceSlot, last }) => {
      if (variableOrFieldOf(shape) !== name || sourceSlot.role !== "condition") return [];
      const tokens = tokensOf(sourceSlot.text);
      const other = textAt(tokens, last + 2);
      return /^[=!]==?$/.test(textAt(tokens, last + 1)) && isConstantName(other)
        ? { text: other, sourceSlot }
        : [];
    });
    const initial = outline.slots.filter((slot) => slot.name === name && slot.role !== "constant");
    return [
      ...assigned,
      ...compared,
      ...initial.map((sourceSlot) => ({ text: sourceSlot.text, sourceSlot })),
    ];
  }
}
