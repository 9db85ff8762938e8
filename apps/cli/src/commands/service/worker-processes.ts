import { type ChildProcess, fork } from "node:child_process";
import { once, setMaxListeners } from "node:events";
import { constants, getPriority, setPriority } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { installedPath } from "#installation";

const RESTART_DELAY_MS = 1_000;
/**
 * Linux gives a process at this niceness half the CPU time of a process at the default niceness.
 * That favours the API and the database, and does not starve grading when other programs keep the
 * machine busy.
 */
const NICENESS = 3;
const VARIABLES_NOT_INHERITED = ["UMIX_ADMIN_TOKEN", "UMIX_TOKEN", "UMIX_METRICS_PORT"];

/** A worker has this long to finish its gradings once it is told to stop. */
export const WORKER_SHUTDOWN_TIMEOUT_MS = 20_000;

/**
 * Keeps `count` copies of `umix worker` running until the signal `stopping` is aborted, and
 * resolves when all have ended. They are separate processes, so that grading can neither delay the
 * response to a turn-in nor crash the API.
 */
export async function superviseWorkers(
  count: number,
  { databaseUrl, log, stopping }: { databaseUrl: string; log: Logger; stopping: AbortSignal },
): Promise<void> {
  setMaxListeners(0, stopping);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !VARIABLES_NOT_INHERITED.includes(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    DATABASE_URL: databaseUrl,
    UMIX_LOG_LEVEL: log.level,
  };

  async function keepOneRunning(): Promise<void> {
    while (!stopping.aborted) {
      // The IPC channel closes when this process ends for any reason, and the worker then stops
      // too.
      const worker = fork(installedPath("bin/umix.js"), ["worker"], {
        env,
        stdio: ["ignore", "ignore", "inherit", "ipc"],
      });
      worker.once("spawn", () => lowerPriority(worker.pid as number, log));
      const stop = (): void => stopWorker(worker);
      stopping.addEventListener("abort", stop);
      await once(worker, "exit").catch((err: unknown) => log.error({ err }, "worker not started"));
      stopping.removeEventListener("abort", stop);
      try {
        await sleep(RESTART_DELAY_MS, undefined, { signal: stopping });
      } catch {
        return;
      }
      log.warn({ status: worker.exitCode, signal: worker.signalCode }, "restarting a worker");
    }
  }

  await Promise.all(Array.from({ length: count }, keepOneRunning));
}

/**
 * Lowers a worker's CPU priority, because near a deadline accepting turn-ins is more urgent than
 * grading them. Its sandboxes inherit the priority.
 */
function lowerPriority(pid: number, log: Logger): void {
  try {
    setPriority(pid, Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  } catch (err) {
    log.debug({ err }, "the worker's priority could not be lowered");
  }
}

function stopWorker(worker: ChildProcess): void {
  worker.kill("SIGTERM");
  setTimeout(() => worker.kill("SIGKILL"), WORKER_SHUTDOWN_TIMEOUT_MS + 1_000).unref();
}
