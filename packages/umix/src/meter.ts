import type { HaltCause } from "./halt.ts";
import type { Limits } from "./limits.ts";
import { grouped } from "./values.ts";

type StepLimit = "switch-step-limit" | "load-step-limit" | "run-step-limit";

/** Counts steps. Compiled code does `if (--meter.fuel < 0) meter.runOut()`, and nothing else. */
export class Meter {
  /** Steps until the nearest limit. */
  fuel: number;
  /** When `fuel` is down to this, a process in a loop asks whether it must give way. */
  alarm = 0;
  /** Steps that went into debug output. */
  forMessages = 0;
  /** What the run has left, kept aside while the kernel works on a budget of its own. */
  #reserve = 0;
  #budget = 0;
  #bulk = 0;
  #starting = "";
  #nearest: StepLimit = "run-step-limit";
  readonly #limits: Limits;
  readonly #halt: (cause: HaltCause, message: string) => never;

  constructor(limits: Limits, halt: (cause: HaltCause, message: string) => never) {
    this.fuel = limits.stepsPerRun;
    this.#limits = limits;
    this.#halt = halt;
  }

  /** Whether the code that is running is module-level code, or the entry point that sets things up. */
  get isStarting(): boolean {
    return this.#nearest === "load-step-limit";
  }

  /** Opens the budget of one call of an entry point. */
  openCallBudget(): void {
    this.#openBudget(this.#limits.stepsPerSwitch, "switch-step-limit");
  }

  /** Opens the budget of code that runs once, at the start. `what` names that code in a message. */
  openStartBudget(what: string): void {
    this.#starting = what;
    this.#openBudget(this.#limits.stepsAtLoad, "load-step-limit");
  }

  /**
   * Gives the kernel `steps` on top of the run's own, so that a slow kernel lasts as long as a
   * quick one. Budgets do not nest.
   */
  #openBudget(steps: number, limit: StepLimit): void {
    this.#reserve = this.fuel;
    this.fuel = this.#budget = steps;
    this.#bulk = 0;
    this.#nearest = limit;
  }

  /** Gives the steps taken, or 0 if none is open. The run pays for bulk work that it had no room for. */
  closeBudget(): number {
    if (this.#nearest === "run-step-limit") return 0;
    const steps = this.#budget - this.fuel + this.#bulk;
    this.fuel = this.#reserve - Math.max(0, steps - this.#budget);
    this.#nearest = "run-step-limit";
    return steps;
  }

  /** For work that grows with its data, such as a copy. Only the run's limit can stop it. */
  chargeBulk(steps: number): void {
    if (this.#nearest === "run-step-limit") this.fuel -= steps;
    else if ((this.#bulk += steps) > this.#reserve + this.fuel) this.closeBudget();
    if (this.fuel < 0) this.runOut();
  }

  runOut(): never {
    const { stepsPerSwitch, stepsAtLoad, stepsPerRun } = this.#limits;
    const messages: Record<StepLimit, string> = {
      "switch-step-limit": `${grouped(stepsPerSwitch)} steps in the kernel, and no process ran`,
      "load-step-limit": `${grouped(stepsAtLoad)} steps in ${this.#starting}`,
      "run-step-limit": `${grouped(stepsPerRun)} steps in one run`,
    };
    return this.#halt(this.#nearest, `Step limit reached: ${messages[this.#nearest]}`);
  }
}
