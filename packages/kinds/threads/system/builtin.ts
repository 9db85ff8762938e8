/**
 * Umix's built-in thread package. Each thread has its own chain of frames, so their stacks cannot
 * overlap.
 */
import type { JumpTarget, JumpingProcessor } from "#compiler-c/runtime";
import { SUSPENDED, type Calls, type System } from "#umix";
import { MAXTHREADS } from "../kind.ts";
import { ThreadTable } from "./thread-table.ts";

interface Thread {
  /**
   * The pointer to the function, and the argument, with which the thread is to start. This is
   * undefined once it has started.
   */
  body?: { pointer: number; argument: number } | undefined;
  /** Where the thread will resume. It is saved each time that the thread gives up the CPU. */
  resumePoint?: JumpTarget;
}

const STACK_BYTES = 65_536;

const emptyStackOf = (id: number): JumpTarget => ({
  frame: null,
  site: -1,
  depth: id * STACK_BYTES,
  reservationLine: 0,
});

export class BuiltinThreads {
  readonly #table = new ThreadTable<Thread>({});
  readonly #system: System;
  readonly #processor: () => JumpingProcessor;

  constructor(system: System, processor: () => JumpingProcessor) {
    this.#system = system;
    this.#processor = processor;
  }

  /**
   * Returns the thread functions by name, each with `prefix` in front. The prefix "My" makes the
   * names that students implement, such as MyYieldThread.
   */
  calls(prefix: string): Calls {
    const table = this.#table;
    const create: Calls[string] = (pointer, argument) =>
      table.create(() => ({ body: { pointer: Number(pointer), argument: Number(argument) } }));
    const calls: Calls = {
      InitThreads: () => 0,
      CreateThread: create,
      SpawnThread: create,
      GetThread: () => table.running,
      YieldThread: (id) => this.#yield(Number(id)),
      SchedThread: () => this.#switch(() => table.sched()),
      ExitThread: () => this.exit(),
    };
    return Object.fromEntries(Object.entries(calls).map(([name, call]) => [prefix + name, call]));
  }

  /** Ends the running thread and switches to the next. Returns SUSPENDED if no thread is left. */
  exit(): unknown {
    this.#table.exit();
    return this.#table.running < 0 ? SUSPENDED : this.#resume();
  }

  #yield(id: number): unknown {
    if (this.#table.get(id) !== undefined) return this.#switch(() => this.#table.yieldTo(id));
    const isValid = id >= 0 && id < MAXTHREADS;
    this.#system.print(
      isValid
        ? `YieldThread: Thread ${id} does not exist\n`
        : `YieldThread: ${id} is not a valid thread ID\n`,
    );
    return -1;
  }

  #switch(choose: () => void): unknown {
    const processor = this.#processor();
    const thread = this.#table.get(this.#table.running) as Thread;
    thread.resumePoint = processor.captureJumpTarget();
    processor.pinnedTargets.add(thread.resumePoint);
    choose();
    return this.#resume();
  }

  /**
   * Transfers control to the thread that the table now marks as running. Returns the result of that
   * thread's YieldThread: the id of the thread that yielded to it, or -1.
   */
  #resume(): number {
    const table = this.#table;
    const processor = this.#processor();
    const thread = table.get(table.running) as Thread;
    const { body, resumePoint = emptyStackOf(table.running) } = thread;
    processor.pinnedTargets.delete(resumePoint);
    processor.jumpTo(resumePoint);
    thread.body = undefined;
    if (body) {
      processor.pushHostFrame(0);
      processor.callFromHost(body, [body.argument]);
    }
    return table.wasYield ? table.previous : -1;
  }
}
