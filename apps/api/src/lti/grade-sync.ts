/** Keeps the course site's grade book up to date, in the background. */
import type { GradeSyncQueue } from "#queue";
import { listDueColumns, markColumnsDue, type Database } from "#store";
import type { FastifyBaseLogger, FastifyReply, FastifyRequest } from "fastify";
import { pushColumn } from "./push.ts";

const POLL_INTERVAL_MS = 500;

/**
 * After any successful change by staff, schedules an immediate sync of every assignment's column in
 * the course site's grade book. Nearly any such change can alter a grade.
 */
export async function scheduleSyncAfterChange(
  db: Database,
  { method, credential, query, routeOptions }: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  if (routeOptions.config.name === "saveDraft") return;
  const byStaff = credential !== undefined && credential.person.role !== "student";
  const isChange = method !== "GET" && (query as { dryRun?: unknown } | null)?.dryRun !== true;
  if (byStaff && isChange && reply.statusCode < 300) await markColumnsDue(db, new Date());
}

/**
 * Polls the database for columns that are due to be synced, and queues a job for each. A column
 * stays due until it has been synced, so the next poll replaces a job that the queue has lost.
 * Returns a function that stops the polling.
 */
export async function startGradeSync(
  db: Database,
  queue: GradeSyncQueue,
  log: FastifyBaseLogger,
): Promise<() => Promise<void>> {
  const stop = new AbortController();
  const consumer = await queue.consume((assignment) =>
    pushColumn(db, assignment, stop.signal).catch((error: unknown) => {
      if (!stop.signal.aborted) log.error({ err: error }, "grades could not be sent");
    }),
  );
  let polling: Promise<unknown> | null = null;
  const timer = setInterval(() => {
    // An outage of the database is not logged here, because every failing request logs it already.
    polling ??= listDueColumns(db, new Date())
      .then((due) => Promise.all(due.map((assignment) => queue.add(assignment))))
      .catch(() => undefined)
      .finally(() => (polling = null));
  }, POLL_INTERVAL_MS);
  return async () => {
    clearInterval(timer);
    stop.abort();
    await consumer.close();
  };
}
