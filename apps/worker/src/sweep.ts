import type { Logger } from "pino";
import type { GradingQueue } from "#queue";
import type { Database } from "#store";
import { failExpiredAttempts, listClaimable, type Lane } from "#store/gradings";

/**
 * The queue's lanes, which are its priority classes. `live` has the gradings of public tests, which
 * students are waiting for, `hidden` the postponed gradings of hidden tests, and `regrade` the
 * gradings of regrades.
 */
const LANES: Lane[] = ["live", "hidden", "regrade"];
/**
 * A lane is refilled only when fewer jobs than this wait in it, so a long backlog makes the sweep
 * no slower.
 */
const LOW_WATER = 200;
const REFILL_SIZE = 1_000;

export interface SweepOptions {
  db: Database;
  queue: GradingQueue;
  log: Logger;
}

/**
 * Makes the queue agree with the store: fails the attempts whose worker's lease has expired, and
 * adds the jobs that were lost or never added. Returns false if the queue cannot be used.
 */
export async function sweep({ db, queue, log }: SweepOptions): Promise<boolean> {
  for (const gradingId of await failExpiredAttempts(db)) {
    log.warn(
      { gradingId },
      "a worker stopped renewing its lease, so its attempt at this grading was marked as failed",
    );
  }
  const waiting = await queue.countWaitingJobs();
  if (waiting === null) return false;
  for (const lane of LANES.filter((name) => waiting[name] < LOW_WATER)) {
    const gradings = await listClaimable(db, lane, REFILL_SIZE);
    // Only the counts are compared. A leftover job for a finished grading can therefore hide that
    // another job is missing, but only until a worker takes the leftover one.
    if (gradings.length <= waiting[lane]) continue;
    // `turn` orders the jobs within a lane, so that each student's first job comes first.
    await queue.add(gradings.map(({ id, turn }) => ({ gradingId: id, lane, turn })));
  }
  return true;
}
