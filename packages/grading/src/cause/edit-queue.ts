/**
 * The search for a failure's cause tries small edits of the student's file. This queue decides
 * which edits are tried next. A file has tens of thousands of possible edits, and the budget allows
 * a few thousand. So the queue learns from each batch: it favours edits like those that helped, and
 * puts off edits like those that had no effect. An edit's weight is its relative likelihood of
 * being the fix. A slot is the expression, statement or gap between statements that an edit
 * replaces.
 */
import type { Language } from "#umix";
import { isSlot, type Edit } from "./edits/edit.ts";
import { UsageFilter } from "./edits/usage-filter.ts";
import type { Outline } from "./source/outline.ts";

/**
 * What an edit did to the shrunk failing test: made it pass, made it fail differently, or nothing.
 */
export type Effect = "fixed" | "changed" | "none";

/**
 * All the edits of a batch are written into one copy of the file, which selects one of them at run
 * time (see schema.ts). These are the maximum numbers of characters that the edits may add to the
 * file, and to one function (`routine`). The C compiler limits the size of both.
 */
const MAX_ADDED_CHARACTERS: Record<Language, { file: number; routine: number }> = {
  c: { file: 20_000, routine: 9000 },
  typescript: { file: 20_000, routine: 10_000 },
};
/**
 * The maximum number of edits of one expression in a batch. They become nested `?:` operators, and
 * the compilers limit nesting.
 */
const MAX_EDITS_PER_EXPRESSION = 80;
/** The code that selects one edit at run time has about this many characters. */
const SIZE_OF_A_SELECTOR = 12;
/** A batch is full when it has room for fewer characters than this. */
const SIZE_OF_A_SHORT_EDIT = 40;
/**
 * A family is the edits that change the same part of the file. An edit's priority falls with its
 * rank in its family, and has halved at this rank. This makes a batch cover many families.
 */
const HALVING_RANK_IN_A_FAMILY = 6;
/**
 * Inserted statements that assign to the same variable, or call the same function, have the same
 * target. An insertion's priority falls with its rank among them, and has halved at this rank.
 * Otherwise, calls of a function that the file never uses would fill a batch, because such a call
 * has a high weight wherever it is inserted.
 */
const HALVING_RANK_FOR_A_TARGET = 25;

type Tally = Record<Effect, number>;

const UNTRIED: Readonly<Tally> = { fixed: 0, changed: 0, none: 0 };

/** Returns the factor for a family's priority, given the effects of its edits so far. */
function priorityFactorFor({ fixed, changed, none }: Tally): number {
  if (fixed > 0) return 6;
  return changed > 0 ? 1 : 1 / (1 + none);
}

export class EditQueue {
  #waiting: Edit[];
  readonly #language: Language;
  readonly #usageFilter: UsageFilter;
  readonly #tallies = new Map<string, Tally>();

  /** The edits must be in descending order of weight. */
  constructor(edits: readonly Edit[], outline: Outline) {
    this.#waiting = [...edits];
    this.#language = outline.language;
    this.#usageFilter = new UsageFilter(outline);
  }

  /** The weight of the likeliest edit that has not been taken, or 0 if none is left. */
  get greatestWeight(): number {
    return this.#waiting[0]?.weight ?? 0;
  }

  recordEffect({ family }: Edit, effect: Effect): void {
    const tally = this.#tallies.get(family) ?? { ...UNTRIED };
    tally[effect]++;
    this.#tallies.set(family, tally);
  }

  /**
   * Removes and returns at most `maxEdits` edits, which can be compiled together. The list is empty
   * if no edit is left.
   */
  takeBatch(maxEdits: number): Edit[] {
    const batch = this.#take(this.#byPriority(), maxEdits);
    // If no edit fitted into an empty batch, the remaining edits are all too large, and are
    // dropped.
    if (batch.length === 0) this.#waiting = [];
    return batch;
  }

  /**
   * Removes and returns a batch of the edits that satisfy `isWanted`, in descending order of
   * weight.
   */
  takeWhere(isWanted: (edit: Edit) => boolean, maxEdits: number): Edit[] {
    return this.#take(this.#waiting.filter(isWanted), maxEdits);
  }

  #take(edits: readonly Edit[], maxEdits: number): Edit[] {
    const limits = MAX_ADDED_CHARACTERS[this.#language];
    const used = new Map<unknown, number>();
    const taken = new Set<Edit>();
    const refused = new Set<Edit>();
    for (const edit of edits) {
      if ((used.get("file") ?? 0) > limits.file - SIZE_OF_A_SHORT_EDIT) break;
      const size = edit.replacements.reduce(
        (sum, { text }) => sum + text.length + SIZE_OF_A_SELECTOR,
        0,
      );
      const slot = edit.replacements.map(({ at }) => at).find(isSlot);
      const isExpression = slot?.role !== "statement" && slot?.role !== "gap";
      const quotas: [key: unknown, amount: number, limit: number][] = [
        ["file", size, limits.file],
        [slot?.enclosingFunction, size, limits.routine],
        [slot, Number(isExpression), MAX_EDITS_PER_EXPRESSION],
      ];
      if (quotas.some(([key, amount, limit]) => (used.get(key) ?? 0) + amount > limit)) continue;
      if (!this.#usageFilter.allows(edit)) {
        refused.add(edit);
        continue;
      }
      for (const [key, amount] of quotas) used.set(key, (used.get(key) ?? 0) + amount);
      if (taken.add(edit).size >= maxEdits) break;
    }
    this.#waiting = this.#waiting.filter((edit) => !taken.has(edit) && !refused.has(edit));
    return [...taken];
  }

  #byPriority(): Edit[] {
    const ranksInFamilies = new Map<string, number>();
    const ranksByTarget = new Map<string, number>();
    const ranked = this.#waiting.map((edit) => {
      const tally = this.#tallies.get(edit.family) ?? UNTRIED;
      const rankInFamily =
        ranksInFamilies.get(edit.family) ?? tally.fixed + tally.changed + tally.none;
      ranksInFamilies.set(edit.family, rankInFamily + 1);
      const { target } = edit;
      const rankInTarget = target === undefined ? 0 : (ranksByTarget.get(target) ?? 0);
      if (target !== undefined) ranksByTarget.set(target, rankInTarget + 1);
      const crowding =
        1 + rankInFamily / HALVING_RANK_IN_A_FAMILY + rankInTarget / HALVING_RANK_FOR_A_TARGET;
      return { edit, priority: (edit.weight * priorityFactorFor(tally)) / crowding };
    });
    return ranked.sort((one, other) => other.priority - one.priority).map(({ edit }) => edit);
  }
}
