/**
 * Estimates how likely it is that the student's bug is a missing assignment to a variable, or a
 * missing call of a function.
 */
import { groupBy } from "../grouping.ts";
import { variableOrFieldOf } from "../source/operands.ts";
import type { Outline } from "../source/outline.ts";
import type { Use, Vocabulary } from "./vocabulary.ts";

/** A variable that is passed to setjmp, or by its address, may be written by the callee. */
const mayBeWritten = ({ text, sourceSlot }: Use): boolean =>
  sourceSlot.text.includes(`&${text}`) || sourceSlot.text.includes("setjmp");

export class OmissionWeights {
  readonly #outline: Outline;
  /** For each variable, field or function, the places where the file writes or calls it. */
  readonly #writesAndCalls: Map<string, Use[]>;

  constructor({ outline, uses }: Vocabulary) {
    this.#outline = outline;
    const writesAndCalls = uses.filter((use) => use.isWritten || use.isCall || mayBeWritten(use));
    this.#writesAndCalls = groupBy(writesAndCalls, ({ shape }) => variableOrFieldOf(shape));
  }

  /**
   * Returns a weight for a new statement that writes or calls `shape`, which is an operand without
   * its indexes or arguments, such as `table[].next`. The weight is highest if the file never
   * writes or calls it, since that is then probably what is missing.
   */
  weightFor(shape: string): number {
    const { functions, slots } = this.#outline;
    const isParameter = functions.some(({ parameters }) => parameters.includes(shape));
    if (isParameter) return 0.3;
    const isInitialised = slots.some(
      ({ name, enclosingFunction }) => name === shape && enclosingFunction !== null,
    );
    if (isInitialised) return 0.7;
    const places = this.#writesAndCalls.get(variableOrFieldOf(shape));
    if (places === undefined) return 3;
    return places.length === 1 ? 1.3 : 1;
  }
}
