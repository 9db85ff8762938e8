/** The limits of a search. They are counted and not timed, so it ends at the same place everywhere. */
import type { CutOffReason } from "#protocol";

export class CutOff extends Error {
  readonly reason: CutOffReason;

  constructor(reason: CutOffReason) {
    super(`The search was cut off by its limit of ${reason}`);
    this.reason = reason;
  }
}

/** An amount that may be spent, of steps or of bytes. */
export class Budget {
  spent = 0;
  readonly #most: number;
  readonly #reason: CutOffReason;

  constructor(most: number, reason: CutOffReason) {
    this.#most = most;
    this.#reason = reason;
  }

  /** Throws a CutOff once it is used up. */
  spend(amount: number): void {
    this.spent += amount;
    if (this.spent > this.#most) throw new CutOff(this.#reason);
  }
}
