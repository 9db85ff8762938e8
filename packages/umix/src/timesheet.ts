/**
 * What a run tells the CPU backstop, through memory that another thread can read at any moment.
 *
 * The backstop is for work that no step counts, such as a regular expression that backtracks. So
 * the runtimes note when the student's code is the one running, and allow time for all that is
 * counted. Each allowance is many times what that work takes on a slow and busy machine.
 */

const NANOSECONDS_FOR = {
  /** A call or a turn of a loop, with a quick built-in or a call of Umix. */
  step: 2000,
  /** One character of compiled JavaScript, which runs at most once between two steps. */
  character: 5,
  /** One element of a table that a built-in has made or filled. */
  element: 100,
} as const;

const IS_STUDENTS = 0;
const ALLOWED = 1;

export class Timesheet {
  static readonly BYTES: number = 2 * Float64Array.BYTES_PER_ELEMENT;
  readonly #cells: Float64Array;

  /** Without `memory`, nobody reads it. */
  constructor(memory: ArrayBufferLike = new ArrayBuffer(Timesheet.BYTES)) {
    this.#cells = new Float64Array(memory);
  }

  /** True in the student's code and in the built-ins that it calls. False in Umix's own work. */
  get isStudents(): boolean {
    return this.#cells[IS_STUDENTS] === 1;
  }

  /** The sum of all allowances so far. */
  get allowedMilliseconds(): number {
    return (this.#cells[ALLOWED] ?? 0) / 1e6;
  }

  /** Sets `isStudents` and returns its old value, which the caller restores afterwards. */
  setStudents(isStudents: boolean): boolean {
    const was = this.isStudents;
    this.#cells[IS_STUDENTS] = isStudents ? 1 : 0;
    return was;
  }

  allowSteps(count: number): void {
    this.allow(count * NANOSECONDS_FOR.step);
  }

  /** Allows for one step, and for so many characters of code after it. */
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
   * A host that cannot measure memory has this, to hear of each table that a built-in returns.
   * `owner` stands for the kernel or the process that gets it.
   */
  noteTable?(owner: object, table: object, elements: number): void;

  /** Every allowance passes through here. */
  allow(nanoseconds: number): void {
    this.#cells[ALLOWED] = (this.#cells[ALLOWED] ?? 0) + nanoseconds;
  }
}
