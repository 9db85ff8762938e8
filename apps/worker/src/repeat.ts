import { setTimeout as sleep } from "node:timers/promises";

/**
 * Runs `task` now, and again `pauseMs` after each run ends, until the returned function is called.
 * Of consecutive failures, only the first is reported.
 */
export function repeat(
  task: (stopped: AbortSignal) => Promise<void>,
  pauseMs: number,
  onFailure: (error: unknown) => void,
): () => Promise<void> {
  const stop = new AbortController();
  const { signal } = stop;
  async function loop(): Promise<void> {
    let failing = false;
    while (!signal.aborted) {
      try {
        await task(signal);
        failing = false;
      } catch (error) {
        if (!failing) onFailure(error);
        failing = true;
      }
      await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
    }
  }
  const ended = loop();
  return () => {
    stop.abort();
    return ended;
  };
}
