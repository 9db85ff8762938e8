import { once } from "node:events";
import { asFailure } from "../../failure.ts";
import { printFailure, printNote } from "../../terminal/print.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Lifetime {
  /** What has been started. It is stopped in the opposite order. */
  started: AsyncDisposableStack;
  stopping: AbortSignal;
}

/**
 * Runs `start`, waits for a signal or for our parent's end, stops what was started, and exits.
 * One Ctrl-C can arrive twice, so a further signal hurries nothing; `timeoutMs` does.
 */
export async function runUntilStopped(
  timeoutMs: number,
  start: (lifetime: Lifetime) => Promise<void>,
): Promise<never> {
  const stop = new AbortController();
  for (const event of [...STOP_SIGNALS, "disconnect"]) process.on(event, () => stop.abort());
  if (process.send !== undefined && !process.connected) stop.abort();
  // A service goes on when whoever read its output has left.
  for (const stream of [process.stdout, process.stderr]) {
    stream.removeAllListeners("error").on("error", () => undefined);
  }
  const stopped = stop.signal.aborted ? Promise.resolve() : once(stop.signal, "abort");
  void stopped.then(() => setTimeout(() => giveUp(timeoutMs), timeoutMs));

  const started = new AsyncDisposableStack();
  try {
    await start({ started, stopping: stop.signal });
    await stopped;
  } catch (error) {
    if (!stop.signal.aborted) report(error);
    stop.abort();
  }
  await started.disposeAsync().catch(report);
  process.exit();
}

function report(error: unknown): void {
  const failure = asFailure(error);
  printFailure(failure);
  process.exitCode = failure.exitStatus;
}

function giveUp(timeoutMs: number): never {
  printNote(`Not stopped after ${timeoutMs / 1000} s. Unfinished gradings will be done again.`);
  process.exit(1);
}
