/**
 * Finds the variables and fields that a student's file never reads. A missing statement or a wrong
 * name often leaves a variable unread. So, of the edits that are tried to fix the student's bug,
 * one that reads such a variable is more likely to be right.
 */
import { variableOrFieldOf, operandsIn } from "../source/operands.ts";
import type { Outline, Slot } from "../source/outline.ts";
import type { Snippet } from "./snippet.ts";
import type { Use } from "./vocabulary.ts";

/**
 * An edit's weight estimates how likely it is to fix the bug. It is multiplied by this if the edit
 * reads an unused value.
 */
const BOOST = 3;

/**
 * Returns the key of the variable or field in `shape`, which is an operand with its indexes left
 * out, such as `table[].next`. Two functions may have locals of the same name, so a local's key
 * includes its function.
 */
function keyOf(shape: string, { locals, enclosingFunction }: Slot): string {
  const name = variableOrFieldOf(shape);
  return locals.includes(name) && !shape.includes(".")
    ? `${enclosingFunction?.bodyStart} ${name}`
    : name;
}

export class UnusedValues {
  /** The names of the unused values, by their keys. */
  readonly #names = new Map<string, string>();

  constructor(uses: readonly Use[], { slots }: Outline) {
    for (const { shape, sourceSlot, isWritten } of uses)
      if (isWritten) this.#names.set(keyOf(shape, sourceSlot), variableOrFieldOf(shape));
    for (const slot of slots)
      for (const name of slot.locals) this.#names.set(keyOf(name, slot), name);
    for (const { shape, sourceSlot, isWritten, isCall } of uses) {
      // An assignment to `record.field` still reads `record`, and a call through a pointer reads
      // the pointer.
      const [head = shape] = shape.split(".");
      if (head !== shape) this.#names.delete(keyOf(head, sourceSlot));
      if (!isWritten)
        this.#names.delete(keyOf(isCall ? shape.replace("()", "") : shape, sourceSlot));
    }
  }

  /**
   * Raises the weights of the candidate snippets that would read an unused value. `slot` is the
   * part of the file where they would go.
   */
  boostReaders(snippets: readonly Snippet[], slot: Slot): Snippet[] {
    const names = [...this.#names].flatMap(([key, name]) =>
      key === keyOf(name, slot) ? name : [],
    );
    // The search for the name comes first, because it is much quicker than finding the operands.
    const readsUnusedValue = (text: string): boolean =>
      names.some((name) => text.includes(name)) &&
      operandsIn(text).some(
        ({ shape, isWritten }) => !isWritten && this.#names.has(keyOf(shape, slot)),
      );
    return snippets.map(({ text, weight }) => ({
      text,
      weight: readsUnusedValue(text) ? weight * BOOST : weight,
    }));
  }
}
