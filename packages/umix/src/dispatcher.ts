/**
 * Runs processes that block, sleep and race. Computing takes no time: the clock jumps when nobody
 * can run, and all that happens between two jumps is one instant. Wherever more than one process
 * could go on, a Schedule chooses, so a run is repeated exactly by repeating its choices.
 */
import { NO_CODE, SUSPENDED, type Calls } from "./machine.ts";
import { MAXPROCS } from "./process-table.ts";
import { Processes } from "./processes.ts";
import type { Schedule } from "./schedule.ts";
import type { System } from "./system.ts";

export interface DispatchEvents {
  /** Nobody can run, and the clock is about to move or the run to end. */
  onIdle?: () => void;
  beforeJump?: () => void;
  afterJump?: () => void;
  /** The current process's entry point has returned. It exits, unless this gives it more to do. */
  onReturn?: () => boolean;
  onPreempt?: (next: number) => void;
}

export class Dispatcher {
  readonly processes: Processes;
  /** In simulated seconds. */
  now = 0;
  readonly #system: System;
  readonly #schedule: Schedule;
  readonly #events: DispatchEvents;
  /** The one that has been ready longest comes first. */
  readonly #ready: number[] = [];
  readonly #blocked = new Set<number>();
  /** In the order in which they will wake. */
  readonly #sleepers: { pid: number; until: number }[] = [];
  /** How many points of choice each pid has reached. Pid 0 stands for the clock's jumps. */
  readonly #points = new Array<number>(MAXPROCS + 1).fill(0);
  #preemptor = 0;

  constructor(system: System, schedule: Schedule, events: DispatchEvents) {
    this.#system = system;
    this.#schedule = schedule;
    this.#events = events;
    this.processes = new Processes(system);
  }

  /** Fork, Exit and Getpid. */
  processCalls(): Calls {
    return {
      Getpid: () => this.#system.pid,
      Fork: () => this.afterPreemption(() => this.makeReady(this.processes.fork())),
      Exit: () => this.exit(),
    };
  }

  /** Ends the current process. */
  exit(): typeof SUSPENDED {
    this.#system.announce("exit", 0, NO_CODE);
    this.processes.removeCurrent();
    return SUSPENDED;
  }

  /** Gives `pid` back, and ignores the -1 of a failed Fork. */
  makeReady(pid: number): number {
    if (pid > 0) this.#ready.push(pid);
    return pid;
  }

  /** Carries out a system call, once any process that preempts the caller here has run. */
  afterPreemption(call: () => unknown): unknown {
    return this.#isPreempted() ? this.processes.suspend(call) : call();
  }

  /** As ProcessHost's `onSharedAccess`. `access` is called just before the access is made. */
  preemptsAccess(access: () => void): boolean {
    if (!this.#isPreempted()) {
      access();
      return false;
    }
    this.processes.suspend(access);
    return true;
  }

  block(finish: () => unknown): typeof SUSPENDED {
    this.#blocked.add(this.#system.pid);
    return this.processes.suspend(finish);
  }

  isBlocked(pid: unknown): pid is number {
    return this.#blocked.has(pid as number);
  }

  unblock(pid: number): void {
    this.#blocked.delete(pid);
    this.#ready.push(pid);
  }

  /** Sleepers that are due together wake in the order in which they fell asleep. */
  sleep(pid: number, seconds: number): void {
    const until = this.now + seconds;
    const index = this.#sleepers.findLastIndex((other) => other.until <= until) + 1;
    this.#sleepers.splice(index, 0, { pid, until });
  }

  /** Runs until nobody can. Gives the pids that are left blocked. */
  run(): number[] {
    const { processes } = this;
    const events = this.#events;
    for (let chooser = 0; ;) {
      const task = processes.table.get(this.#takeNext(chooser));
      if (task === undefined) {
        events.onIdle?.();
        if (!this.#jump()) return [...this.#blocked].sort((one, other) => one - other);
      } else if (processes.run(task) && events.onReturn?.() !== true) this.exit();
      chooser = task?.pid ?? 0;
    }
  }

  #isPreempted(): boolean {
    const { pid } = this.#system;
    const point = this.#reachPoint(pid);
    if (this.#ready.length === 0 || !this.processes.current.process.canSuspend()) return false;
    const next = this.#schedule.choose({
      by: pid,
      point,
      now: this.now,
      usual: pid,
      ready: this.#ready,
    });
    if (next === pid) return false;
    this.#events.onPreempt?.(next);
    this.#preemptor = next;
    this.#ready.push(pid);
    return true;
  }

  /** `chooser` has just stopped. Gives 0 if nobody is ready. */
  #takeNext(chooser: number): number {
    const { now } = this;
    const ready = this.#ready;
    const usual = ready[0] ?? 0;
    let next = this.#preemptor;
    this.#preemptor = 0;
    if (next === 0) {
      const point = this.#reachPoint(chooser);
      next =
        ready.length > 1 ? this.#schedule.choose({ by: chooser, point, now, usual, ready }) : usual;
    }
    ready.splice(ready.indexOf(next), 1);
    return next;
  }

  #reachPoint(pid: number): number {
    return (this.#points[pid] = (this.#points[pid] ?? 0) + 1);
  }

  #jump(): boolean {
    const [first] = this.#sleepers;
    if (first === undefined) return false;
    this.#events.beforeJump?.();
    this.now = first.until;
    this.#system.recorder?.advanceTo(this.now);
    while (this.#sleepers[0]?.until === this.now) this.makeReady(this.#sleepers.shift()?.pid ?? 0);
    this.#events.afterJump?.();
    return true;
  }
}
