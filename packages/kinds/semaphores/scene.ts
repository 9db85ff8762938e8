/** The correct state of a semaphore, which Umix tracks independently of the student's kernel. */
export interface SemaphoreState {
  id: number;
  /** The initial value, plus the number of Signals, minus the number of Waits that have begun. */
  value: number;
  /** The pids of the processes that are blocked on it, in the order of their calls. */
  waiting: number[];
}

/** The semaphores' correct state at one event of a recorded run, for the viewer to draw. */
export interface Scene {
  semaphores: SemaphoreState[];
}

const MAX_SEMAPHORES_SHOWN = 24;

/**
 * Picks the semaphores to draw, since there can be a hundred. Those with waiters and the semaphore
 * of the current call, `currentId`, are picked first.
 */
export function semaphoresToDraw(
  all: readonly SemaphoreState[],
  currentId: number,
): SemaphoreState[] {
  const isBusy = ({ id, waiting }: SemaphoreState): boolean =>
    id === currentId || waiting.length > 0;
  return [...all.filter(isBusy), ...all.filter((one) => !isBusy(one))]
    .slice(0, MAX_SEMAPHORES_SHOWN)
    .sort((one, other) => one.id - other.id);
}
