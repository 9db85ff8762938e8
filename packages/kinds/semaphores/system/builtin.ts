import type { Dispatcher, System } from "#umix";
import { MAXSEMS } from "../kind.ts";
import type { SemaphoreState } from "../scene.ts";

/** An implementation of Seminit, Wait and Signal. Each returns the call's result, or SUSPENDED. */
export interface Semaphores {
  create(value: number): unknown;
  wait(id: number): unknown;
  signal(id: number): unknown;
  states(): SemaphoreState[];
}

/** Returns Umix's own semaphores, which wake processes in the order in which they blocked. */
export function builtinSemaphores(system: System, dispatcher: Dispatcher): Semaphores {
  const all: { free: number; waiting: number[] }[] = [];
  return {
    states: () => all.map(({ free, waiting }, id) => ({ id, value: free, waiting: [...waiting] })),
    create(free) {
      if (all.length === MAXSEMS) return -1;
      all.push({ free, waiting: [] });
      system.announce("seminit", free);
      return all.length - 1;
    },
    wait(id) {
      const semaphore = all[id];
      if (semaphore === undefined) return -1;
      if (--semaphore.free >= 0) return 0;
      semaphore.waiting.push(system.pid);
      return dispatcher.block(() => 0);
    },
    signal(id) {
      const semaphore = all[id];
      if (semaphore === undefined) return -1;
      semaphore.free++;
      if (semaphore.waiting.length > 0) dispatcher.unblock(semaphore.waiting.shift() as number);
      return 0;
    },
  };
}
