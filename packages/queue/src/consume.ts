import { setTimeout as sleep } from "node:timers/promises";
import type { Backend, JobData } from "./backend.ts";

export interface Consumer {
  /** Takes no more jobs, and waits for the running ones. */
  close(): Promise<void>;
}

export interface ConsumerOptions {
  concurrency: number;
  /** If a consumer dies, its jobs go to another consumer after this long. */
  lockMs: number;
}

const CLOSE_TIMEOUT_MS = 1_000;

export async function consume(
  backend: Backend,
  handle: (data: JobData) => Promise<void>,
  { concurrency, lockMs }: ConsumerOptions,
): Promise<Consumer> {
  const runningJobs = new Set<Promise<void>>();
  const worker = await backend.startWorker(
    ({ data }) => {
      const work = handle(data).finally(() => runningJobs.delete(work));
      runningJobs.add(work);
      return work;
    },
    {
      concurrency,
      lockDuration: lockMs,
      stalledInterval: Math.ceil(lockMs / 4),
      maxStalledCount: 1_000,
      runRetryDelay: 500,
    },
  );
  return {
    // BullMQ's own `close` hangs while Redis or PostgreSQL is down, so it is given only a short
    // time.
    async close() {
      const closed = worker.close();
      await Promise.allSettled(runningJobs);
      await Promise.race([closed, sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);
      await Promise.allSettled(runningJobs);
    },
  };
}
