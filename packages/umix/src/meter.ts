import type { HaltCause } from "./halt.ts";
import type { Limits } from "./limits.ts";

type StepLimit = "switch-step-limit" | "load-step-limit" | "run-step-limit";

const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** Counts steps. Compiled code does `if (--meter.fuel < 0) meter.runOut()`, and nothing else. */
export class Meter {
  /** Steps until the nearest limit. */
  fuel = 0;
  /** What `used` will be when the fuel is gone. */
  #usedWhenEmpty = 0;
  #nearest: StepLimit = "run-step-limit";
  readonly #limits: Limits;
  readonly #halt: (cause: HaltCause, message: string) => never;

  constructor(limits: Limits, halt: (cause: HaltCause, message: string) => never) {
    this.#limits = limits;
    this.#halt = halt;
    this.enterProgram();
  }

  get used(): number {
    return this.#usedWhenEmpty - this.fuel;
  }

  enterLoad(): void {
    this.#allow(this.#limits.stepsAtLoad, "load-step-limit");
  }

  enterKernel(): void {
    this.#allow(this.#limits.stepsPerSwitch, "switch-step-limit");
  }

  enterProgram(): void {
    this.#allow(Infinity, "run-step-limit");
  }

  /**
   * Charges a built-in's work to the run but not to the switch, so that a kernel which fills its
   * memory in a few huge calls is told about memory, not about steps.
   */
  chargeBulk(steps: number): void {
    const fuel = this.fuel;
    this.#usedWhenEmpty += steps;
    this.#allow(fuel, this.#nearest);
  }

  runOut(): never {
    const { stepsPerSwitch, stepsAtLoad, stepsPerRun } = this.#limits;
    const messages: Record<StepLimit, string> = {
      "switch-step-limit": `${grouped(stepsPerSwitch)} steps in the kernel, and no process ran`,
      "load-step-limit": `${grouped(stepsAtLoad)} steps in the kernel's module-level code`,
      "run-step-limit": `${grouped(stepsPerRun)} steps in one run`,
    };
    return this.#halt(this.#nearest, `Step limit reached: ${messages[this.#nearest]}`);
  }

  #allow(steps: number, limit: StepLimit): void {
    const used = this.used;
    const leftInRun = this.#limits.stepsPerRun - used;
    this.fuel = steps < leftInRun ? steps : leftInRun;
    this.#nearest = steps < leftInRun ? limit : "run-step-limit";
    this.#usedWhenEmpty = used + this.fuel;
  }
}
