const MAX_DELAY_MS = 3_600_000;

/**
 * Returns the delay before a retry, given the number of earlier failures in a row. The delay
 * doubles with each failure, up to an hour.
 */
export function retryDelayMs(initialDelayMs: number, failures: number): number {
  return Math.min(initialDelayMs * 2 ** failures, MAX_DELAY_MS);
}
