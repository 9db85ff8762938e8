/** Control characters but tab and newline, and those that hide or reorder the text round them. */
const INVISIBLE = /[^\P{Control}\t\n]|[\p{Format}\p{Surrogate}\u2028\u2029]/gu;

export function showInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
    return `‹U+${code.padStart(4, "0")}›`;
  });
}
