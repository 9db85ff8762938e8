/**
 * The state of the simulator, and not of the student's kernel, at one event of a recorded run. The
 * viewer draws it with picture.ts.
 */
export interface Scene {
  /** The pids of the live processes, the oldest first. */
  live: number[];
}
