/**
 * The dispatcher runs processes that can block, sleep and race with each other.
 *
 * Computing takes no simulated time. The clock moves only when no process can run, and it then
 * jumps to the time at which the next sleeper wakes.
 *
 * A choice point is a moment at which another process may be dispatched: a system call, an access
 * to shared memory, or a process stopping. If more than one process could run, the dispatcher asks
 * a Schedule, so repeating the Schedule's choices repeats the run exactly.
 */
import { NO_CODE, SUSPENDED } from "./machine.ts";
import { MAXPROCS, ProcessTable } from "./process-table.ts";
import { Processes } from "./processes.ts";
import { removeFrom } from "./remove-from.ts";
import type { Schedule } from "./schedule.ts";
import type { System } from "./system.ts";

export interface DispatchEvents {
  /** Called when no process can run, just before the clock advances or the run ends. */
  onIdle?: () => void;
  /** These two are called before and after the clock advances to the next wake-up time. */
  beforeClockAdvance?: () => void;
  afterClockAdvance?: () => void;
  /**
   * Called when the current process's entry point returns. The process exits unless this returns
   * true.
   */
  onReturn?: () => boolean;
  onPreempt?: (next: number) => void;
}

export class Dispatcher {
  readonly processes: Processes;
  /** The simulated time, in seconds. */
  now = 0;
  readonly #system: System;
  readonly #schedule: Schedule;
  readonly #events: DispatchEvents;
  /** The ready queue. The pid that has been ready longest comes first. */
  readonly #ready: number[] = [];
  /** Whether each pid is blocked. */
  readonly #blocked = new Array<boolean>(MAXPROCS + 1).fill(false);
  /** The sleeping pids. The one that will wake first is at the end. */
  readonly #sleepers: number[] = [];
  /** The time at which each sleeping pid will wake. */
  readonly #wakeTimes = new Array<number>(MAXPROCS + 1).fill(0);
  /**
   * How many choice points each pid has reached. Index 0 counts the choices at which no process was
   * running.
   */
  readonly #choicePointCounts = new Array<number>(MAXPROCS + 1).fill(0);
  /** The pid that the schedule has chosen to preempt the current process, or 0. */
  #preemptor = 0;

  constructor(system: System, schedule: Schedule, events: DispatchEvents) {
    this.#system = system;
    this.#schedule = schedule;
    this.#events = events;
    this.processes = new Processes(system);
  }

  /** Carries out Fork, and makes the child ready. */
  fork(): unknown {
    return this.preemptibleCall(() => this.makeReady(this.processes.fork()));
  }

  /** Ends the current process. */
  exit(): typeof SUSPENDED {
    this.#system.addRecordingEvent("exit", 0, NO_CODE);
    this.processes.removeCurrent();
    return SUSPENDED;
  }

  /** Appends `pid` to the ready queue, unless it is the -1 of a failed Fork. Returns `pid`. */
  makeReady(pid: number): number {
    if (pid > 0) this.#ready.push(pid);
    return pid;
  }

