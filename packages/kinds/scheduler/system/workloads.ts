/**
 * Runs a workload, which is a list of operations such as fork, exit and request. A workload does
 * only what real programs could do, so only the running process can fork, exit or request a share
 * of the CPU. If an operation names another process, ticks pass until the kernel chooses that
 * process.
 */
import { MAXPROCS, ProcessTable, System, printWorkload, type RunInputs, type Run } from "#umix";
import type { Unit } from "../kind.ts";
import type { Rule, State } from "../violation.ts";
import {
  grammar,
  jobsIn,
  policyOf,
  type Actor,
  type JobOperation,
  type Operation,
} from "../workload.ts";
import type { ProcessRecord } from "./referee.ts";
import { SchedulerDriver } from "./scheduler-driver.ts";

/**
 * The operation "request:same" makes a process ask again for its current share of the CPU. A
 * process that has no share asks for this percentage instead, so that its request is refused.
 */
const INVALID_PERCENT = 101;
/**
 * The maximum number of ticks to wait for the process that must perform the next operation, once
 * the kernel has broken a rule about which process runs. Such a kernel may never choose that
 * process, so the run then ends.
 */
const MAX_WAIT_TICKS_AFTER_VIOLATION = 2000;

class WorkloadRunner {
  /** How many operations have been begun. */
  operationsStarted = 0;
  /**
   * How many ticks have been spent waiting for a process to be scheduled. They are counted only
   * once the kernel has broken a rule about which process runs.
   */
  #ticksWaitedAfterViolation = 0;
  readonly #system: System;
  readonly #driver: SchedulerDriver;
  readonly #table = new ProcessTable<{ ticksNeeded: number }>();

  constructor(system: System, driver: SchedulerDriver) {
    this.#system = system;
    this.#driver = driver;
  }

  run(operations: readonly Operation[]): void {
    const driver = this.#driver;
    driver.boot(policyOf(operations));
    this.operationsStarted = operations[0]?.kind === "policy" ? 1 : 0;
    const [firstJob, ...laterJobs] = jobsIn(operations);
    this.#start(firstJob?.needs ?? Infinity);
    if (firstJob) {
      this.operationsStarted = operations.length;
      this.#runJobs(laterJobs);
    }
    for (const operation of operations.slice(this.operationsStarted)) {
      if (this.#isOver) break;
      this.operationsStarted++;
      this.#runOperation(operation);
    }
    while (!this.#isOver) if (this.#waitFor(undefined)) this.#exit();
  }

  get #isOver(): boolean {
    return (
      this.#table.livePids.length === 0 ||
      this.#ticksWaitedAfterViolation > MAX_WAIT_TICKS_AFTER_VIOLATION
    );
  }

  #tickWhileWaiting(): void {
    this.#driver.tick();
    if (this.#driver.referee.hasSeenUnfairness) this.#ticksWaitedAfterViolation++;
  }

  /** Each job is forked when it arrives, and exits once it has had the ticks that it needs. */
  #runJobs(jobs: readonly JobOperation[]): void {
    const driver = this.#driver;
    const table = this.#table;
    const system = this.#system;
    let forked = 0;
    while (!this.#isOver) {
      const running = driver.referee.recordOf(system.pid);
      const next = jobs[forked];
      const canFork = running !== undefined && table.livePids.length < MAXPROCS;
      if (running && running.ticks >= (table.get(running.pid)?.ticksNeeded ?? Infinity))
        this.#exit();
      else if (canFork && next && next.arrival <= driver.referee.now) {
        forked++;
        this.#start(next.needs);
      } else if (running) {
        this.#ticksWaitedAfterViolation = 0;
        driver.tick();
      } else this.#tickWhileWaiting();
    }
  }

  #runOperation(operation: Operation): void {
    const driver = this.#driver;
    if (operation.kind === "run") {
      for (let ticks = operation.ticks; ticks > 0; ticks--) driver.tick();
      return;
    }
    const record = this.#waitFor("by" in operation ? operation.by : undefined);
    if (record === undefined) return;
    if (operation.kind === "fork") this.#start(Infinity);
    else if (operation.kind === "exit") this.#exit();
    else if (operation.kind === "request") {
      const { percent } = operation;
      driver.request(percent === "same" ? record.share || INVALID_PERCENT : percent);
    }
  }

  /**
   * Lets ticks pass until the process `who` runs, or any process if `who` is undefined, and returns
   * the referee's record of that process. Returns undefined if the process does not exist or is not
   * guaranteed to run, or if the run ends first.
   */
  #waitFor(who: Actor): ProcessRecord | undefined {
    const driver = this.#driver;
    const system = this.#system;
    const { referee } = driver;
    const named = who === "new" ? referee.live.at(-1) : referee.recordOf(who ?? 0);
    if (
      who !== undefined &&
      (named === undefined || (named.pid !== system.pid && !referee.isGuaranteedToRun(named)))
    )
      return undefined;
    // This loop ends, because a kernel that never chooses the process breaks a rule against
    // starving.
    while (named ? system.pid !== named.pid : system.pid === 0) {
      if (this.#isOver) return undefined;
      this.#tickWhileWaiting();
    }
    this.#ticksWaitedAfterViolation = 0;
    return referee.recordOf(system.pid);
  }

  #start(ticksNeeded: number): void {
    const pid = this.#table.add(() => ({ ticksNeeded }));
    if (pid > 0) this.#driver.start(pid);
  }

  #exit(): void {
    this.#table.remove(this.#system.pid);
    this.#driver.end();
  }
}

export function runWorkload(inputs: RunInputs, operations: readonly Operation[]): Run {
  const system = new System<Unit, Rule, State>(inputs, () => ({
    ...driver.progress(),
    workload: printWorkload(grammar, operations.slice(0, runner.operationsStarted)),
  }));
  const driver: SchedulerDriver = new SchedulerDriver(system);
  const runner: WorkloadRunner = new WorkloadRunner(system, driver);
  return system.run(() => runner.run(operations));
}
