/**
 * Edits are made without knowing types. This refuses most of those that cannot be right, by how the
 * file itself uses each name: a name that is never indexed is no table, and a table is no number.
 */
import { Memo } from "../memo.ts";
import type { Outline, Routine, Slot } from "../source/outline.ts";
import { closerOf, isField, isName, textAt, wordsOf, type Word } from "../source/words.ts";
import { isSlot, type Edit } from "./edit.ts";

/** A name, or an element of one as in `table[]`, with what comes after it. */
interface Selection {
  subject: string;
  /** It is "[", "." or "->", or empty if the subject is used whole. */
  selector: string;
  isAddressed: boolean;
}

const SELECTORS = ["[", ".", "->"];

/** Two functions may each have a local of one name, with different types. */
function selectionsIn(text: string, { locals, routine }: Slot): Selection[] {
  const words = wordsOf(text);
  const selections: Selection[] = [];
  for (const [first, word] of words.entries()) {
    if (!isName(word.text) || textAt(words, first + 1) === "(") continue;
    const isLocal = locals.includes(word.text) && !isField(words, first);
    const isAddressed =
      /^(?:&|sizeof)$/.test(textAt(words, first - 1)) || textAt(words, first - 2) === "sizeof";
    let subject = isLocal ? `${routine?.start} ${word.text}` : word.text;
    for (let next = first + 1; ; next = closerOf(words, next) + 1) {
      if (textAt(words, next) === "!") next++;
      const selector = SELECTORS.includes(textAt(words, next)) ? textAt(words, next) : "";
      selections.push({ subject, selector, isAddressed });
      if (selector !== "[") break;
      subject += "[]";
    }
  }
  return selections;
}

export class SyntaxHabits {
  readonly #outline: Outline;
  readonly #words: Word[];
  readonly #selectors = new Memo<string, Set<string>>();

  constructor(outline: Outline) {
    this.#outline = outline;
    this.#words = wordsOf(outline.text);
    for (const slot of outline.slots) {
      for (const { subject, selector, isAddressed } of selectionsIn(slot.text, slot))
        if (selector !== "" || !isAddressed) this.#selectorsOf(subject).add(selector);
    }
  }

  allows({ changes }: Edit): boolean {
    return changes.every(({ at, text }) => !isSlot(at) || this.#allowsAt(text, at));
  }

  #selectorsOf(subject: string): Set<string> {
    return this.#selectors.get(subject, () => new Set());
  }

  #allowsAt(text: string, slot: Slot): boolean {
    const isC = this.#outline.language === "c";
    if (
      isC &&
      this.#outline.routines.some((routine) => this.#isCalledTooEarly(routine, text, slot))
    )
      return false;
    return selectionsIn(text, slot).every(({ subject, selector, isAddressed }) => {
      const known = this.#selectorsOf(subject);
      if (known.has(selector)) return true;
      // A local that the slip has left unused may be anything.
      if (selector !== "") return known.size === 0 && subject.includes(" ");
      return isAddressed || !(known.has("[") || (isC && known.has(".")));
    });
  }

  /** C takes a function that is called before it is declared to return an int, and then refuses its definition. */
  #isCalledTooEarly({ name, start }: Routine, text: string, { from }: Slot): boolean {
    if (name === null || start < from || !text.includes(name)) return false;
    // The assignment's header declares the entry points, whose names begin with a capital.
    const isEntryPoint = /^[A-Z]/.test(name);
    const firstMention = this.#words.find((word) => word.text === name);
    return !isEntryPoint && (firstMention === undefined || firstMention.from > from);
  }
}
