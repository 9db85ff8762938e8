/**
 * Infers which variables and fields hold the same sort of value, such as pids or ids of semaphores,
 * although all are integers. Two variables or fields are put in one group if the file assigns one
 * to the other, adds, subtracts or compares them, passes or returns one as the other, or indexes
 * the same array with both. O'Callahan and Jackson's Lackwit inferred such types for C.
 */
import { tokensOf } from "#umix";
import type { Outline } from "../source/outline.ts";
import { variableOrFieldOf, isConstantName, operandsIn, textAt } from "../source/operands.ts";

/** Matches the operators that put their two operands in one group. */
const LINKING_OPERATOR = /^(?:[-+]=?|=|[=!]==?|[<>]=?)$/;

/**
 * A candidate edit's weight (how likely it is to fix the student's file) is multiplied by this if
 * it uses a value of one group where another group is expected.
 */
const MISMATCH_FACTOR = 0.25;
/**
 * The factor if neither value is in a group. It is milder than MISMATCH_FACTOR, because the
 * assignment that would put them in one group may be just what the student left out.
 */
const UNGROUPED_FACTOR = 0.8;

export class ValueGroups {
  /** The groups, as a union-find forest. */
  readonly #parents = new Map<string, string>();
  /** Caches the first variable or field of each expression, or null if it has none. */
  readonly #variables = new Map<string, string | null>();
  /** The variables and fields that are in a group with another. */
  readonly #grouped = new Set<string>();
  /**
   * A key for the index of each array, such as `table[`. It is put in a group with the variables
   * that index that array.
   */
  readonly #indexes = new Set<string>();

  constructor({ slots, functions }: Outline) {
    for (const { text, name, enclosingFunction } of slots) {
      const tokens = tokensOf(text);
      const operands = operandsIn(text, tokens).filter((operand) => !isConstantName(operand.text));
      const variableAt = (index: number): string | undefined => {
        const start = /^[(&]$/.test(textAt(tokens, index)) ? index + 1 : index;
        const operand = operands.find(({ first }) => first === start);
        return operand && variableOrFieldOf(operand.shape);
      };
      this.#join(name, variableAt(0));
      if (textAt(tokens, 0) === "return") this.#join(`${enclosingFunction?.name}()`, variableAt(1));
      for (const { last, shape } of operands)
        if (LINKING_OPERATOR.test(textAt(tokens, last + 1)))
          this.#join(variableOrFieldOf(shape), variableAt(last + 2));
      for (const [index, token] of tokens.entries()) {
        const arrayOrCallee = textAt(tokens, index - 1);
        if (!/^[[(]$/.test(token.text) || !/^\w/.test(arrayOrCallee)) continue;
        if (token.text === "[") this.#indexes.add(`${arrayOrCallee}[`);
        const parameter = functions.find((one) => one.name === arrayOrCallee)?.parameters[0];
        this.#join(parameter ?? `${arrayOrCallee}${token.text}`, variableAt(index + 1));
      }
    }
  }

  /**
   * Returns 1 if the two expressions are in the same group or either is a constant, and a smaller
   * factor otherwise.
   */
  compatibility(one: string, other: string): number {
    const oneVariable = this.#variableOf(one);
    const otherVariable = this.#variableOf(other);
    if (oneVariable === null || otherVariable === null) return 1;
    if (this.#rootOf(oneVariable) === this.#rootOf(otherVariable)) return 1;
    return this.#grouped.has(oneVariable) || this.#grouped.has(otherVariable)
      ? MISMATCH_FACTOR
      : UNGROUPED_FACTOR;
  }

  /** Returns whether the expression is in a group with the index of some array. */
  isIndex(expression: string): boolean {
    const variable = this.#variableOf(expression);
    return (
      variable !== null &&
      [...this.#indexes].some((index) => this.#rootOf(index) === this.#rootOf(variable))
    );
  }

  #variableOf(expression: string): string | null {
    if (!this.#variables.has(expression)) {
      const operand = operandsIn(expression).find(({ text }) => !isConstantName(text));
      this.#variables.set(expression, operand ? variableOrFieldOf(operand.shape) : null);
    }
    return this.#variables.get(expression) ?? null;
  }

  #rootOf(variable: string): string {
    let root = variable;
    for (
      let parent = this.#parents.get(root);
      parent !== undefined;
      parent = this.#parents.get(root)
    )
      root = parent;
    return root;
  }

  #join(one: string | undefined, other: string | undefined): void {
    if (one === undefined || other === undefined) return;
    const oneRoot = this.#rootOf(one);
    const otherRoot = this.#rootOf(other);
    if (oneRoot === otherRoot) return;
    this.#parents.set(oneRoot, otherRoot);
    this.#grouped.add(one).add(other);
  }
}
