import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import type { Engine } from "#engine";
import { deleteWorker, listClaimable, recordHeartbeat, type Lane } from "#store/gradings";
import { type AttemptOptions, Attempts } from "./attempts.ts";
import { GraderCache } from "./grader-cache.ts";
import { repeat } from "./repeat.ts";
import { Searcher } from "./searcher.ts";
import { Slots } from "./slots.ts";
import { sweep, type SweepOptions } from "./sweep.ts";

const SWEEP_INTERVAL_MS = 1_000;
const HEARTBEAT_MS = 2_000;
const SPARE_POLL_MS = 100;
const SEARCH_POLL_MS = 500;
const DATABASE_BATCH_SIZE = 100;

/**
 * A grading's hidden tests can be postponed while other students wait for their public tests. After
 * this long they are overdue. One overdue grading is run after every few other jobs, so that none
 * starves.
 */
const OVERDUE_SECONDS = 60;
const JOBS_BETWEEN_OVERDUE_CHECKS = 3;
const PAUSE_IF_NONE_OVERDUE_MS = 1_000;

interface WorkerOptions extends AttemptOptions, SweepOptions {
  /** How many files are graded at once. The engine needs `sandboxProcessCount(slots)` processes. */
  slots: number;
  /**
   * The function that searches for the cause of a failed test. If it is absent, the worker makes no
   * such searches. Searching needs one more sandbox process.
   */
  diagnose?: Engine["diagnose"];
  version: string;
  /**
   * The error that keeps the operating system (bubblewrap) from isolating the sandbox, or null if
   * there is none. Staff are shown it.
   */
  confinementTrouble: string | null;
}

export interface Worker {
  /** Returns whether the worker has reached the database within the last `leaseMs`. */
  isHealthy(): boolean;
  /** Finishes the gradings under way. The database, the queue and the engine stay open. */
  stop(): Promise<void>;
}

export async function startWorker(options: WorkerOptions): Promise<Worker> {
  const { db, queue, log, leaseMs, slots, version, confinementTrouble } = options;
  const identity = {
    id: randomUUID(),
    host: hostname(),
    pid: process.pid,
    slots,
    version,
    confinementTrouble,
  };
  const gradingSlots = new Slots(slots);
  const graders = new GraderCache(db);
  const attempts = new Attempts(options, gradingSlots, graders);
  const searcher = options.diagnose && new Searcher(options, options.diagnose, graders);
  let lastHeartbeat = -Infinity;

  async function heartbeat(): Promise<void> {
    await attempts.renewLeases();
    await searcher?.renewLease();
    await recordHeartbeat(db, identity, queue.lastCountError);
    lastHeartbeat = performance.now();
  }

  /**
   * Reconciles the queue with the database (a sweep). While the queue is down, turn-ins are taken
   * straight from the database, but regrades wait until the queue is back. The lane "live" has the
   * public tests of turn-ins, and "hidden" has their postponed hidden tests.
   */
  async function sweepOrGradeWithoutQueue(stopped: AbortSignal): Promise<void> {
    if (await sweep(options)) return;
    for (const lane of ["live", "hidden"] as const) {
      const gradings = await listClaimable(db, lane, DATABASE_BATCH_SIZE);
      for (const { id } of gradings) if (!stopped.aborted) await attempts.run(id);
    }
  }

  /**
   * The spare slot is an extra grading slot, which opens for public tests while the other slots are
   * busy with long background work. This function takes gradings straight from the database,
   * because the queue hands out no further job while all of this worker's jobs are running.
   */
  async function fillSpareSlot(stopped: AbortSignal): Promise<void> {
    if (!gradingSlots.isSpareOpen) return;
    for (const { id } of await listClaimable(db, "live", DATABASE_BATCH_SIZE)) {
      if (stopped.aborted || !gradingSlots.isSpareOpen) return;
      await attempts.runFirstPublicAttempt(id);
    }
  }

  let jobs = 0;
  let nextOverdueCheckAt = 0;
  async function takeJob(gradingId: string, lane?: Lane): Promise<void> {
    await attempts.run(gradingId, lane);
    jobs += 1;
    if (jobs % JOBS_BETWEEN_OVERDUE_CHECKS !== 0 || performance.now() < nextOverdueCheckAt) return;
    const [overdue] = await listClaimable(db, "hidden", 1, OVERDUE_SECONDS).catch(() => []);
    if (overdue) await attempts.run(overdue.id);
    else nextOverdueCheckAt = performance.now() + PAUSE_IF_NONE_OVERDUE_MS;
  }

  const consumer = await queue.consume(takeJob, {
    // The worker takes one job more than it has slots, so that the engine need not idle while we
    // talk to the database.
    concurrency: slots + 1,
    lockMs: leaseMs,
  });
  const warn = (what: string) => (err: unknown) => log.warn({ err }, `${what} failed`);
  const stopHeartbeat = repeat(heartbeat, Math.min(HEARTBEAT_MS, leaseMs / 4), warn("heartbeat"));
  const stopSweep = repeat(sweepOrGradeWithoutQueue, SWEEP_INTERVAL_MS, warn("sweep"));
  const stopSpare = repeat(fillSpareSlot, SPARE_POLL_MS, warn("filling the spare slot"));
  const stopSearching =
    searcher &&
    repeat(
      (stopped) => searcher.searchWhileAllowed(stopped),
      SEARCH_POLL_MS,
      warn("searching for the cause of a failed test"),
    );

  return {
    isHealthy: () => performance.now() - lastHeartbeat < leaseMs,
    async stop() {
      await Promise.all([stopSweep(), stopSpare(), stopSearching?.(), consumer.close()]);
      await stopHeartbeat();
      await deleteWorker(db, identity.id).catch(warn("removing this worker from the database"));
    },
  };
}
