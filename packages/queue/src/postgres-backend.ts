import { createPostgresBackend, Queue, Worker } from "bullmq";
import type { Job, JobProgress, PostgresConnectionOptions, PostgresQueueBackend } from "bullmq";
import { setTimeout as sleep } from "node:timers/promises";
import { connectionConfigFor } from "#store";
import { type Backend, type JobData } from "./backend.ts";

const PAUSE_AFTER_FAILURE_MS = 500;

/**
 * A worker that pauses after any failure to fetch a job. BullMQ's standard Worker pauses only after
 * a refused connection, and would retry in a tight loop while PostgreSQL is starting up or has a
 * full disk.
 */
class BackingOffWorker extends Worker<
  JobData,
  void,
  string,
  PostgresQueueBackend,
  JobProgress,
  PostgresConnectionOptions
> {
  protected override async moveToActive(token: string, name?: string): Promise<Job<JobData, void>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      await sleep(PAUSE_AFTER_FAILURE_MS);
      throw error;
    }
  }
}

/** The queue lives in a schema of its own, `bullmq`, which BullMQ migrates under a lock. */
export async function openPostgresBackend(
  queueName: string,
  url: string,
  onError: (error: unknown) => void,
): Promise<Backend> {
  // The queue's commits do not wait for the disk. If a crash loses a job, the workers add it again
  // when they next refill the queue from the store.
  const connection = { ...connectionConfigFor(url, "-c synchronous_commit=off"), max: 2 };
  const producer = new Queue(
    queueName,
    { connection: { ...connection, migrate: true } },
    createPostgresBackend,
  ).on("error", onError);
  // BullMQ never recovers from a failed first connection, so that failure must stop the process
  // from starting.
  await producer.waitUntilReady().catch(async (error: unknown) => {
    await producer.close();
    throw error;
  });

  return {
    name: "postgres",
    producer,
    async startWorker(processor, settings) {
      const options = { ...settings, connection };
      const worker = new BackingOffWorker(queueName, processor, options, createPostgresBackend);
      await worker.on("error", onError).waitUntilReady();
      return worker;
    },
    close: () => producer.close(),
  };
}