  /**
   * Carries out a system call, which is a choice point. If the caller is preempted here, `call` is
   * put off until the caller runs again. `argument` is passed to `call`.
   */
  preemptibleCall(call: (argument: unknown) => unknown, argument?: unknown): unknown {
    if (!this.#tryPreempt()) return call(argument);
    return this.processes.suspend(call.bind(null, argument));
  }

  /**
   * Handles the choice point before an access to shared memory. Returns true if the current process
   * is preempted. Either way, `access` is called just before the process really makes the access.
   */
  preemptibleAccess(access: () => void): boolean {
    const isPreempted = this.#tryPreempt();
    if (isPreempted) this.processes.suspend(access);
    else access();
    return isPreempted;
  }

  /**
   * Blocks the current process until `unblock`. When it runs again, its system call returns the
   * result of `finish`.
   */
  block(finish: () => unknown): typeof SUSPENDED {
    this.#blocked[this.#system.pid] = true;
    return this.processes.suspend(finish);
  }

  isBlocked(pid: unknown): pid is number {
    return ProcessTable.isInRange(pid) && this.#blocked[pid] === true;
  }

  unblock(pid: number): void {
    this.#blocked[pid] = false;
    this.#ready.push(pid);
  }

  /**
   * Makes `pid` ready after `seconds`. Sleepers that are due together wake in the order in which
   * they fell asleep.
   */
  sleep(pid: number, seconds: number): void {
    const sleepers = this.#sleepers;
    const until = this.now + seconds;
    this.#wakeTimes[pid] = until;
    let index = sleepers.length;
    sleepers.push(pid);
    for (; index > 0 && this.#wakeTimeAt(index - 1) <= until; index--)
      sleepers[index] = sleepers[index - 1] as number;
    sleepers[index] = pid;
  }

  /** Returns the time at which the pid at this index of `#sleepers` will wake. */
  #wakeTimeAt(index: number): number {
    return this.#wakeTimes[this.#sleepers[index] as number] as number;
  }

  /** Runs processes until none is ready or asleep. Returns the pids that are still blocked. */
  run(): number[] {
    const { processes } = this;
    const events = this.#events;
    let previousPid = 0;
    for (;;) {
      const task = processes.table.get(this.#takeNext(previousPid));
      if (task === undefined) {
        events.onIdle?.();
        if (!this.#advanceClock()) break;
      } else if (processes.run(task) && events.onReturn?.() !== true) this.exit();
      previousPid = task?.pid ?? 0;
    }
    const blocked = processes.table.livePids.filter((pid) => this.isBlocked(pid));
    return blocked.sort((one, other) => one - other);
  }

  /**
   * Asks the schedule whether to preempt the current process. If so, moves that process to the
   * ready queue.
   */
  #tryPreempt(): boolean {
    const { pid } = this.#system;
    const point = this.#countChoicePoint(pid);
    if (this.#ready.length === 0 || !this.processes.current.process.canSuspend()) return false;
    const next = this.#schedule.choose({
      by: pid,
      point,
      now: this.now,
      defaultPid: pid,
      ready: this.#ready,
    });
    if (next === pid) return false;
    this.#events.onPreempt?.(next);
    this.#preemptor = next;
    this.#ready.push(pid);
    return true;
  }

  /**
   * Removes the next pid to run from the ready queue and returns it, or returns 0 if the queue is
   * empty. `previousPid` is the process that has just stopped, or 0.
   */
  #takeNext(previousPid: number): number {
    const { now } = this;
    const ready = this.#ready;
    const defaultPid = ready.length > 0 ? (ready[0] as number) : 0;
    let next = this.#preemptor;
    this.#preemptor = 0;
    if (next === 0) {
      const point = this.#countChoicePoint(previousPid);
      next =
        ready.length > 1
          ? this.#schedule.choose({ by: previousPid, point, now, defaultPid, ready })
          : defaultPid;
    }
    if (next !== 0) removeFrom(ready, next);
    return next;
  }

  /** Counts one more choice point for `pid`, and returns the new count. */
  #countChoicePoint(pid: number): number {
    const point = (this.#choicePointCounts[pid] ?? 0) + 1;
    this.#choicePointCounts[pid] = point;
    return point;
  }

  /**
   * Moves the clock to the next wake-up time, and wakes every process that is due. Returns false if
   * no process is asleep.
   */
  #advanceClock(): boolean {
    const sleepers = this.#sleepers;
    if (sleepers.length === 0) return false;
    this.#events.beforeClockAdvance?.();
    this.now = this.#wakeTimeAt(sleepers.length - 1);
    this.#system.recorder?.advanceTo(this.now);
    while (sleepers.length > 0 && this.#wakeTimeAt(sleepers.length - 1) === this.now)
      this.#ready.push(sleepers.pop() as number);
    this.#events.afterClockAdvance?.();
    return true;
  }
}
