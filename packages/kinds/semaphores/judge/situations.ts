/** The situations that semaphores can meet, and which of them a student's tests reach. */
import { situationsAmong, type Situation, type SituationList, type Trial } from "#grading";
import { MAXPROCS, type KernelEvent } from "#umix";
import { MAXSEMS } from "../kind.ts";

const MOST_WAITERS = MAXPROCS - 1;
const MANY_WAITERS = 1000;

/** What has happened to one semaphore in a run. */
class Use {
  mostWaiters = 0;
  timesBlocked = 0;
  /** The most Signals that have been kept for later Waits. */
  mostKept = 0;
  isRefilled = false;
  isOvertaken = false;
  #kept = 0;
  #waiters: number[] = [];
  /** The processes that have been woken, and have not yet gone on. */
  readonly #woken = new Set<number>();

  get hasWaiters(): boolean {
    return this.#waiters.length > 0;
  }

  /** A workload notes each Wait as "wait". A program notes one as "passes" unless it blocks. */
  note({ kind, pid }: KernelEvent): void {
    if (kind === "signal") return this.#signal();
    if (this.#woken.size > 0) this.isOvertaken = true;
    this.#kept = Math.max(0, this.#kept - 1);
    if (kind !== "blocks") return;
    if (!this.hasWaiters && this.timesBlocked > 0) this.isRefilled = true;
    this.timesBlocked++;
    this.#waiters.push(pid);
    this.mostWaiters = Math.max(this.mostWaiters, this.#waiters.length);
  }

  noteRunning(pid: number): void {
    this.#woken.delete(pid);
  }

  #signal(): void {
    const first = this.#waiters.shift();
    if (first === undefined) this.#kept++;
    else this.#woken.add(first);
    this.mostKept = Math.max(this.mostKept, this.#kept);
  }
}

interface History {
  /** By the semaphore's id. */
  uses: Map<KernelEvent["value"], Use>;
  seminits: number;
  /** The most semaphores that have had waiters at one time. */
  mostQueues: number;
}

function historyOf({ run }: Trial<unknown>): History {
  const uses: History["uses"] = new Map();
  let mostQueues = 0;
  for (const event of run.kernelEvents) {
    for (const use of uses.values()) use.noteRunning(event.pid);
    if (!["wait", "passes", "blocks", "signal"].includes(event.kind)) continue;
    const use = uses.get(event.value) ?? new Use();
    uses.set(event.value, use);
    use.note(event);
    const queues = [...uses.values()].filter(({ hasWaiters }) => hasWaiters);
    mostQueues = Math.max(mostQueues, queues.length);
  }
  return { uses, mostQueues, seminits: run.usage.costs.seminit?.count ?? 0 };
}

const aSemaphore =
  (matches: (use: Use) => boolean) =>
  ({ uses }: History): boolean =>
    [...uses.values()].some(matches);

const SITUATIONS: SituationList<History> = [
  [
    "kept-signals",
    "two Signals or more while nobody waits",
    aSemaphore(({ mostKept }) => mostKept > 1),
  ],
  [
    "full-queue",
    `${MOST_WAITERS} processes that wait on one semaphore at once`,
    aSemaphore(({ mostWaiters }) => mostWaiters >= MOST_WAITERS),
  ],
  [
    "refilled-queue",
    "a semaphore whose waiters have all been woken, and which then gets new ones",
    aSemaphore(({ isRefilled }) => isRefilled),
  ],
  ["two-queues", "waiters on two semaphores at once", ({ mostQueues }) => mostQueues > 1],
  [
    "overtaking",
    "a Wait that comes after another process has been woken, and before that one runs",
    aSemaphore(({ isOvertaken }) => isOvertaken),
  ],
  [
    "long-use",
    "a semaphore that blocks processes a thousand times",
    aSemaphore(({ timesBlocked }) => timesBlocked >= MANY_WAITERS),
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

export function situationsIn(trials: readonly Trial<unknown>[]): Situation[] {
  return situationsAmong(SITUATIONS, trials.map(historyOf));
}
