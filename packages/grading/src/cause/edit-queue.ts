/**
 * Decides which edits are tried next. A file has tens of thousands of possible edits, and the
 * budget allows a few thousand. So the queue learns from each batch: it favours edits like those
 * that helped, and puts off edits like those that had no effect.
 */
import type { Language } from "#umix";
import { isSlot, type Edit } from "./edits/edit.ts";
import { SyntaxHabits } from "./edits/syntax-habits.ts";
import type { Outline } from "./source/outline.ts";

/** What an edit did to the smallest failure. */
export type Effect = "mended" | "changed" | "none";

/**
 * The most characters that one batch may add to the file, and to one function. The C compiler
 * limits the size of both.
 */
const ROOM: Record<Language, { file: number; routine: number }> = {
  c: { file: 20_000, routine: 9000 },
  typescript: { file: 20_000, routine: 10_000 },
};
/**
 * The alternatives of an expression become nested `?:` operators, and the compilers limit nesting.
 */
const MOST_EDITS_OF_AN_EXPRESSION = 80;
/**
 * The code that selects one edit in a schema, which is one file that holds many edits, has about
 * this many characters.
 */
const SIZE_OF_A_CHOICE = 12;
const SIZE_OF_A_SHORT_EDIT = 40;
/**
 * An edit's priority falls with its rank in its family, which is the edits of the same place, and
 * has halved at this rank. This makes a batch cover many families.
 */
const HALVING_RANK = 6;
/**
 * An insertion's priority has halved at this rank among those with its subject. Otherwise a call of
 * a function that the file never uses would fill a batch, since it is likely at every place.
 */
const HALVING_RANK_OF_A_SUBJECT = 25;

type Tally = Record<Effect, number>;

const UNTRIED: Readonly<Tally> = { mended: 0, changed: 0, none: 0 };

function boostFor({ mended, changed, none }: Tally): number {
  if (mended > 0) return 6;
  return changed > 0 ? 1 : 1 / (1 + none);
}

export class EditQueue {
  #waiting: Edit[];
  readonly #language: Language;
  readonly #habits: SyntaxHabits;
  readonly #tallies = new Map<string, Tally>();

  /** The edits must be in falling order of weight. */
  constructor(edits: readonly Edit[], outline: Outline) {
    this.#waiting = [...edits];
    this.#language = outline.language;
    this.#habits = new SyntaxHabits(outline);
  }

  /** The weight of the likeliest edit that has not been taken, or 0 if none is left. */
  get greatestWeight(): number {
    return this.#waiting[0]?.weight ?? 0;
  }

  learn({ family }: Edit, effect: Effect): void {
    const tally = this.#tallies.get(family) ?? { ...UNTRIED };
    tally[effect]++;
    this.#tallies.set(family, tally);
  }

  /** Takes at most `most` edits, which can be compiled together. It returns none if none is left. */
  takeBatch(most: number): Edit[] {
    const batch = this.#take(this.#byPriority(), most);
    // If nothing fitted, each edit that is left is too large by itself.
    if (batch.length === 0) this.#waiting = [];
    return batch;
  }

  /** Takes the likeliest of the edits for which `isWanted` is true, as `takeBatch` does. */
  takeWhere(isWanted: (edit: Edit) => boolean, most: number): Edit[] {
    return this.#take(this.#waiting.filter(isWanted), most);
  }

  #take(edits: readonly Edit[], most: number): Edit[] {
    const room = ROOM[this.#language];
    const used = new Map<unknown, number>();
    const taken = new Set<Edit>();
    const refused = new Set<Edit>();
    for (const edit of edits) {
      if ((used.get("file") ?? 0) > room.file - SIZE_OF_A_SHORT_EDIT) break;
      const size = edit.changes.reduce((sum, { text }) => sum + text.length + SIZE_OF_A_CHOICE, 0);
      const slot = edit.changes.map(({ at }) => at).find(isSlot);
      const isExpression = slot?.role !== "statement" && slot?.role !== "gap";
      const needs: [key: unknown, amount: number, most: number][] = [
        ["file", size, room.file],
        [slot?.routine, size, room.routine],
        [slot, Number(isExpression), MOST_EDITS_OF_AN_EXPRESSION],
      ];
      if (needs.some(([key, amount, limit]) => (used.get(key) ?? 0) + amount > limit)) continue;
      if (!this.#habits.allows(edit)) {
        refused.add(edit);
        continue;
      }
      for (const [key, amount] of needs) used.set(key, (used.get(key) ?? 0) + amount);
      if (taken.add(edit).size >= most) break;
    }
    this.#waiting = this.#waiting.filter((edit) => !taken.has(edit) && !refused.has(edit));
    return [...taken];
  }

  #byPriority(): Edit[] {
    const places = new Map<string, number>();
    const placesInSubjects = new Map<string, number>();
    const ranked = this.#waiting.map((edit) => {
      const tally = this.#tallies.get(edit.family) ?? UNTRIED;
      const place = places.get(edit.family) ?? tally.mended + tally.changed + tally.none;
      places.set(edit.family, place + 1);
      const { subject } = edit;
      const placeInSubject = subject === undefined ? 0 : (placesInSubjects.get(subject) ?? 0);
      if (subject !== undefined) placesInSubjects.set(subject, placeInSubject + 1);
      const crowding = 1 + place / HALVING_RANK + placeInSubject / HALVING_RANK_OF_A_SUBJECT;
      return { edit, priority: (edit.weight * boostFor(tally)) / crowding };
    });
    return ranked.sort((one, other) => other.priority - one.priority).map(({ edit }) => edit);
  }
}
