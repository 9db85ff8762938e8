/**
 * The queue of grading jobs. It decides only the order in which they run, and the database is the
 * source of truth. It does no harm if a job is lost or delivered twice, because the database
 * records which worker holds each grading, and counts the attempts. Each job is in a lane, which is
 * a priority class: `live` (public tests), `hidden` or `regrade`.
 */
import type { Lane } from "#store/gradings";
import type { Backend } from "./backend.ts";
import { consume, type Consumer, type ConsumerOptions } from "./consume.ts";
import { errorLogger, reasonOf } from "./error-log.ts";
import { openBackend, type QueueOptions } from "./open-backend.ts";

export interface Job {
  gradingId: string;
  lane: Lane;
  /**
   * The job's rank for fair queueing, which is how many recent turn-ins of the same student came
   * before this one. Among the jobs for public tests (the lane `live`), a lower number goes first,
   * so every student's first job precedes anyone's second.
   */
  turn?: number | undefined;
}

/** A job's `turn` is capped at this, so that every `live` job has priority over the other lanes. */
const MAX_LIVE_PRIORITY = 99;

/** BullMQ runs the lowest priority number first, and a job with priority 0 before all others. */
const PRIORITIES = { hidden: MAX_LIVE_PRIORITY + 1, regrade: MAX_LIVE_PRIORITY + 2 };
/**
 * On PostgreSQL, `addBulk` makes two temporary tables, which costs as much as adding this many jobs
 * one by one.
 */
const MIN_JOBS_FOR_BULK_ADD = 10;
const BATCH_SIZE = 500;

export async function openQueue(options: QueueOptions): Promise<GradingQueue> {
  const onError = errorLogger(options.log);
  return new GradingQueue(await openBackend("gradings", options, onError), onError);
}

export class GradingQueue {
  readonly #backend: Backend;
  readonly #onError: (error: unknown) => void;
  #lastCountError: string | null = null;

  constructor(backend: Backend, onError: (error: unknown) => void) {
    this.#backend = backend;
    this.#onError = onError;
  }

  get backend(): Backend["name"] {
    return this.#backend.name;
  }

  /** Why the last call of `countWaitingJobs` failed, or null if it succeeded. */
  get lastCountError(): string | null {
    return this.#lastCountError;
  }

  /**
   * Adds the jobs. It never rejects, because the workers periodically refill the queue from the
   * store with any job that is missing. A job that is in the queue already is not added again.
   */
  async add(jobs: Job[]): Promise<void> {
    const entries = jobs.map(({ gradingId, lane, turn = 0 }) => ({
      name: lane,
      data: { gradingId, lane },
      opts: {
        jobId: `${lane}-${gradingId}`,
        priority: lane === "live" ? Math.min(turn, MAX_LIVE_PRIORITY) : PRIORITIES[lane],
        removeOnComplete: true,
        removeOnFail: true,
      },
    }));
    const { producer } = this.#backend;
    try {
      if (entries.length < MIN_JOBS_FOR_BULK_ADD) {
        for (const { name, data, opts } of entries) await producer.add(name, data, opts);
        return;
      }
      for (let start = 0; start < entries.length; start += BATCH_SIZE) {
        await producer.addBulk(entries.slice(start, start + BATCH_SIZE));
      }
    } catch (error) {
      this.#onError(error);
    }
  }

  /**
   * Returns how many jobs wait in each lane, or null while the queue cannot be reached or written
   * to.
   */
  async countWaitingJobs(): Promise<Record<Lane, number> | null> {
    try {
      await this.#backend.checkWritable?.();
      const { producer } = this.#backend;
      const { waiting = 0, prioritized = 0 } = await producer.getJobCounts(
        "waiting",
        "prioritized",
      );
      const counts = await producer.getCountsPerPriority(Object.values(PRIORITIES));
      const hidden = counts[PRIORITIES.hidden] ?? 0;
      const regrade = counts[PRIORITIES.regrade] ?? 0;
      this.#lastCountError = null;
      return { live: waiting + prioritized - hidden - regrade, hidden, regrade };
    } catch (error) {
      this.#onError(error);
      this.#lastCountError = reasonOf(error);
      return null;
    }
  }

  /**
   * Starts a consumer that calls `handle` for each job. `lane` is undefined for a job that an older
   * version of this software queued.
   */
  consume(
    handle: (gradingId: string, lane?: Lane) => Promise<void>,
    options: ConsumerOptions,
  ): Promise<Consumer> {
    return consume(
      this.#backend,
      ({ gradingId = "", lane }) => handle(gradingId, lane as Lane | undefined),
      options,
    );
  }

  close(): Promise<void> {
    return this.#backend.close();
  }
}
