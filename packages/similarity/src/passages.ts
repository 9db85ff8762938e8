/**
 * Turns a file into passages. A passage is a run of consecutive tokens, without the names, literals
 * and layout that a copier could easily change.
 */
import { expandedTokensOf } from "./macros.ts";
import type { ComparedToken } from "./tokens.ts";

/** The number of tokens in a passage. Shorter runs often match by chance. */
const TOKENS_IN_A_PASSAGE = 14;

const KEYWORDS =
  "if else for while do switch case default break continue return goto sizeof struct".split(" ");

/**
 * These tokens are dropped, because a copier can add or change them without changing what the code
 * does.
 */
const IGNORED =
  "{ } ; const let var static export function unsigned signed int long short char void number boolean".split(
    " ",
  );

export interface Passage {
  /** Equal passages get the same id in all the files that one `PassageReader` reads. */
  id: number;
  firstLine: number;
  lastLine: number;
}

/**
 * Drops `typedef`, and each alias that it gives to an ignored type. After `typedef int whole;`, the
 * word `whole` is ignored as `int` is.
 */
function withoutTypeAliases(tokens: readonly ComparedToken[]): ComparedToken[] {
  const ignored = new Set(IGNORED);
  const aliases = new Set<string>();
  let isInTypedef = false;
  for (const [index, { text }] of tokens.entries()) {
    if (text === "typedef") isInTypedef = true;
    else if (!ignored.has(text) && !aliases.has(text)) {
      if (isInTypedef && tokens[index + 1]?.text === ";") aliases.add(text);
      isInTypedef = false;
    }
  }
  return tokens.filter(({ text }) => text !== "typedef" && !aliases.has(text));
}

export class PassageReader {
  readonly #ids = new Map<string, number>();
  readonly #ignored = new Set(IGNORED);
  readonly #keptNames: Set<string>;

  /** `fixedNames` are the names of Umix's API functions, which a student cannot rename. */
  constructor(fixedNames: readonly string[]) {
    this.#keptNames = new Set([...KEYWORDS, ...fixedNames]);
  }

  read(source: string): Passage[] {
    const passages: Passage[] = [];
    let recent: ComparedToken[] = [];
    let depth = 0;
    for (const { text, line } of withoutTypeAliases(expandedTokensOf(source))) {
      if (text === "{") depth++;
      if (text === "}") depth = Math.max(0, depth - 1);
      // No passage spans two functions, so the order of the functions does not matter.
      if (text === "}" && depth === 0) recent = [];
      if (this.#ignored.has(text)) continue;

      recent.push({ text: this.#normalise(text), line });
      if (recent.length < TOKENS_IN_A_PASSAGE) continue;
      // A macro may reorder its arguments, so the tokens' line numbers are not always increasing.
      const lines = recent.map((token) => token.line);
      const id = this.#idOf(recent.map((token) => token.text).join(" "));
      passages.push({ id, firstLine: Math.min(...lines), lastLine: Math.max(...lines) });
      recent.shift();
    }
    return passages;
  }

  /**
   * Replaces every string with one placeholder, and every number or name of the student's choosing
   * with another. An operator is cut to two characters, so that === matches == and !== matches !=.
   */
  #normalise(text: string): string {
    if (/^["']/.test(text)) return '""';
    if (/^[\p{ID_Continue}$]/u.test(text)) return this.#keptNames.has(text) ? text : "_";
    return text.slice(0, 2);
  }

  #idOf(passage: string): number {
    const id = this.#ids.get(passage) ?? this.#ids.size;
    this.#ids.set(passage, id);
    return id;
  }
}
