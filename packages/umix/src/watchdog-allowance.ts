/**
 * A run reports its time allowance to the CPU watchdog through shared memory, which the watchdog's
 * thread can read at any moment.
 *
 * The watchdog exists to stop work that is not counted in steps, such as a regular expression that
 * backtracks. So the runtimes note when the student's code is running, and add an allowance of time
 * for all the work that is counted. The watchdog stops the run if the CPU time in the student's
 * code goes too far past the sum of the allowances. Each allowance is many times what the work
 * takes on a slow and busy machine.
 */

const NANOSECONDS_FOR = {
  /** A call or one iteration of a loop, including a quick built-in or a call of Umix. */
  step: 2000,
  /** One character of compiled JavaScript, which runs at most once between two steps. */
  character: 5,
  /** One element of an array that a built-in has created or filled. */
  element: 100,
} as const;

const IN_STUDENT_CODE_INDEX = 0;
const ALLOWED_NANOSECONDS_INDEX = 1;

export class WatchdogAllowance {
  static readonly BYTES: number = 2 * Float64Array.BYTES_PER_ELEMENT;
  readonly #cells: Float64Array;

  /** `memory` is the buffer that the watchdog reads. It is left out when there is no watchdog. */
  constructor(memory: ArrayBufferLike = new ArrayBuffer(WatchdogAllowance.BYTES)) {
    this.#cells = new Float64Array(memory);
  }

  /**
   * Whether the student's code, or a built-in that it called, is running. It is false during Umix's
   * own work.
   */
  get isInStudentCode(): boolean {
    return this.#cells[IN_STUDENT_CODE_INDEX] === 1;
  }

  /** The sum of all allowances so far. */
  get allowedMilliseconds(): number {
    return (this.#cells[ALLOWED_NANOSECONDS_INDEX] ?? 0) / 1e6;
  }

  /** Sets `isInStudentCode` and returns its old value, which the caller restores afterwards. */
  setInStudentCode(isInStudentCode: boolean): boolean {
    const was = this.isInStudentCode;
    this.#cells[IN_STUDENT_CODE_INDEX] = isInStudentCode ? 1 : 0;
    return was;
  }

  allowSteps(count: number): void {
    this.allow(count * NANOSECONDS_FOR.step);
  }

  /**
   * Adds the allowance for one step, and for the `characters` of compiled code that may run after
   * it.
   */
  allowStep(characters: number): void {
    this.allow(NANOSECONDS_FOR.step + characters * NANOSECONDS_FOR.character);
  }

  allowCode(characters: number): void {
    this.allow(characters * NANOSECONDS_FOR.character);
  }

  allowElements(count: number): void {
    this.allow(count * NANOSECONDS_FOR.element);
  }

  /**
   * Counts an array that a built-in returned towards the memory limit. Only a host that cannot
   * measure memory, such as a browser, implements it. `owner` identifies the kernel or process
   * that gets the array.
   */
  countArray?(owner: object, array: object, elements: number): void;

  /**
   * Adds to the allowed time. Every other `allow…` method calls `allow`, so it is the only method
   * that a subclass needs to override.
   */
  allow(nanoseconds: number): void {
    this.#cells[ALLOWED_NANOSECONDS_INDEX] =
      (this.#cells[ALLOWED_NANOSECONDS_INDEX] ?? 0) + nanoseconds;
  }
}
