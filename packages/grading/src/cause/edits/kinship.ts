/**
 * Infers which variables and fields hold the same sort of value, such as pids or ids of semaphores,
 * although all are integers. Two are put in one group if the file assigns one to the other,
 * compares them, or uses both as indexes of one table. O'Callahan and Jackson's Lackwit inferred
 * such types for C.
 */
import { tokensOf } from "#umix";
import type { Outline } from "../source/outline.ts";
import { cellNameOf, isConstantName, operandsIn, textAt } from "../source/operands.ts";

const LINK = /^(?:[-+]=?|=|[=!]==?|[<>]=?)$/;

/**
 * An edit's weight is multiplied by this if it uses a value of one group where another group is
 * expected.
 */
const MISMATCH = 0.25;
/** The factor for two values that are in no group. A missing assignment may be what would join them. */
const BOTH_UNKNOWN = 0.8;

export class Kinship {
  readonly #parents = new Map<string, string>();
  readonly #cells = new Map<string, string | null>();
  /** The variables and fields that are in a group with another. */
  readonly #joined = new Set<string>();
  /** One member of the group of each table's indexes. */
  readonly #indexes = new Set<string>();

  constructor({ slots, routines }: Outline) {
    for (const { text, name, routine } of slots) {
      const tokens = tokensOf(text);
      const operands = operandsIn(text, tokens).filter((operand) => !isConstantName(operand.text));
      const cellAt = (index: number): string | undefined => {
        const start = /^[(&]$/.test(textAt(tokens, index)) ? index + 1 : index;
        const operand = operands.find(({ first }) => first === start);
        return operand && cellNameOf(operand.shape);
      };
      this.#join(name, cellAt(0));
      if (textAt(tokens, 0) === "return") this.#join(`${routine?.name}()`, cellAt(1));
      for (const { last, shape } of operands)
        if (LINK.test(textAt(tokens, last + 1))) this.#join(cellNameOf(shape), cellAt(last + 2));
      for (const [index, token] of tokens.entries()) {
        const owner = textAt(tokens, index - 1);
        if (!/^[[(]$/.test(token.text) || !/^\w/.test(owner)) continue;
        if (token.text === "[") this.#indexes.add(`${owner}[`);
        const parameter = routines.find((one) => one.name === owner)?.parameters[0];
        this.#join(parameter ?? `${owner}${token.text}`, cellAt(index + 1));
      }
    }
  }

  /**
   * Returns 1 if the two expressions are in the same group or one is a constant, and a smaller
   * factor otherwise.
   */
  fit(one: string, other: string): number {
    const oneCell = this.#cellOf(one);
    const otherCell = this.#cellOf(other);
    if (oneCell === null || otherCell === null) return 1;
    if (this.#rootOf(oneCell) === this.#rootOf(otherCell)) return 1;
    return this.#joined.has(oneCell) || this.#joined.has(otherCell) ? MISMATCH : BOTH_UNKNOWN;
  }

  /** Returns whether the expression is in a group with the index of some table. */
  isIndex(expression: string): boolean {
    const cell = this.#cellOf(expression);
    return (
      cell !== null &&
      [...this.#indexes].some((index) => this.#rootOf(index) === this.#rootOf(cell))
    );
  }

  #cellOf(expression: string): string | null {
    if (!this.#cells.has(expression)) {
      const operand = operandsIn(expression).find(({ text }) => !isConstantName(text));
      this.#cells.set(expression, operand ? cellNameOf(operand.shape) : null);
    }
    return this.#cells.get(expression) ?? null;
  }

  #rootOf(cell: string): string {
    let root = cell;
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
    this.#joined.add(one).add(other);
  }
}
