/**
 * Returns a request's timeout, to be spread into its options. Without one, a server that accepts
 * the connection and never responds would hang the command.
 */
export function timeoutOption(seconds = 20): { signal: AbortSignal } {
  return { signal: AbortSignal.timeout(seconds * 1000) };
}
