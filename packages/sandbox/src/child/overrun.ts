/**
 * How far the student's code has fallen behind the time that is allowed for its counted work.
 *
 * Later allowances make up for a pause, such as V8's collecting or compiling. Unused ones are not
 * saved, so a built-in that hangs is stopped as soon after a long run as after a short one.
 */
export class Overrun {
  milliseconds = 0;

  /** Adds one interval. */
  add(spentMilliseconds: number, allowedMilliseconds: number): void {
    this.milliseconds = Math.max(0, this.milliseconds + spentMilliseconds - allowedMilliseconds);
  }
}
