/**
 * The state at an event of a recording. `running` and `queue` are what a correct package would
 * have.
 */
export interface Scene {
  /** The id of the running thread, or -1 once the last thread has exited. */
  running: number;
  queue: number[];
  /** The bytes of the stack that each started thread really uses. */
  stacks: { id: number; base: number; top: number }[];
}
