import type { Dispatcher, System } from "#umix";
import { MAXSEMS } from "../kind.ts";
import type { SemaphoreState } from "../scene.ts";

/**
 * `create`, `wait` and `signal` implement Seminit, Wait and Signal. Each returns the call's result,
 * or SUSPENDED if the caller blocks.
 */
export interface Semaphores {
  create(value: number): unknown;
  wait(id: number): unknown;
  signal(id: number): unknown;
  states(): SemaphoreState[];
}

/** Returns Umix's own semaphores, which wake processes in the order in which they blocked. */
export function builtinSemaphores(system: System, dispatcher: Dispatcher): Semaphores {
  const all: { value: number; waiting: number[] }[] = [];
  return {
    states: () => all.map(({ value, waiting }, id) => ({ id, value, waiting: [...waiting] })),
    create(value) {
      if (all.length === MAXSEMS) return -1;
      all.push({ value, waiting: [] });
      system.addRecordingEvent("seminit", value);
      return all.length - 1;
    },
    wait(id) {
      const semaphore = all[id];
      if (semaphore === undefined) return -1;
      if (--semaphore.value >= 0) return 0;
      semaphore.waiting.push(system.pid);
      return dispatcher.block(() => 0);
    },
    signal(id) {
      const semaphore = all[id];
      if (semaphore === undefined) return -1;
      semaphore.value++;
      if (semaphore.waiting.length > 0) dispatcher.unblock(semaphore.waiting.shift() as number);
      return 0;
    },
  };
}
