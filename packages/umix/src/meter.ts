import type { HaltCause } from "./halt.ts";
import type { Limits } from "./limits.ts";
import { formatWithCommas } from "./values.ts";

type StepLimit = "switch-step-limit" | "load-step-limit" | "run-step-limit";

/**
 * The meter counts steps, and halts the run at a step limit. A step is a call or one iteration of a
 * loop. All that compiled code does for a step is `if (--meter.fuel < 0) meter.runOut()`.
 */
export class Meter {
  /** The number of steps left before the limit that applies now. */
  fuel: number;
  /**
   * The value of `fuel` at which the running process's time slice ends. From then on, the process
   * asks Umix at each iteration of a loop whether it is preempted.
   */
  alarm = 0;
  /** The number of steps that the current call of the kernel has spent on debug output. */
  debugOutputSteps = 0;
  /**
   * The fuel that the run has left. It is saved here while the kernel runs on a budget of its own.
   */
  #savedRunFuel = 0;
  #budget = 0;
  /** The steps that `chargeBulk` has charged since the kernel's budget was opened. */
  #bulkSteps = 0;
  #bootCodeName = "";
  #activeLimit: StepLimit = "run-step-limit";
  readonly #limits: Limits;
  readonly #halt: (cause: HaltCause, message: string) => never;

  constructor(limits: Limits, halt: (cause: HaltCause, message: string) => never) {
    this.fuel = limits.stepsPerRun;
    this.#limits = limits;
    this.#halt = halt;
  }

  /**
   * Whether the running code is module-level code, or a set-up entry point such as InitSched. Both
   * run at boot.
   */
  get isBooting(): boolean {
    return this.#activeLimit === "load-step-limit";
  }

  /**
   * Starts a separate step limit, called a budget, for one call of a kernel entry point. The limit
   * is `stepsPerSwitch`.
   */
  openCallBudget(): void {
    this.#openBudget(this.#limits.stepsPerSwitch, "switch-step-limit");
  }

  /**
   * Opens the budget of code that runs once, at boot. `codeName` names that code in the error
   * message that is shown if the limit is reached.
   */
  openBootBudget(codeName: string): void {
    this.#bootCodeName = codeName;
    this.#openBudget(this.#limits.stepsAtLoad, "load-step-limit");
  }

  /**
   * Gives the kernel `steps` that are not taken from the run's fuel, so that a run lasts as long
   * with a slow kernel as with a quick one. No other budget may be open.
   */
  #openBudget(steps: number, limit: StepLimit): void {
    this.#savedRunFuel = this.fuel;
    this.#budget = steps;
    this.fuel = steps;
    this.#bulkSteps = 0;
    this.#activeLimit = limit;
  }

  /**
   * Closes the kernel's budget and returns the steps taken in it, or 0 if none is open. If bulk
   * work went over the budget, the excess is taken from the run's fuel.
   */
  closeBudget(): number {
    if (this.#activeLimit === "run-step-limit") return 0;
    const steps = this.#budget - this.fuel + this.#bulkSteps;
    this.fuel = this.#savedRunFuel - Math.max(0, steps - this.#budget);
    this.#activeLimit = "run-step-limit";
    return steps;
  }

  /**
   * Charges for bulk work, whose cost grows with its data, such as a memcpy. Bulk work can reach
   * the limit of the whole run, but never the limit of one kernel call.
   */
  chargeBulk(steps: number): void {
    if (this.#activeLimit === "run-step-limit") this.fuel -= steps;
    else {
      this.#bulkSteps += steps;
      if (this.#bulkSteps > this.#savedRunFuel + this.fuel) this.closeBudget();
    }
    if (this.fuel < 0) this.runOut();
  }

  /** Halts the run, with a message that names the step limit that was reached. */
  runOut(): never {
    const { stepsPerSwitch, stepsAtLoad, stepsPerRun } = this.#limits;
    const messages: Record<StepLimit, string> = {
      "switch-step-limit": `${formatWithCommas(stepsPerSwitch)} steps in the kernel without returning to a process`,
      "load-step-limit": `${formatWithCommas(stepsAtLoad)} steps in ${this.#bootCodeName}`,
      "run-step-limit": `${formatWithCommas(stepsPerRun)} steps in one run`,
    };
    return this.#halt(this.#activeLimit, `Step limit reached: ${messages[this.#activeLimit]}`);
  }
}
