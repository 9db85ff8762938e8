import type { HaltCause } from "./halt.ts";
import type { Limits } from "./limits.ts";

type StepLimit = "switch-step-limit" | "load-step-limit" | "run-step-limit";

const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** Counts steps. Compiled code does `if (--meter.fuel < 0) meter.runOut()`, and nothing else. */
export class Meter {
  /** Steps until the nearest limit. */
  fuel: number;
  /** Steps that went into debug output. */
  forMessages = 0;
  /** What the run has left besides the fuel. */
  private reserve = 0;
  private nearest: StepLimit = "run-step-limit";
  private readonly limits: Limits;
  private readonly halt: (cause: HaltCause, message: string) => never;

  constructor(limits: Limits, halt: (cause: HaltCause, message: string) => never) {
    this.fuel = limits.stepsPerRun;
    this.limits = limits;
    this.halt = halt;
  }

  /** Holds back all but `steps` of what the run has left. Call it only while nothing is held back. */
  ration(steps: number, limit: StepLimit): void {
    if (steps >= this.fuel) return;
    this.reserve = this.fuel - steps;
    this.fuel = steps;
    this.nearest = limit;
  }

  endRation(): void {
    this.fuel += this.reserve;
    this.reserve = 0;
    this.nearest = "run-step-limit";
  }

  /** For work that grows with its data, such as a copy: it counts for the run, not for the switch. */
  chargeBulk(steps: number): void {
    this.reserve -= steps;
    if (this.reserve >= 0) return;
    this.endRation();
    if (this.fuel < 0) this.runOut();
  }

  runOut(): never {
    const { stepsPerSwitch, stepsAtLoad, stepsPerRun } = this.limits;
    const messages: Record<StepLimit, string> = {
      "switch-step-limit": `${grouped(stepsPerSwitch)} steps in the kernel, and no process ran`,
      "load-step-limit": `${grouped(stepsAtLoad)} steps in the kernel's module-level code`,
      "run-step-limit": `${grouped(stepsPerRun)} steps in one run`,
    };
    return this.halt(this.nearest, `Step limit reached: ${messages[this.nearest]}`);
  }
}
