import { distance } from "fastest-levenshtein";

/** Longer names are not compared, because edit distance takes quadratic time. */
const MAX_NAME_LENGTH = 64;

const normalised = (name: string): string => name.toLowerCase().replaceAll("_", "");

/**
 * Returns the known name that `name` is probably a misspelling of. Case and underscores are
 * ignored, and fewer than a third of the letters may differ.
 */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  const wanted = normalised(name);
  let nearest: string | undefined;
  for (const candidate of known) {
    if (candidate === name || candidate.length > MAX_NAME_LENGTH) continue;
    const edits = distance(wanted, normalised(candidate));
    const isClose = edits * 3 < Math.max(wanted.length, normalised(candidate).length);
    if (isClose && (nearest === undefined || edits < distance(wanted, normalised(nearest)))) {
      nearest = candidate;
    }
  }
  return nearest;
}
