/**
 * Tracks which threads are live and the order in which they wait. A student's thread package must
 * behave as this table does.
 */
import { removeFrom } from "#umix";
import { MAXTHREADS } from "../kind.ts";

export class ThreadTable<Thread> {
  /** The ids of the threads that are ready to run. The running thread is not among them. */
  readonly queue: number[] = [];
  /** The id of the running thread, or -1 once the last thread has exited. */
  running = 0;
  /** The id of the thread that ran before the running one. */
  previous = 0;
  /** Whether the thread `previous` switched to the running thread by yielding to it. */
  wasYield = false;
  /** The id of the thread that was created last. */
  lastAllocatedId = 0;
  readonly #threads = new Array<Thread | undefined>(MAXTHREADS).fill(undefined);

  constructor(first: Thread) {
    this.#threads[0] = first;
  }

  get(id: number): Thread | undefined {
    return this.#threads[id];
  }

  /**
   * Adds a thread under the first free id after the most recently allocated one, wrapping round.
   * Returns that id, or -1 if none is free.
   */
  create(make: (id: number) => Thread): number {
    for (let step = 1; step <= MAXTHREADS; step++) {
      const id = (this.lastAllocatedId + step) % MAXTHREADS;
      if (this.#threads[id] !== undefined) continue;
      this.#threads[id] = make(id);
      this.queue.push(id);
      this.lastAllocatedId = id;
      return id;
    }
    return -1;
  }

  /** Runs the live thread `id`, which is taken out of the queue wherever it stands. */
  yieldTo(id: number): void {
    this.queue.push(this.running);
    this.#run(id, true);
  }

  /** Puts the running thread at the back of the queue, and runs the thread at the front. */
  sched(): void {
    this.queue.push(this.running);
    this.#run(this.queue[0] as number, false);
  }

  exit(): void {
    this.#threads[this.running] = undefined;
    this.#run(this.queue[0] ?? -1, false);
  }

  #run(id: number, wasYield: boolean): void {
    this.previous = this.running;
    this.wasYield = wasYield;
    this.running = id;
    if (id >= 0) removeFrom(this.queue, id);
  }
}
