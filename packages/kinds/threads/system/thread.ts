import type { JumpFrame } from "#compiler-c/runtime";

/** What the monitor knows about one thread of the student's package. */
export class Thread {
  readonly id: number;
  /**
   * The function that the thread starts in, by index or by name, and its argument. This is null for
   * Main's thread.
   */
  readonly body: { callee: number | string; argument: number } | null;
  hasStarted: boolean;
  hasExited = false;
  /** The thread's stack reaches from the depth `base` to the depth `top`. */
  base = 0;
  top = 0;
  /** The line of the array that reserves the space below `base`, or 0 if there is none. */
  reservedAt = 0;
  /** The name of the package's function that the thread called last. */
  call = "";
  /** The frame of that call. */
  entry: JumpFrame | null = null;
  /** The id that the call should return. */
  due = 0;

  constructor(id: number, body: Thread["body"]) {
    this.id = id;
    this.body = body;
    this.hasStarted = body === null;
  }
}
