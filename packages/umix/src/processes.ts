import type { Process } from "./process.ts";
import { ProcessTable } from "./process-table.ts";
import { SUSPENDED } from "./machine.ts";
import type { System } from "./system.ts";

/** A process, and what it does when it next has the processor. */
export interface Task {
  readonly pid: number;
  readonly process: Process;
  /**
   * Calls the process's entry point. It is used when the process runs and has no system call to
   * finish.
   */
  start: (process: Process) => unknown;
  /** Finishes the system call at which the process has stopped, and returns that call's result. */
  finishSystemCall: (() => unknown) | null;
}

/** The live processes of a run, with the operations that create, run, suspend and remove them. */
export class Processes {
  readonly table = new ProcessTable<Task>();
  readonly #system: System;

  constructor(system: System) {
    this.#system = system;
  }

  get current(): Task {
    const task = this.table.get(this.#system.pid);
    if (task === undefined) throw new Error("No process is running");
    return task;
  }

  /**
   * Creates a process with `make`, and returns its pid. `start` is called when the process first
   * runs. If no pid is free, this returns -1 and calls neither.
   */
  add(make: () => Process, start: (process: Process) => unknown): number {
    return this.table.add((pid) => ({ pid, process: make(), start, finishSystemCall: null }));
  }

  /**
   * Copies the current process. Returns the child's pid, or -1. In the child, Fork will return 0.
   */
  fork(): number {
    return this.add(
      () => this.current.process.copy(),
      (child) => child.resume(0),
    );
  }

  /**
   * Makes the task's process current, and runs it until it stops. Returns true if its entry point
   * has returned.
   */
  run(task: Task): boolean {
    const { pid, process, finishSystemCall } = task;
    this.#system.pid = pid;
    this.#system.side = "program";
    this.#system.code.program = process;
    if (finishSystemCall === null) return task.start(process) !== SUSPENDED;
    task.finishSystemCall = null;
    const result = finishSystemCall();
    return result !== SUSPENDED && process.resume(result) !== SUSPENDED;
  }

  /**
   * Suspends the current process. When it is next run, `finish` is called first, and its result
   * becomes the result of the pending system call. `finish` may suspend the process again.
   */
  suspend(finish: () => unknown): typeof SUSPENDED {
    this.current.finishSystemCall = finish;
    return SUSPENDED;
  }

  removeCurrent(): void {
    this.current.process.dispose();
    this.table.remove(this.#system.pid);
  }
}
