/**
 * Escapes text that comes from a student's file, so that it is harmless in a database, a terminal
 * or a page.
 */
import { shorten, required } from "#umix";

/**
 * Matches control characters, lone surrogates, line separators, and invisible marks such as those
 * that reorder text.
 */
const UNSAFE = /(?!\n)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const NON_ASCII_SPACE = /(?! )\p{Zs}/gu;

const MAX_MESSAGE_LENGTH = 1000;
const MAX_QUOTE_LENGTH = 120;

function escapeCharacter(character: string): string {
  const hex = required(character.codePointAt(0), "a character to escape").toString(16);
  return hex.length > 4 ? `\\u{${hex}}` : `\\u${hex.padStart(4, "0")}`;
}

/**
 * Shortens the text and escapes its unsafe characters. Shortening comes first, since it can split a
 * surrogate pair.
 */
export function safeText(text: string): string {
  return shorten(text, MAX_MESSAGE_LENGTH).replace(UNSAFE, escapeCharacter);
}

export function safeLine(text: string): string {
  return safeText(text).replaceAll("\n", "\\n");
}

/**
 * Returns the text, shortened, as a string literal in which newlines and unusual spaces are
 * escaped.
 */
export function quote(text: string): string {
  const literal = JSON.stringify(shorten(text, MAX_QUOTE_LENGTH));
  return safeText(literal).replace(NON_ASCII_SPACE, escapeCharacter);
}
