/**
 * The state of the threads at one event of a recording. `running` and the ready queue `queue` are
 * what a correct thread package would have.
 */
export interface Scene {
  /** The id of the running thread, or -1 once the last thread has exited. */
  running: number;
  queue: number[];
  /**
   * All threads share the process's stack. For each started thread, `base` and `top` bound the part
   * that it uses under the student's thread package, in bytes from the start of that stack.
   */
  stacks: { id: number; base: number; top: number }[];
}
