/**
 * Chooses where in a block a new statement is inserted. A gap is the position between two
 * statements. Of the gaps that would give the same behaviour, only one is tried.
 */
import { tokensOf } from "#umix";
import { Memo } from "../memo.ts";
import type { Block, Slot } from "../source/outline.ts";
import { variableOrFieldOf, isName, operandsIn } from "../source/operands.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The variables and fields that a statement reads and writes. */
interface Footprint {
  /** Every variable and field that the statement uses, including those that it only writes. */
  reads: Set<string>;
  writes: Set<string>;
  /** Whether the statement calls or jumps, so that nothing can safely be moved past it. */
  isBarrier: boolean;
  isPrintCall: boolean;
  /** Every identifier in the statement, for measuring its similarity to others. */
  identifiers: Set<string>;
}

const JUMP = /\b(?:break|continue|goto|return)\b/;

function intersectionSize(one: ReadonlySet<string>, other: ReadonlySet<string>): number {
  let count = 0;
  for (const name of one) if (other.has(name)) count++;
  return count;
}

export class Placer {
  readonly #vocabulary: Vocabulary;
  readonly #footprints = new Memo<string, Footprint>();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  /** Returns whether the two statements do the same in either order. */
  commute(oneText: string, otherText: string): boolean {
    const one = this.#footprintOf(oneText);
    const other = this.#footprintOf(otherText);
    if (one.isPrintCall || other.isPrintCall) return true;
    if (one.isBarrier || other.isBarrier) return false;
    return (
      intersectionSize(one.writes, other.reads) + intersectionSize(other.writes, one.reads) === 0
    );
  }

  /** Returns the names of the variables and fields that the statement writes. */
  writesOf(statement: string): string[] {
    return [...this.#footprintOf(statement).writes];
  }

  /**
   * Returns a number from 0 to 2, which is higher the more names the statement shares with the two
   * statements beside the gap.
   */
  affinityAt(block: Block, gap: Slot, statement: string): number {
    const { identifiers } = this.#footprintOf(statement);
    const index = block.gaps.indexOf(gap);
    const neighbours = [block.statements[index - 1], block.statements[index]];
    return neighbours.reduce((sum, neighbour) => {
      if (neighbour === undefined) return sum;
      const other = this.#footprintOf(neighbour.text).identifiers;
      const shared = intersectionSize(identifiers, other);
      return sum + shared / Math.max(1, identifiers.size + other.size - shared);
    }, 0);
  }

  /**
   * Groups consecutive gaps in which `statement` would have the same effect, and returns one gap
   * from each group: the one whose neighbours most resemble the statement.
   */
  gapsFor(block: Block, gaps: readonly Slot[], statement: string): Slot[] {
    const groups: Slot[][] = [];
    for (const gap of gaps) {
      const index = block.gaps.indexOf(gap);
      const previous = block.statements[index - 1];
      const group = groups.at(-1);
      const isAdjacent = previous !== undefined && group?.at(-1) === block.gaps[index - 1];
      if (isAdjacent && this.commute(previous.text, statement)) group?.push(gap);
      else groups.push([gap]);
    }
    return groups.map((group) => {
      if (group.length === 1) return group[0] as Slot;
      const offCentre = (index: number): number => Math.abs(index - (group.length - 1) / 2);
      const scores = group.map(
        (gap, index) => this.affinityAt(block, gap, statement) - offCentre(index) / 20,
      );
      return group[scores.indexOf(Math.max(...scores))] as Slot;
    });
  }

  #footprintOf(text: string): Footprint {
    return this.#footprints.get(text, () => this.#findFootprint(text));
  }

  #findFootprint(text: string): Footprint {
    const tokens = tokensOf(text);
    const operands = operandsIn(text, tokens);
    const variablesOf = (some: typeof operands): Set<string> =>
      new Set(some.map(({ shape }) => variableOrFieldOf(shape)));
    return {
      reads: variablesOf(operands),
      writes: variablesOf(operands.filter(({ isWritten }) => isWritten)),
      isBarrier: JUMP.test(text) || operands.some(({ isCall }) => isCall),
      isPrintCall: this.#vocabulary.isPrintCall(text),
      identifiers: new Set(tokens.map((token) => token.text).filter(isName)),
    };
  }
}
