import { Queue, Worker } from "bullmq";
import { Redis, ReplyError } from "ioredis";
import { once } from "node:events";
import { type Backend, type JobData } from "./backend.ts";

const TIMEOUT_MS = 3_000;
const retryStrategy = (attempt: number): number => Math.min(attempt * 100, 1_000);

/**
 * Succeeds even while Redis is down, but throws if Redis rejects the connection, as it does for a
 * wrong password.
 */
export async function openRedisBackend(
  queueName: string,
  url: string,
  onError: (error: unknown) => void,
): Promise<Backend> {
  const connection = new Redis(url, {
    retryStrategy,
    enableOfflineQueue: false,
    connectTimeout: TIMEOUT_MS,
    commandTimeout: TIMEOUT_MS,
  }).on("error", onError);
  await once(connection, "ready").catch((error: Error) => {
    if (!(error instanceof ReplyError)) return;
    connection.disconnect();
    throw new Error(`Redis refused the connection: ${error.message}`);
  });
  // Without the two `skip` options, BullMQ waits for a first connection, and never recovers if that
  // connection breaks.
  const producer = new Queue<JobData>(queueName, {
    connection,
    skipWaitingForReady: true,
    skipVersionCheck: true,
  }).on("error", onError);

  return {
    name: "redis",
    producer,
    // The check must write, because a Redis that is full, cannot save or has become a replica still
    // answers reads.
    checkWritable: () => connection.set(producer.toKey("writable"), "", "PX", TIMEOUT_MS),
    startWorker: (processor, tuning) =>
      new Worker<JobData>(queueName, processor, {
        ...tuning,
        connection: { url, retryStrategy, maxRetriesPerRequest: null },
      }).on("error", onError),
    async close() {
      await producer.close();
      connection.disconnect();
    },
  };
}
