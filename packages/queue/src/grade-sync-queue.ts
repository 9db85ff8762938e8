/**
 * The queue of assignments whose grades must be sent ("pushed") to the course site. It does no harm
 * if a job is lost or delivered twice, because the database records what was sent and when to try
 * again.
 */
import { consume, type Consumer } from "./consume.ts";
import { errorLogger } from "./error-log.ts";
import { openBackend, type QueueOptions } from "./open-backend.ts";

export interface GradeSyncQueue {
  /** Never rejects. A job that is in the queue already is not added again. */
  add(assignment: string): Promise<void>;
  /** Handles one job at a time, because course sites limit concurrent requests. */
  consume(handle: (assignment: string) => Promise<void>): Promise<Consumer>;
  close(): Promise<void>;
}

/** A job is handed to another consumer if its lock is not renewed within this time. */
const JOB_LOCK_MS = 5_000;

export async function openGradeSyncQueue(options: QueueOptions): Promise<GradeSyncQueue> {
  const onError = errorLogger(options.log);
  const backend = await openBackend("pushes", options, onError);
  return {
    async add(assignment) {
      const opts = { jobId: `push-${assignment}`, removeOnComplete: true, removeOnFail: true };
      await backend.producer.add("push", { assignment }, opts).catch(onError);
    },
    consume: (handle) =>
      consume(backend, ({ assignment = "" }) => handle(assignment), {
        concurrency: 1,
        lockMs: JOB_LOCK_MS,
      }),
    close: () => backend.close(),
  };
}
