/** Part of a request, so that a server which accepts it and says nothing cannot hang a command. */
export function withTimeout(seconds = 20): { signal: AbortSignal } {
  return { signal: AbortSignal.timeout(seconds * 1000) };
}
