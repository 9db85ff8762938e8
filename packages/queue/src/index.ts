/**
 * Tells workers which grading to do next, through BullMQ, which keeps its jobs in either Redis or
 * PostgreSQL. A job is only a grading's id and its lane (its priority class), so losing the queue
 * loses nothing: workers fill it again from the database.
 */
export type { Consumer } from "./consume.ts";
export type { QueueLog } from "./error-log.ts";
export { openGradeSyncQueue, type GradeSyncQueue } from "./grade-sync-queue.ts";
export { GradingQueue, type Job, openQueue } from "./queue.ts";
