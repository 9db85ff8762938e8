/**
 * Groups the cells that hold the same sort of thing, such as pids or ids of semaphores, although all
 * are integers. Two are kin if the file assigns one to the other, compares them, or uses them as
 * indexes of one table. O'Callahan and Jackson's Lackwit inferred such types for C.
 */
import type { Outline } from "../source/outline.ts";
import { cellNameOf, isConstantName, operandsIn, textAt, wordsOf } from "../source/words.ts";

const LINK = /^(?:[-+]=?|=|[=!]==?|[<>]=?)$/;

/** How much less likely a cell is where one of another sort is wanted. */
const STRANGER = 0.25;

export class Kinship {
  readonly #parents = new Map<string, string>();
  readonly #cells = new Map<string, string | null>();

  constructor({ slots, routines }: Outline) {
    for (const { text, name, routine } of slots) {
      const words = wordsOf(text);
      const operands = operandsIn(text, words).filter((operand) => !isConstantName(operand.text));
      const cellAt = (index: number): string | undefined => {
        const start = textAt(words, index) === "(" ? index + 1 : index;
        const operand = operands.find(({ first }) => first === start);
        return operand && cellNameOf(operand.shape);
      };
      this.#join(name, cellAt(0));
      if (textAt(words, 0) === "return") this.#join(`${routine?.name}()`, cellAt(1));
      for (const { last, shape } of operands)
        if (LINK.test(textAt(words, last + 1))) this.#join(cellNameOf(shape), cellAt(last + 2));
      for (const [index, word] of words.entries()) {
        const owner = textAt(words, index - 1);
        if (!/^[[(]$/.test(word.text) || !/^\w/.test(owner)) continue;
        const parameter = routines.find((one) => one.name === owner)?.parameters[0];
        this.#join(parameter ?? `${owner}${word.text}`, cellAt(index + 1));
      }
    }
  }

  /** Returns 1 if the two expressions may be of one sort, and less otherwise. A literal fits anywhere. */
  fit(one: string, other: string): number {
    const oneCell = this.#cellOf(one);
    const otherCell = this.#cellOf(other);
    if (oneCell === null || otherCell === null) return 1;
    return this.#rootOf(oneCell) === this.#rootOf(otherCell) ? 1 : STRANGER;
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
    if (oneRoot !== otherRoot) this.#parents.set(oneRoot, otherRoot);
  }
}
