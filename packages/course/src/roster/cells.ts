/**
 * Cleans a roster's cells of what spreadsheets add to them, such as quoting and invisible
 * characters.
 */

const PLACEHOLDER = /^(#?n\/a|null|none|-+|—)$/i;
const NAME_SUFFIX = /^(jr|sr|ii|iii|iv|phd|md)\.?$/i;
const ONLY_NAME_CHARACTERS = /^\p{L}[\p{L}\p{M} .,'’()-]*$/u;

export function cleanCell(cell: string): string {
  return cell
    .normalize("NFC")
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060]/g, "")
    .replace(/[\s\0]+/g, " ")
    .trim()
    .replace(/^="([^"]*)"$/, "$1")
    .replace(/^'(?=[=+\-@]|\d+$)/, "");
}

/**
 * Returns null for an id or address that is empty or a placeholder such as "N/A". It is not used
 * for names, because "Null" is a real name.
 */
export function valueOrNull(cell: string): string | null {
  return cell === "" || PLACEHOLDER.test(cell) ? null : cell;
}

/** Removes the ".0" that a program adds when it treats an id as a number, as in "101.0". */
export function withoutTrailingPointZero(cell: string): string {
  return cell.replace(/^(\d+)\.0$/, "$1");
}

/**
 * Returns the plain address in a cell such as "mailto:ana@example.edu" or "Ana <ana@example.edu>".
 */
export function bareAddress(cell: string): string {
  return (/<([^<>]+)>$/.exec(cell)?.[1] ?? cell).replace(/^mailto:/i, "");
}

/** Turns "Example, Ana" into "Ana Example", and "Example, Jr., Bo" into "Bo Example Jr.". */
export function givenNameFirst(name: string): string {
  const parts = name.split(",").flatMap((part) => part.trim() || []);
  const suffixes = parts.filter((part, index) => index > 0 && NAME_SUFFIX.test(part));
  const [family = "", ...given] = parts.filter(
    (part, index) => index === 0 || !NAME_SUFFIX.test(part),
  );
  return given.length === 0 && suffixes.length > 0
    ? name
    : [...given, family, ...suffixes].join(" ");
}

/**
 * Returns whether the text has only characters that can occur in a person's name. A comma in such
 * text is taken to mean "Family, Given".
 */
export function looksLikeName(text: string): boolean {
  return ONLY_NAME_CHARACTERS.test(text);
}
