/**
 * Guesses the code page of a CSV file that is not Unicode. It picks the code page under which the
 * file's accented words look most like people's names.
 */
import { decodeDos } from "#protocol/zip";

/**
 * The code pages that Excel uses for CSV, CSV (Macintosh) and CSV (MS-DOS). In a tie, the code page
 * that is listed first is chosen.
 */
const CODE_PAGES = ["windows-1252", "macintosh", "cp850"];
const MAX_SAMPLE_WORDS = 2000;

/**
 * Decodes any encoding that TextDecoder knows, and also cp850. It throws a RangeError for any
 * other.
 */
export function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (/^(cp|ibm)-?850$/i.test(encoding)) return decodeDos(bytes);
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

/**
 * Rates from 0 to 3 how much a word looks like a Western name, ignoring punctuation at its ends.
 */
function nameLikenessScore(decoded: string): number {
  const word = decoded.replace(/^[\s“”‘’–—…]+|(?<![\s“”‘’–—…])[\s“”‘’–—…]+$/g, "");
  if (word.length <= 1) return 1;
  if (/[^\0-\x7f]{4}|^[^\0-\x7f]{3}$/.test(word)) return 0;
  if (/^[ -~]+$/.test(word)) return 2;
  if (/^(\p{L}’)?\p{L}\p{Ll}*(\s\p{L}\p{Ll}*)*$/u.test(word)) return 3;
  return /^\p{Lu}+$|^(\p{Lu}\p{Ll}+)+$|^\p{L}+[’–]\p{L}+$/u.test(word) ? 2 : 0;
}

/**
 * Returns the likeliest code page, or null if the words make sense in none, as with Cyrillic or
 * Japanese.
 */
export function guessCodePage(bytes: Uint8Array): string | null {
  const words = new Set<string>();
  const latin1Text = Buffer.from(bytes).toString("latin1");
  for (const [word] of latin1Text.matchAll(/[A-Za-z\x80-\xff]{1,60}/g)) {
    if (/[\x80-\xff]/.test(word) && words.add(word).size === MAX_SAMPLE_WORDS) break;
  }
  const sample = Buffer.from([...words].join("\n"), "latin1");
  const [best] = CODE_PAGES.map((name) => {
    const ratings = decodeAs(name, sample).split("\n").map(nameLikenessScore);
    const implausibleWordCount = ratings.filter((rating) => rating === 0).length;
    return {
      name,
      implausibleWordCount,
      total: ratings.reduce((sum, rating) => sum + rating, 0),
    };
  }).sort((one, other) => other.total - one.total);
  return best !== undefined && best.implausibleWordCount <= words.size / 4 ? best.name : null;
}
