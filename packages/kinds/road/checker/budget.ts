import type { CutOffReason } from "#protocol";

/**
 * Thrown when the model checker must abandon its search of schedules. The search is limited by
 * states, steps and bytes, and never by time, so it ends at the same point on every machine. The
 * reason "model" is not a limit: it means that the model cannot represent the student's code.
 */
export class SearchCutOffError extends Error {
  readonly reason: CutOffReason;

  constructor(reason: CutOffReason) {
    super(`The search was cut off (reason: ${reason})`);
    this.reason = reason;
  }
}

/** A number of steps or bytes that a search may use. */
export class SearchBudget {
  spent = 0;
  readonly #limit: number;
  readonly #reason: CutOffReason;

  constructor(limit: number, reason: CutOffReason) {
    this.#limit = limit;
    this.#reason = reason;
  }

  /** Throws a SearchCutOffError once more has been spent than the budget allows. */
  spend(amount: number): void {
    this.spent += amount;
    if (this.spent > this.#limit) throw new SearchCutOffError(this.#reason);
  }
}
