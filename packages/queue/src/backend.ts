import type { Queue, WorkerOptions } from "bullmq";

export type JobData = Record<string, string>;

/** The function that handles one job, which BullMQ calls a processor. */
type Processor = (job: { data: JobData }) => Promise<void>;
type WorkerSettings = Omit<WorkerOptions, "connection">;

interface BackendWorker {
  close(): Promise<void>;
}

/** The operations that differ between BullMQ on Redis and BullMQ on PostgreSQL. */
export interface Backend {
  name: "redis" | "postgres";
  /**
   * The producer's calls reject immediately, without retrying, while Redis or PostgreSQL is down.
   */
  producer: Pick<Queue<JobData>, "add" | "addBulk" | "getJobCounts" | "getCountsPerPriority">;
  /**
   * Rejects if Redis answers reads but refuses writes. PostgreSQL needs no such check, because the
   * store's own writes would fail too.
   */
  checkWritable?(): Promise<unknown>;
  /** While Redis or PostgreSQL is down, the worker waits for it to come back. */
  startWorker(
    processor: Processor,
    settings: WorkerSettings,
  ): BackendWorker | Promise<BackendWorker>;
  close(): Promise<void>;
}
