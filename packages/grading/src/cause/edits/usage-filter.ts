/**
 * The search for a failure's cause generates candidate edits of the student's file, without knowing
 * types. This filter drops those that would not compile. It infers what each name is from how the
 * file uses it: a name that is never indexed is not an array, and an array cannot be used as a
 * number. A slot is a part of the file that an edit can replace.
 */
import { tokensOf, type Token } from "#umix";
import { Memo } from "../memo.ts";
import type { Outline, SourceFunction, Slot } from "../source/outline.ts";
import { closingBracketOf, isField, isName, textAt, identifiersIn } from "../source/operands.ts";
import { isSlot, type Edit } from "./edit.ts";

/** One use of a name, or of an element such as `table[]`, and the operator that follows it. */
interface NameUse {
  /** The name, followed by `[]` for each index that has been applied to it. */
  base: string;
  /** The operator that follows: "[", "." or "->". It is empty if none does. */
  selector: string;
  /** Whether the name is the operand of `&` or `sizeof`. */
  isAddressOrSizeofOperand: boolean;
}

const SELECTORS = ["[", ".", "->"];

/**
 * Returns every use of a name in the text. A local's `base` is prefixed with its function's offset
 * and a space, since two functions may have locals with one name and different types.
 */
function nameUsesIn(text: string, { locals, enclosingFunction }: Slot): NameUse[] {
  const tokens = tokensOf(text);
  const nameUses: NameUse[] = [];
  for (const [first, token] of tokens.entries()) {
    if (!isName(token.text) || textAt(tokens, first + 1) === "(") continue;
    const isLocal = locals.includes(token.text) && !isField(tokens, first);
    const isAddressOrSizeofOperand =
      /^(?:&|sizeof)$/.test(textAt(tokens, first - 1)) || textAt(tokens, first - 2) === "sizeof";
    let base = isLocal ? `${enclosingFunction?.bodyStart} ${token.text}` : token.text;
    for (let next = first + 1; ; next = closingBracketOf(tokens, next) + 1) {
      if (textAt(tokens, next) === "!") next++;
      const selector = SELECTORS.includes(textAt(tokens, next)) ? textAt(tokens, next) : "";
      nameUses.push({ base, selector, isAddressOrSizeofOperand });
      if (selector !== "[") break;
      base += "[]";
    }
  }
  return nameUses;
}

export class UsageFilter {
  readonly #outline: Outline;
  readonly #tokens: Token[];
  readonly #selectors = new Memo<string, Set<string>>();

  constructor(outline: Outline) {
    this.#outline = outline;
    this.#tokens = tokensOf(outline.text);
    for (const slot of outline.slots) {
      for (const { base, selector, isAddressOrSizeofOperand } of nameUsesIn(slot.text, slot))
        if (selector !== "" || !isAddressOrSizeofOperand) this.#selectorsOf(base).add(selector);
    }
  }

  allows({ replacements }: Edit): boolean {
    return replacements.every(({ at, text }) => !isSlot(at) || this.#allowsAt(text, at));
  }

  #selectorsOf(base: string): Set<string> {
    return this.#selectors.get(base, () => new Set());
  }

  #allowsAt(text: string, slot: Slot): boolean {
    const isC = this.#outline.language === "c";
    const { functions, declarations } = this.#outline;
    if (isC && functions.some((routine) => this.#isCalledBeforeDeclared(routine, text, slot)))
      return false;
    const namesDeclaredLater = declarations.flatMap(({ from, declaredNames }) =>
      isC && from > slot.from ? declaredNames : [],
    );
    const isUndeclared = (name: string): boolean =>
      namesDeclaredLater.includes(name) && !slot.locals.includes(name);
    if (namesDeclaredLater.length > 0 && identifiersIn(text).some(isUndeclared)) return false;
    return nameUsesIn(text, slot).every(({ base, selector, isAddressOrSizeofOperand }) => {
      const known = this.#selectorsOf(base);
      if (known.has(selector)) return true;
      // Any selector is allowed on a local that the file never uses, since nothing is known of its
      // type. Leaving it unused may be the mistake.
      if (selector !== "") return known.size === 0 && base.includes(" ");
      return isAddressOrSizeofOperand || !(known.has("[") || (isC && known.has(".")));
    });
  }

  /**
   * Returns whether `text` calls a function before its declaration. C would assume that the
   * function returns an int, and then reject its definition.
   */
  #isCalledBeforeDeclared(
    { name, bodyStart }: SourceFunction,
    text: string,
    { from }: Slot,
  ): boolean {
    if (name === null || bodyStart < from || !text.includes(name)) return false;
    // The assignment's header declares the entry points, whose names begin with a capital.
    const isEntryPoint = /^[A-Z]/.test(name);
    const firstMention = this.#tokens.find((token) => token.text === name);
    return !isEntryPoint && (firstMention === undefined || firstMention.from > from);
  }
}
