import type { Queue, WorkerOptions } from "bullmq";

export type JobData = Record<string, string>;

type Processor = (job: { data: JobData }) => Promise<void>;
type Tuning = Omit<WorkerOptions, "connection">;

interface BackendWorker {
  close(): Promise<void>;
}

/** All that differs between BullMQ on Redis and on PostgreSQL. */
export interface Backend {
  name: "redis" | "postgres";
  /** Its calls fail at once while the server is away. */
  producer: Pick<Queue<JobData>, "add" | "addBulk" | "getJobCounts" | "getCountsPerPriority">;
  /** Rejects if the server answers reads and refuses writes. Absent where the store would too. */
  checkWritable?(): Promise<unknown>;
  /** Workers wait for the server to come back. */
  startWorker(processor: Processor, tuning: Tuning): BackendWorker | Promise<BackendWorker>;
  close(): Promise<void>;
}
