/** A semaphore as the rules see it, whatever a student's kernel thinks. */
export interface SemaphoreState {
  id: number;
  /** The start, plus the Signals, less the Waits that have begun. */
  value: number;
  /** The pids of those that are blocked on it, in the order of their calls. */
  waiting: number[];
}

/** Umix's own state at an event of a recording. */
export interface Scene {
  semaphores: SemaphoreState[];
}

const MOST_SEMAPHORES_SHOWN = 24;

/** There can be a hundred, so a scene keeps those that have waiters and the one in use before the rest. */
export function worthShowing(all: readonly SemaphoreState[], inUse: number): SemaphoreState[] {
  const isBusy = ({ id, waiting }: SemaphoreState): boolean => id === inUse || waiting.length > 0;
  return [...all.filter(isBusy), ...all.filter((one) => !isBusy(one))]
    .slice(0, MOST_SEMAPHORES_SHOWN)
    .sort((one, other) => one.id - other.id);
}
