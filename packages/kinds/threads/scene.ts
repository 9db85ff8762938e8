/**
 * The state of the threads at one event of a recording. `running` and the ready queue `queue` are
 * what a correct thread package would have.
 */
export interface Scene {
  /** The id of the running thread, or -1 once the last thread has exited. */
  running: number;
  queue: number[];
  /** The range of the stack that each started thread really uses, as depths in bytes. */
  stacks: { id: number; base: number; top: number }[];
}
