const LONGEST_MS = 3_600_000;

/**
 * Returns the pause before a retry, given the number of earlier failures in a row. It doubles with
 * each, up to an hour.
 */
export function backOff(firstMs: number, failures: number): number {
  return Math.min(firstMs * 2 ** failures, LONGEST_MS);
}
