/** Which threads are live, and in what order they wait. This defines what is right. */
import { MAXTHREADS } from "../kind.ts";

export class ThreadTable<Thread> {
  readonly queue: number[] = [];
  /** -1 once the last thread has exited. */
  running = 0;
  /** The thread that ran just before, and whether it yielded to this one. */
  previous = 0;
  wasYield = false;
  lastGiven = 0;
  readonly #threads = new Array<Thread | undefined>(MAXTHREADS).fill(undefined);

  constructor(first: Thread) {
    this.#threads[0] = first;
  }

  get(id: number): Thread | undefined {
    return this.#threads[id];
  }

  /** Takes the first free id after the last one given out, wrapping round. -1 if there is none. */
  create(make: (id: number) => Thread): number {
    for (let step = 1; step <= MAXTHREADS; step++) {
      const id = (this.lastGiven + step) % MAXTHREADS;
      if (this.#threads[id] !== undefined) continue;
      this.#threads[id] = make(id);
      this.queue.push(id);
      return (this.lastGiven = id);
    }
    return -1;
  }

  /** `id` must be live. It leaves the queue from wherever it stands. */
  yieldTo(id: number): void {
    this.queue.push(this.running);
    this.#run(this.queue.indexOf(id), true);
  }

  sched(): void {
    this.queue.push(this.running);
    this.#run(0, false);
  }

  exit(): void {
    this.#threads[this.running] = undefined;
    this.#run(0, false);
  }

  #run(place: number, wasYield: boolean): void {
    this.previous = this.running;
    this.wasYield = wasYield;
    this.running = this.queue.splice(place, 1)[0] ?? -1;
  }
}
