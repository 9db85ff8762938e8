import { once } from "node:events";
import { asFailure } from "../../failure.ts";
import { printFailure, printToStderr } from "../../terminal/print.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Lifetime {
  /** The clean-up actions of everything that has been started. They run in reverse order. */
  cleanups: AsyncDisposableStack;
  /** This signal is aborted when the process is told to stop. */
  stopping: AbortSignal;
}

/**
 * Runs `start`, and waits for a stop signal or for the parent process to end. It then stops what
 * was started, and exits. A second signal is ignored, because one Ctrl-C can be delivered twice. If
 * stopping takes longer than `timeoutMs`, the process exits anyway.
 */
export async function runUntilStopped(
  timeoutMs: number,
  start: (lifetime: Lifetime) => Promise<void>,
): Promise<never> {
  const stop = new AbortController();
  for (const event of [...STOP_SIGNALS, "disconnect"]) process.on(event, () => stop.abort());
  if (process.send !== undefined && !process.connected) stop.abort();
  // A service must keep running when the pipe that takes its output is closed.
  for (const stream of [process.stdout, process.stderr]) {
    stream.removeAllListeners("error").on("error", () => undefined);
  }
  const stopped = stop.signal.aborted ? Promise.resolve() : once(stop.signal, "abort");
  void stopped.then(() => setTimeout(() => exitAfterTimeout(timeoutMs), timeoutMs));

  const cleanups = new AsyncDisposableStack();
  try {
    await start({ cleanups, stopping: stop.signal });
    await stopped;
  } catch (error) {
    if (!stop.signal.aborted) reportFailure(error);
    stop.abort();
  }
  await cleanups.disposeAsync().catch(reportFailure);
  process.exit();
}

function reportFailure(error: unknown): void {
  const failure = asFailure(error);
  printFailure(failure);
  process.exitCode = failure.exitStatus;
}

function exitAfterTimeout(timeoutMs: number): never {
  printToStderr(
    `The process did not stop within ${timeoutMs / 1000} s, and exits now. Unfinished gradings will be retried automatically by the next available worker.`,
  );
  process.exit(1);
}
