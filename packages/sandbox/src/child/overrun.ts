/** This pays for V8's pauses to optimise code, which come only after that code has run for long. */
const MOST_SAVED_MILLISECONDS = 2000;

/**
 * How far the student's code has fallen behind the time that is allowed for its counted work. Little
 * of an unused allowance is saved, so a built-in that hangs is stopped soon after a long run too.
 */
export class Overrun {
  /** Negative while the code is ahead. */
  milliseconds = 0;

  /** Adds one interval. */
  add(spentMilliseconds: number, allowedMilliseconds: number): void {
    const overrun = this.milliseconds + spentMilliseconds - allowedMilliseconds;
    this.milliseconds = Math.max(overrun, -MOST_SAVED_MILLISECONDS);
  }

  /** Returns a new overrun that has what this one has saved, and nothing that it owes. */
  withoutDebt(): Overrun {
    const next = new Overrun();
    next.milliseconds = Math.min(this.milliseconds, 0);
    return next;
  }
}
