import * as store from "#store";
import type { RequestContext } from "../handler-types.ts";

/**
 * At most this many jobs are queued here. They are enough to start the workers, which periodically
 * refill the queue from the database.
 */
const FIRST_JOBS = 200;

/**
 * Queues up to FIRST_JOBS of the assignment's waiting gradings. Call this after committing many
 * gradings. If it fails, the workers find them when they next refill the queue.
 */
export async function wakeWorkers(
  { db, enqueue }: RequestContext,
  assignment: string,
): Promise<void> {
  enqueue(await store.listQueuedGradings(db, assignment, FIRST_JOBS).catch(() => []));
}
