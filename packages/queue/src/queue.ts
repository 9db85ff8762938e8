/**
 * Says which grading to do next, and nothing else. A job may be lost or come twice: the store
 * decides who grades what, and counts the attempts.
 */
import { setTimeout as sleep } from "node:timers/promises";
import type { Backend } from "./backend.ts";
import { errorLogger, type QueueLog } from "./error-log.ts";
import { openPostgresBackend } from "./postgres-backend.ts";
import { openRedisBackend } from "./redis-backend.ts";
import { Gatherer } from "./gatherer.ts";

/** No regrade job starts while a live one waits. */
export type Lane = "live" | "regrade";

export interface Job {
  gradingId: string;
  lane: Lane;
}

export interface Consumer {
  /** Takes no more jobs, and waits for those under way. */
  close(): Promise<void>;
}

interface ConsumerOptions {
  concurrency: number;
  /** How long after a consumer's death its jobs go to another. */
  lockMs: number;
}

/** BullMQ runs jobs without a priority before all that have one. */
const PRIORITIES = { live: undefined, regrade: 1 };
/** On PostgreSQL, adding one job costs more than storing its turn-in, and hardly less than adding ten. */
const GATHERING_MS = 100;
const BATCH_SIZE = 500;
const GOODBYE_MS = 1_000;

/** On Redis if there is a URL for it, and otherwise in PostgreSQL. */
export async function openQueue(options: {
  databaseUrl: string;
  redisUrl?: string | undefined;
  log: QueueLog;
}): Promise<GradingQueue> {
  const onError = errorLogger(options.log);
  const backend = await (options.redisUrl === undefined
    ? openPostgresBackend(options.databaseUrl, onError)
    : openRedisBackend(options.redisUrl, onError));
  return new GradingQueue(backend, onError);
}

export class GradingQueue {
  readonly #gatherer = new Gatherer<Job>(GATHERING_MS, (jobs) => this.#addNow(jobs));
  readonly #backend: Backend;
  readonly #onError: (error: unknown) => void;

  constructor(backend: Backend, onError: (error: unknown) => void) {
    this.#backend = backend;
    this.#onError = onError;
  }

  get backend(): Backend["name"] {
    return this.#backend.name;
  }

  /** Never rejects: the sweep finds what could not be added. A job that is there is not doubled. */
  add(jobs: Job[]): Promise<void> {
    return this.#gatherer.add(jobs);
  }

  async #addNow(jobs: Job[]): Promise<void> {
    const entries = jobs.map(({ gradingId, lane }) => ({
      name: lane,
      data: { gradingId },
      opts: {
        jobId: `${lane}-${gradingId}`,
        priority: PRIORITIES[lane],
        removeOnComplete: true,
        removeOnFail: true,
      },
    }));
    try {
      for (let start = 0; start < entries.length; start += BATCH_SIZE) {
        await this.#backend.producer.addBulk(entries.slice(start, start + BATCH_SIZE));
      }
    } catch (error) {
      this.#onError(error);
    }
  }

  /** How many jobs wait in each lane. Null while the queue cannot be reached. */
  async waiting(): Promise<Record<Lane, number> | null> {
    try {
      const counts = await this.#backend.producer.getJobCounts("waiting", "prioritized");
      return { live: counts.waiting ?? 0, regrade: counts.prioritized ?? 0 };
    } catch (error) {
      this.#onError(error);
      return null;
    }
  }

  async consume(
    handle: (gradingId: string) => Promise<void>,
    { concurrency, lockMs }: ConsumerOptions,
  ): Promise<Consumer> {
    const underWay = new Set<Promise<void>>();
    const worker = await this.#backend.startWorker(
      ({ data }) => {
        const work = handle(data.gradingId).finally(() => underWay.delete(work));
        underWay.add(work);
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
      // BullMQ's own close waits for as long as its server is away.
      async close() {
        const closed = worker.close();
        await Promise.allSettled(underWay);
        await Promise.race([closed, sleep(GOODBYE_MS, undefined, { ref: false })]);
        await Promise.allSettled(underWay);
      },
    };
  }

  async close(): Promise<void> {
    await this.#gatherer.flush();
    await this.#backend.close();
  }
}
