/** Makes C readable by Lezer's grammar, which is that of C++. No offset in the text changes. */
import { closerOf, isName, textAt, wordsOf, type Word } from "./words.ts";

const KEYWORDS_OF_CPP =
  /\b(?:new|delete|this|class|template|try|catch|throw|private|public|operator)\b/g;

/** No definition declares its parameters in more words than this. */
const MOST_WORDS_OF_PARAMETERS = 60;

/** Returns the index of the body's `{` if declarations of parameters follow the `)` at `closer`. */
function bodyAfterDeclarations(words: readonly Word[], closer: number): number | null {
  if (!/^\w/.test(textAt(words, closer + 1))) return null;
  for (let index = closer + 1; index < closer + MOST_WORDS_OF_PARAMETERS; index++) {
    const text = textAt(words, index);
    if (text === "{") return textAt(words, index - 1) === ";" ? index : null;
    if (text === "#" || text === "=" || text === "}") return null;
  }
  return null;
}

function isInDirective(text: string, { from }: Word): boolean {
  return text
    .slice(text.lastIndexOf("\n", from) + 1, from)
    .trimStart()
    .startsWith("#");
}

/**
 * Blanks the declarations in a definition of the old style, as in `int f (p) int p; {`, and
 * disguises the names that only C++ reserves.
 */
export function asCpp(source: string): string {
  const text = source.replace(KEYWORDS_OF_CPP, (word) => `_${word.slice(1)}`);
  const words = wordsOf(text);
  let result = "";
  let copied = 0;
  for (let index = 0; index < words.length; index++) {
    const word = words[index] as Word;
    if (word.text === "{") index = closerOf(words, index);
    if (word.text !== "(" || !isName(textAt(words, index - 1))) continue;
    index = closerOf(words, index);
    const body = bodyAfterDeclarations(words, index);
    if (body === null || isInDirective(text, word)) continue;
    const from = (words[index] as Word).to;
    const to = (words[body] as Word).from;
    result += text.slice(copied, from) + text.slice(from, to).replace(/./g, " ");
    copied = to;
    index = body - 1;
  }
  return result + text.slice(copied);
}
