/**
 * Lists the situations that semaphores must handle, and finds which of them a student's tests
 * cover.
 */
import { situationCoverage, type Situation, type SituationList, type RecordedTest } from "#grading";
import type { KernelEvent } from "#umix";
import { MAXSEMS } from "../kind.ts";
import { MAX_WAITERS } from "../workload.ts";

const LONG_USE_BLOCK_COUNT = 1000;

/** What has happened to one semaphore in a run. */
class SemaphoreUse {
  maxWaiters = 0;
  timesBlocked = 0;
  /** The largest number of Signals that were saved up at one time for later Waits. */
  maxPendingSignals = 0;
  /** Whether a process blocked after all earlier waiters had been woken. */
  isRefilled = false;
  /** Whether a Wait was called after a process was woken, but before that process ran. */
  hasOvertakingWait = false;
  #pendingSignals = 0;
  #waiters: number[] = [];
  /** The processes that have been woken, and have not yet run. */
  readonly #woken = new Set<number>();

  get hasWaiters(): boolean {
    return this.#waiters.length > 0;
  }

  /**
   * Records a Wait or a Signal. A Wait that blocks has a "blocks" event. A workload (a scripted
   * list of calls) also has a "wait" event for every Wait, whereas a user program has a "passes"
   * event for a Wait that does not block.
   */
  recordEvent({ kind, pid }: KernelEvent): void {
    if (kind === "signal") return this.#signal();
    if (this.#woken.size > 0) this.hasOvertakingWait = true;
    this.#pendingSignals = Math.max(0, this.#pendingSignals - 1);
    if (kind !== "blocks") return;
    if (!this.hasWaiters && this.timesBlocked > 0) this.isRefilled = true;
    this.timesBlocked++;
    this.#waiters.push(pid);
    this.maxWaiters = Math.max(this.maxWaiters, this.#waiters.length);
  }

  noteRunning(pid: number): void {
    this.#woken.delete(pid);
  }

  #signal(): void {
    const first = this.#waiters.shift();
    if (first === undefined) this.#pendingSignals++;
    else this.#woken.add(first);
    this.maxPendingSignals = Math.max(this.maxPendingSignals, this.#pendingSignals);
  }
}

interface RunSummary {
  /** Maps each semaphore's id to what has happened to it. */
  uses: Map<KernelEvent["value"], SemaphoreUse>;
  seminits: number;
  /** The maximum number of semaphores that have had waiters at one time. */
  maxSemaphoresWithWaiters: number;
}

function summaryOf({ run }: RecordedTest<unknown>): RunSummary {
  const uses: RunSummary["uses"] = new Map();
  let maxSemaphoresWithWaiters = 0;
  for (const event of run.kernelEvents) {
    for (const use of uses.values()) use.noteRunning(event.pid);
    if (!["wait", "passes", "blocks", "signal"].includes(event.kind)) continue;
    const use = uses.get(event.value) ?? new SemaphoreUse();
    uses.set(event.value, use);
    use.recordEvent(event);
    const queues = [...uses.values()].filter(({ hasWaiters }) => hasWaiters);
    maxSemaphoresWithWaiters = Math.max(maxSemaphoresWithWaiters, queues.length);
  }
  return { uses, maxSemaphoresWithWaiters, seminits: run.usage.costs.seminit?.count ?? 0 };
}

const anySemaphore =
  (matches: (use: SemaphoreUse) => boolean) =>
  ({ uses }: RunSummary): boolean =>
    [...uses.values()].some(matches);

const SITUATIONS: SituationList<RunSummary> = [
  [
    "kept-signals",
    "two Signals or more while nobody waits",
    anySemaphore(({ maxPendingSignals }) => maxPendingSignals > 1),
  ],
  [
    "full-queue",
    `${MAX_WAITERS} processes that wait on one semaphore at once`,
    anySemaphore(({ maxWaiters }) => maxWaiters >= MAX_WAITERS),
  ],
  [
    "refilled-queue",
    "a semaphore whose waiters have all been woken, and which then gets new ones",
    anySemaphore(({ isRefilled }) => isRefilled),
  ],
  [
    "two-queues",
    "waiters on two semaphores at once",
    ({ maxSemaphoresWithWaiters }) => maxSemaphoresWithWaiters > 1,
  ],
  [
    "overtaking",
    "a Wait that comes after another process has been woken, but before that process runs",
    anySemaphore(({ hasOvertakingWait }) => hasOvertakingWait),
  ],
  [
    "long-use",
    "a semaphore that blocks processes a thousand times",
    anySemaphore(({ timesBlocked }) => timesBlocked >= LONG_USE_BLOCK_COUNT),
  ],
  [
    "highest-id",
    `a process that is blocked on semaphore ${MAXSEMS - 1}`,
    ({ uses }) => (uses.get(MAXSEMS - 1)?.timesBlocked ?? 0) > 0,
  ],
  [
    "full-table",
    `a Seminit after all ${MAXSEMS} semaphores are in use`,
    ({ seminits }) => seminits > MAXSEMS,
  ],
];

export function situationsIn(recordedTests: readonly RecordedTest<unknown>[]): Situation[] {
  return situationCoverage(SITUATIONS, recordedTests.map(summaryOf));
}
