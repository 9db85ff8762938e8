/**
 * A worker takes a grading's id from the queue, claims that grading in the store, grades the file
 * and stores the reports. It also sweeps, which takes gradings back from dead workers and refills
 * the queue. At the lowest priority, it searches for the causes of failures.
 */
export { Postponed } from "./attempts.ts";
export { processesFor } from "./slots.ts";
export { startWorker, type Worker } from "./worker.ts";
