/** A kernel's text ends up in databases, terminals and pages. Here it is made harmless. */
import { shorten } from "#umix";

/** Controls, lone surrogates, line separators, and invisible marks such as those that reorder text. */
const UNSAFE = /(?!\n)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const ODD_SPACE = /(?! )\p{Zs}/gu;

const LONGEST_MESSAGE = 1000;
const LONGEST_QUOTE = 120;

function escapeCharacter(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`;
}

/** Cuts first, since a cut can split a surrogate pair. */
export function safeText(text: string): string {
  return shorten(text, LONGEST_MESSAGE).replace(UNSAFE, escapeCharacter);
}

export function safeLine(text: string): string {
  return safeText(text).replaceAll("\n", "\\n");
}

/** As a string literal, in which every space and newline can be seen. */
export function quote(text: string): string {
  const literal = JSON.stringify(shorten(text, LONGEST_QUOTE));
  return safeText(literal).replace(ODD_SPACE, escapeCharacter);
}
