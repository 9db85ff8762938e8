/** What a cell means, once a spreadsheet's habits are taken off it. */

const NO_VALUE = /^(#?n\/a|null|none|-+|—)$/i;
const SUFFIX = /^(jr|sr|ii|iii|iv|phd|md)\.?$/i;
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

/** For ids and addresses. "Null" is somebody's name, so names do not go through this. */
export function valueOrNull(cell: string): string | null {
  return cell === "" || NO_VALUE.test(cell) ? null : cell;
}

/** A program that took an id for a number writes 101 as "101.0". */
export function wholeId(cell: string): string {
  return cell.replace(/^(\d+)\.0$/, "$1");
}

/** Takes "mailto:ana@example.edu" and "Ana <ana@example.edu>" too. */
export function bareAddress(cell: string): string {
  return (/<([^<>]+)>$/.exec(cell)?.[1] ?? cell).replace(/^mailto:/i, "");
}

/** "Example, Ana" is "Ana Example", and "Example, Jr., Bo" is "Bo Example Jr.". */
export function givenNameFirst(name: string): string {
  const parts = name.split(",").flatMap((part) => part.trim() || []);
  const suffixes = parts.filter((part, index) => index > 0 && SUFFIX.test(part));
  const [family = "", ...given] = parts.filter((part, index) => index === 0 || !SUFFIX.test(part));
  return given.length === 0 && suffixes.length > 0
    ? name
    : [...given, family, ...suffixes].join(" ");
}

/** Whether a comma in it can be taken to follow the family name. */
export function looksLikeName(text: string): boolean {
  return ONLY_NAME_CHARACTERS.test(text);
}
