/**
 * Measures how much a piece of code resembles the rest of its file. A buggy line tends to resemble
 * the surrounding code less than its fix does (Ray et al., 2016). The measure counts trigrams,
 * which are sequences of three tokens. A slot is a part of the file that an edit can replace, such
 * as a statement or a condition.
 */
import { tokensOf } from "#umix";
import { groupBy } from "../grouping.ts";
import type { Outline, Slot } from "../source/outline.ts";
import type { Snippet } from "./snippet.ts";

function trigramsOf(text: string): Set<string> {
  const words = ["", ...tokensOf(text).map((token) => token.text), ""];
  return new Set(
    words.slice(2).map((word, index) => `${words[index]} ${words[index + 1]} ${word}`),
  );
}

export class Familiarity {
  /** The slots in which each trigram occurs. */
  readonly #slotsByTrigram: Map<string, { slot: Slot }[]>;

  constructor({ slots }: Outline) {
    const occurrences = slots.flatMap((slot) =>
      Array.from(trigramsOf(slot.text), (trigram) => ({ trigram, slot })),
    );
    this.#slotsByTrigram = groupBy(occurrences, ({ trigram }) => trigram);
  }

  /**
   * Multiplies the weight of each rewrite of the slot by a factor from about 0.7 to 1.5. The factor
   * is high if the rewrite removes trigrams that occur nowhere else in the file, and adds trigrams
   * that do occur elsewhere.
   */
  reweighted(rewrites: readonly Snippet[], slot: Slot): Snippet[] {
    const before = trigramsOf(slot.text);
    return rewrites.map(({ text, weight }) => {
      const after = trigramsOf(text);
      const added = [...after].filter((trigram) => !before.has(trigram));
      const removed = [...before].filter((trigram) => !after.has(trigram));
      const factor =
        (2 + this.#fractionInOtherSlots(added, slot)) /
        (2 + this.#fractionInOtherSlots(removed, slot));
      return { text, weight: weight * factor };
    });
  }

  /** Returns the fraction of the trigrams that occur in another slot. */
  #fractionInOtherSlots(trigrams: readonly string[], own: Slot): number {
    const familiar = trigrams.filter((trigram) =>
      this.#slotsByTrigram.get(trigram)?.some(({ slot }) => slot !== own),
    );
    return familiar.length / Math.max(1, trigrams.length);
  }
}
