/**
 * The student's code is allowed some CPU time for each step that it takes. At most this much unused
 * allowance is carried forward. The carried time covers V8's pauses to optimise code, which come
 * only after that code has run for a long time.
 */
const MAX_CARRYOVER_MILLISECONDS = 2000;

/**
 * The time that the student's code has taken beyond what is allowed for its counted steps. Only a
 * little unused allowance is carried forward, so a built-in that hangs is stopped soon, even at the
 * end of a long run.
 */
export class Overrun {
  /** This is negative while the code has taken less time than it is allowed. */
  milliseconds = 0;

  /**
   * Adds the time that was spent, and the time that was allowed, in one interval of the watchdog.
   */
  add(spentMilliseconds: number, allowedMilliseconds: number): void {
    const overrun = this.milliseconds + spentMilliseconds - allowedMilliseconds;
    this.milliseconds = Math.max(overrun, -MAX_CARRYOVER_MILLISECONDS);
  }

  /**
   * Returns a copy that keeps any unused allowance, and starts from zero if time has been
   * overspent.
   */
  withoutOverspend(): Overrun {
    const next = new Overrun();
    next.milliseconds = Math.min(this.milliseconds, 0);
    return next;
  }
}
