import type { Process } from "./process.ts";
import { ProcessTable } from "./process-table.ts";
import { SUSPENDED } from "./machine.ts";
import type { System } from "./system.ts";

/** A process, and what it does when it next has the processor. */
export interface Task {
  readonly pid: number;
  readonly process: Process;
  /** Gives SUSPENDED, unless the process's entry point returns. */
  next: () => unknown;
}

/** The live processes of a system in which any of them can be stopped at any call. */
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

  /** Gives the new pid, or -1. `make` is called only if one is free. */
  add(make: () => Process, start: (process: Process) => unknown): number {
    return this.table.add((pid) => {
      const process = make();
      return { pid, process, next: () => start(process) };
    });
  }

  fork(): number {
    return this.add(
      () => this.current.process.copy(),
      (child) => child.resume(0),
    );
  }

  /** Gives whether the process stopped because its entry point returned. */
  run({ pid, process, next }: Task): boolean {
    this.#system.pid = pid;
    this.#system.side = "program";
    this.#system.code.program = process;
    return next() !== SUSPENDED;
  }

  /** Stops the current process. When it next runs, `finish` gives the result of its call. */
  suspend(finish: () => unknown): typeof SUSPENDED {
    const task = this.current;
    // V8 puts a function literal that is assigned straight to a property into its old generation. That
    // is slow, and keeps the whole run alive until a full collection. So each is given a name first.
    const next = (): unknown => {
      const result = finish();
      return result === SUSPENDED ? result : task.process.resume(result);
    };
    task.next = next;
    return SUSPENDED;
  }

  removeCurrent(): void {
    this.current.process.end();
    this.table.remove(this.#system.pid);
  }
}
