/**
 * Runs a program under the scheduler. A tick is 10,000 steps of the program, or 10 ms of a Delay.
 */
import { Processes, SUSPENDED, System, pluralise, isInt32 } from "#umix";
import type { RunInputs, Calls, ProgramImage, Run } from "#umix";
import { POLICIES, type Unit } from "../kind.ts";
import type { Rule, State } from "../violation.ts";
import { SchedulerDriver } from "./scheduler-driver.ts";

const STEPS_IN_A_TICK = 10_000;
const MILLISECONDS_IN_A_TICK = 10;
/** The value of n for which SlowPrintf(n, …) takes one second for each character. */
const SLOWNESS_OF_ONE_SECOND = 7;
const MAX_SLOWNESS = 9;
/** Each tick of a Delay costs the run this many steps, so that no program can delay for ever. */
const STEPS_PER_DELAY_TICK = 10;
/**
 * The run halts after this many idle ticks in a row, as happens when a kernel does not implement
 * the program's policy. It is twice the timer interval in the students' starter kernel, so that
 * such a kernel gets a timer interrupt before the run halts.
 */
const MAX_IDLE_TICKS = 200_000;

class Timesharing {
  readonly #system: System;
  readonly #driver: SchedulerDriver;
  readonly #processes: Processes;
  /** For each pid, the ticks that the process must still be given before its code continues. */
  readonly #remainingTicks = new Map<number, number>();

  constructor(system: System, driver: SchedulerDriver) {
    this.#system = system;
    this.#driver = driver;
    this.#processes = new Processes(system);
  }

  run(image: ProgramImage): void {
    const system = this.#system;
    const driver = this.#driver;
    const processes = this.#processes;
    const remainingTicks = this.#remainingTicks;
    const wanted = String(system.inputs.settings?.policy).toUpperCase();
    driver.boot(POLICIES.find((name) => name === wanted) ?? "NOSCHEDPOLICY");
    const host = { machine: system, calls: this.#calls(), onAlarm: () => this.#onAlarm() };
    if (
      !driver.start(
        processes.add(
          () => image(host),
          (first) => first.call("Main", []),
        ),
      )
    )
      return;
    this.#setAlarm();
    let idleTicks = 0;
    while (processes.table.livePids.length > 0) {
      const task = processes.table.get(system.pid);
      idleTicks = task === undefined ? idleTicks + 1 : 0;
      if (idleTicks > MAX_IDLE_TICKS) this.#haltAsIdle();
      const ticks = remainingTicks.get(system.pid) ?? 0;
      if (task === undefined || ticks >= 1) {
        if (task) remainingTicks.set(task.pid, ticks - 1);
        system.meter.chargeBulk(STEPS_PER_DELAY_TICK);
        driver.tick();
        this.#setAlarm();
      } else if (processes.run(task)) this.#exit();
    }
  }

  #haltAsIdle(): never {
    const message = `SchedProc chose no process for ${pluralise(MAX_IDLE_TICKS, "tick")} in a row. Check that your kernel implements this program's policy`;
    return this.#driver.panic("nobody-can-run", message);
  }

  #setAlarm(): void {
    const { meter } = this.#system;
    meter.alarm = Math.max(0, meter.fuel - STEPS_IN_A_TICK);
  }

  #onAlarm(): boolean {
    this.#suspendForTicks(1, () => undefined);
    return true;
  }

  #suspendForTicks(ticks: number, finish: () => unknown): unknown {
    const { pid } = this.#system;
    this.#remainingTicks.set(pid, (this.#remainingTicks.get(pid) ?? 0) + ticks);
    return this.#processes.suspend(finish);
  }

  /**
   * Runs `call`, which is a Fork or a RequestCPUrate. If the kernel then chooses another process,
   * the caller is suspended until it is chosen again.
   */
  #runSchedulingEvent(call: () => unknown): unknown {
    const { pid } = this.#system;
    const caller = this.#processes.current;
    const result = call();
    if (this.#system.pid === pid) return result;
    caller.finishSystemCall = () => result;
    return SUSPENDED;
  }

  #fork(): number {
    const processes = this.#processes;
    const pid = processes.fork();
    if (pid < 0 || this.#driver.start(pid)) return pid;
    processes.table.remove(pid);
    return -1;
  }

  #exit(): unknown {
    this.#remainingTicks.delete(this.#system.pid);
    this.#processes.removeCurrent();
    this.#driver.end();
    return SUSPENDED;
  }

  #slowPrint(slowness: unknown, text: string): unknown {
    const exponent =
      Math.min(Math.max(Number(slowness) || 0, 0), MAX_SLOWNESS) - SLOWNESS_OF_ONE_SECOND;
    const ticks = (1000 / MILLISECONDS_IN_A_TICK) * 2 ** exponent;
    const characters = [...text].values();
    const printNext = (): unknown => {
      const { value: character } = characters.next();
      if (character === undefined) return undefined;
      this.#system.print(character);
      return this.#suspendForTicks(ticks, printNext);
    };
    return printNext();
  }

  #calls(): Calls {
    const system = this.#system;
    const driver = this.#driver;
    return {
      ...driver.programCalls(),
      Getpid: () => system.pid,
      Gettime: () => driver.referee.now * MILLISECONDS_IN_A_TICK,
      Fork: () => this.#runSchedulingEvent(() => this.#fork()),
      Exit: () => this.#exit(),
      // Programs for the assignment's old edition ask for a fraction, `amount` out of `outOf`, and
      // not for a percentage.
      RequestCPUrate: (amount, outOf) => {
        const percent =
          isInt32(outOf) && outOf > 0 ? (100 * Number(amount)) / outOf : Number(amount);
        return this.#runSchedulingEvent(() => driver.request(Math.trunc(percent) | 0));
      },
      Delay: (ms) =>
        this.#suspendForTicks(
          Math.max(Number(ms) || 0, 0) / MILLISECONDS_IN_A_TICK,
          () => undefined,
        ),
      SlowPrintf: (slowness, text) => this.#slowPrint(slowness, String(text)),
    };
  }
}

export function runProgram(inputs: RunInputs, image: ProgramImage): Run {
  const system = new System<Unit, Rule, State>(inputs, () => ({
    ...driver.progress(),
    workload: "",
  }));
  const driver: SchedulerDriver = new SchedulerDriver(system);
  return system.run(() => new Timesharing(system, driver).run(image));
}
