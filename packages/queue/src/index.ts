export type { QueueLog } from "./error-log.ts";
export { type Consumer, GradingQueue, type Job, type Lane, openQueue } from "./queue.ts";
