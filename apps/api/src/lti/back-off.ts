const LONGEST_MS = 3_600_000;

/** The pause after so many earlier failures in a row. It doubles, up to an hour. */
export function backOff(firstMs: number, failures: number): number {
  return Math.min(firstMs * 2 ** failures, LONGEST_MS);
}
