/**
 * These characters are trimmed from the end of a file: the Ctrl-Z of DOS tools, NUL padding, and
 * white space.
 */
const TRAILING_CHARACTERS_TO_TRIM = "\x1a\0\n\t ";

/** Byte-order marks and zero-width spaces, which come along with text pasted from a web page. */
const INVISIBLE = /[\ufeff\u200b\u2060]/g;
const OTHER_SPACES = /[\p{Zs}\u2028\u2029]/gu;

/**
 * Makes every line end in "\n", and replaces every unusual space with a plain one. That includes
 * spaces in strings, because an editor that inserts non-breaking spaces does so everywhere. U+2028
 * and U+2029 also become spaces, because JavaScript ends a line at them and editors do not.
 */
export function normaliseText(decoded: string): string {
  const text = decoded
    .replace(/\r\r\n|\r\n?/g, "\n")
    .replace(INVISIBLE, "")
    .replace(OTHER_SPACES, " ");
  let end = text.length;
  while (end > 0 && TRAILING_CHARACTERS_TO_TRIM.includes(text.charAt(end - 1))) end--;
  return `${text.slice(0, end)}\n`;
}
