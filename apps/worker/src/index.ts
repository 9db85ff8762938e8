/**
 * A worker takes a grading's id from the queue, claims that grading in the store, grades the file
 * and stores the reports. It also periodically reclaims gradings from dead workers, and requeues
 * waiting gradings that are missing from the queue. At the lowest priority, it searches students'
 * files for the causes of their failed tests.
 */
export { Postponed } from "./attempts.ts";
export { sandboxProcessCount } from "./slots.ts";
export { startWorker, type Worker } from "./worker.ts";
