import type { JumpFrame } from "#compiler-c/runtime";

/**
 * What the monitor, which checks a student's thread package (see monitor.ts), knows about one
 * thread.
 */
export class Thread {
  readonly id: number;
  /**
   * The function that the thread starts in, by index or by name, and its argument. This is null for
   * Main's thread.
   */
  readonly body: { callee: number | string; argument: number } | null;
  hasStarted: boolean;
  hasExited = false;
  /**
   * `base` and `top` bound the thread's part of the process's one stack, in bytes from the start of
   * that stack.
   */
  base = 0;
  top = 0;
  /**
   * The source line of the local array with which the package reserved the stack space before
   * `base`, or 0 if there is none.
   */
  reservingArrayLine = 0;
  /** The name of the package's function that the thread called last. */
  lastCallName = "";
  /** The frame of that call. */
  lastCallFrame: JumpFrame | null = null;
  /**
   * The result that the call should return: a thread id, or -1 if the call should fail. A
   * successful MyYieldThread is the exception: this is then its target, and its result is worked
   * out when the thread resumes.
   */
  expectedResult = 0;

  constructor(id: number, body: Thread["body"]) {
    this.id = id;
    this.body = body;
    this.hasStarted = body === null;
  }
}
