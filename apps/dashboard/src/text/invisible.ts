/**
 * This matches control characters other than tab and newline, and the characters that hide or
 * reorder nearby text.
 */
const INVISIBLE = /[^\P{Control}\t\n]|[\p{Format}\p{Surrogate}\u2028\u2029]/gu;

export function showInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return `‹U+${code.padStart(4, "0")}›`;
  });
}
