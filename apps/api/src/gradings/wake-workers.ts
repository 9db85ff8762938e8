import * as store from "#store";
import type { RequestContext } from "../handler-types.ts";

/**
 * At most this many jobs are queued here. They are enough to start the workers, which periodically
 * refill the queue from the database.
 */
const MAX_INITIAL_JOBS = 200;

/**
 * Queues up to MAX_INITIAL_JOBS of the assignment's waiting gradings. Call this after committing
 * many gradings. If queueing fails, the workers find the gradings when they next refill the queue.
 */
export async function wakeWorkers(
  { db, enqueue }: RequestContext,
  assignment: string,
): Promise<void> {
  enqueue(await store.listQueuedGradings(db, assignment, MAX_INITIAL_JOBS).catch(() => []));
}
