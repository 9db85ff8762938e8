/** Reads a roster that is only a list of email addresses, typed or copied from a mail program. */
import type { Row } from "./lines.ts";

const WORD = /<?[^\s,;|<>"]+>?/g;

const withoutPunctuation = (text: string): string => text.replace(/["|;\t]/g, " ").trim();

/**
 * Returns [name, address] for each address on the line. Returns null if the line has text other
 * than addresses and the names in `Name <address>`.
 */
function readLine(line: string): string[][] | null {
  const found: string[][] = [];
  let end = 0;
  for (const { 0: word, index } of line.matchAll(WORD)) {
    if (!word.includes("@")) continue;
    const name = withoutPunctuation(line.slice(end, index)).replace(/^[,\s]+/, "");
    if (name !== "" && !word.startsWith("<")) return null;
    found.push([name, word]);
    end = index + word.length;
  }
  return /[\p{L}\p{N}]/u.test(line.slice(end)) ? null : found;
}

/**
 * Returns a row for each address, and also the non-blank lines that have no address. Reading stops
 * once those rows and lines together number more than `maxRows`. Returns null if the text is not a
 * list of addresses.
 */
export function readAddressList(
  lines: readonly string[],
  maxRows: number,
): { rows: Row[]; linesWithoutAddress: Row[] } | null {
  const rows: Row[] = [];
  const linesWithoutAddress: Row[] = [];
  for (const [index, text] of lines.entries()) {
    if (rows.length + linesWithoutAddress.length > maxRows) break;
    if (text.includes("@")) {
      const found = readLine(text);
      if (found === null) return null;
      for (const cells of found) rows.push({ line: index + 1, cells });
    } else if (text.trim() !== "") linesWithoutAddress.push({ line: index + 1, cells: [text] });
  }
  return rows.length === 0 ? null : { rows, linesWithoutAddress };
}
