/** Umix's own state at an event of a recording. */
export interface Scene {
  /** The pids of the live processes, the oldest first. */
  live: number[];
}
