/** How things would stand under a right package, at an event of a recording. */
export interface Scene {
  /** It is -1 once the last thread has exited. */
  running: number;
  queue: number[];
  /** The bytes of the stack that each started thread really uses. */
  stacks: { id: number; base: number; top: number }[];
}
