/** A spreadsheet's plain "CSV" does not say its code page, so the accented words have to. */
import { decodeDos } from "#protocol/zip";

/** What Excel writes as CSV, CSV (Macintosh) and CSV (MS-DOS). The first wins a tie. */
const CODE_PAGES = ["windows-1252", "macintosh", "cp850"];
const MOST_WORDS_RATED = 2000;

/** Takes TextDecoder's names, and cp850, which it lacks. Throws a RangeError for any other. */
export function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (/^(cp|ibm)-?850$/i.test(encoding)) return decodeDos(bytes);
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

/** How much a word looks like a Western name, or like punctuation round one. 0 is not at all. */
function rate(decoded: string): number {
  const word = decoded.replace(/^[\s“”‘’–—…]+|(?<![\s“”‘’–—…])[\s“”‘’–—…]+$/g, "");
  if (word.length <= 1) return 1;
  if (/[^\0-\x7f]{4}|^[^\0-\x7f]{3}$/.test(word)) return 0;
  if (/^[ -~]+$/.test(word)) return 2;
  if (/^(\p{L}’)?\p{L}\p{Ll}*(\s\p{L}\p{Ll}*)*$/u.test(word)) return 3;
  return /^\p{Lu}+$|^(\p{Lu}\p{Ll}+)+$|^\p{L}+[’–]\p{L}+$/u.test(word) ? 2 : 0;
}

/** Null when the words make sense in none, as with Cyrillic or Japanese. */
export function guessCodePage(bytes: Uint8Array): string | null {
  const words = new Set<string>();
  const oneCharacterAByte = Buffer.from(bytes).toString("latin1");
  for (const [word] of oneCharacterAByte.matchAll(/[A-Za-z\x80-\xff]{1,60}/g)) {
    if (/[\x80-\xff]/.test(word) && words.add(word).size === MOST_WORDS_RATED) break;
  }
  const sample = Buffer.from([...words].join("\n"), "latin1");
  const [best] = CODE_PAGES.map((name) => {
    const ratings = decodeAs(name, sample).split("\n").map(rate);
    const senseless = ratings.filter((rating) => rating === 0).length;
    return { name, senseless, total: ratings.reduce((sum, rating) => sum + rating, 0) };
  }).sort((one, other) => other.total - one.total);
  return best !== undefined && best.senseless <= words.size / 4 ? best.name : null;
}
