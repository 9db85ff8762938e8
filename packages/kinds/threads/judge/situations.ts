/**
 * Lists the situations that a thread package must handle, and finds which of them a student's tests
 * cover.
 */
import { situationCoverage, type Situation, type SituationList, type RecordedTest } from "#grading";
import { formatWithCommas, type KernelEvent } from "#umix";
import { LOCALS_BYTES, MAXTHREADS } from "../kind.ts";
import { ThreadTable } from "../system/thread-table.ts";
import { localsBytesIn, type Operation } from "../workload.ts";

const MANY_CREATIONS = 1000;

interface Thread {
  hasReusedId: boolean;
  /**
   * The target of the yield in which this thread is waiting, or null if it is not waiting in a
   * yield.
   */
  yieldedTo: number | null;
}

/** A call, with the state in which it was made. */
interface CallInContext {
  kind: string;
  caller: number;
  /** The target of a yield, or the result of MyCreateThread. */
  id: number;
  callerThread: Thread;
  target: Thread | undefined;
  queue: number[];
  lastAllocatedId: number;
  /** The number of threads that were created before this call. */
  creations: number;
  /** The size of each thread's local variables in this workload. */
  localsBytes: number;
}

function callsOf({ run, operations }: RecordedTest<Operation>): CallInContext[] {
  const table = new ThreadTable<Thread>({ hasReusedId: false, yieldedTo: null });
  const usedIds = new Set([0]);
  const localsBytes = localsBytesIn(operations);
  let creations = 0;

  function create(id: number): Thread {
    const hasReusedId = usedIds.has(id);
    usedIds.add(id);
    creations++;
    return { hasReusedId, yieldedTo: null };
  }

  function replayEvent({ kind, value }: KernelEvent): CallInContext {
    const { running: caller, lastAllocatedId } = table;
    const id = Number(value);
    const callerThread = table.get(caller) as Thread;
    const target = table.get(id);
    const before: CallInContext = {
      kind,
      caller,
      id,
      callerThread,
      lastAllocatedId,
      creations,
      localsBytes,
      target: target && { ...target },
      queue: [...table.queue],
    };
    callerThread.yieldedTo = kind === "yield" && target ? id : null;
    if (kind === "create") table.create(create);
    else if (kind === "sched") table.sched();
    else if (kind !== "yield") table.exit();
    else if (target) table.yieldTo(id);
    return before;
  }

  return run.kernelEvents
    .filter(({ kind }) => ["create", "yield", "sched", "exit", "return"].includes(kind))
    .map(replayEvent);
}

type Condition = (call: CallInContext) => boolean;

const isCallOf =
  (kind: string, matches: Condition): Condition =>
  (call) =>
    call.kind === kind && matches(call);

const isIdInRange = (id: number): boolean => id >= 0 && id < MAXTHREADS;

const SITUATIONS: SituationList<CallInContext> = [
  ["yield-to-self", "a yield to oneself", isCallOf("yield", ({ id, caller }) => id === caller)],
  [
    "yield-out-of-range",
    `a yield to an id below 0 or above ${MAXTHREADS - 1}`,
    isCallOf("yield", ({ id }) => !isIdInRange(id)),
  ],
  [
    "yield-to-free-id",
    "a yield to an id that no live thread has",
    isCallOf("yield", ({ id, target }) => isIdInRange(id) && target === undefined),
  ],
  [
    "yield-into-queue",
    "a yield to a thread in the middle of the queue",
    isCallOf("yield", ({ id, queue }) => queue.slice(1, -1).includes(id)),
  ],
  [
    "resumed-by-third",
    "a thread that yields to one thread, and is yielded to by another",
    isCallOf(
      "yield",
      ({ id, caller, target }) => id !== caller && (target?.yieldedTo ?? caller) !== caller,
    ),
  ],
  [
    "sched-alone",
    "a call of MySchedThread while only one thread is live",
    isCallOf("sched", ({ queue }) => queue.length === 0),
  ],
  ["return", "a thread that returns from its function", ({ kind }) => kind === "return"],
  [
    "child-creates",
    "a call of MyCreateThread by a thread other than 0",
    isCallOf("create", ({ caller }) => caller !== 0),
  ],
  [
    "full-table",
    `a call of MyCreateThread while ${MAXTHREADS} threads are live`,
    isCallOf("create", ({ id }) => id === -1),
  ],
  [
    "reused-id",
    "a new thread that gets the id of an earlier thread, and runs",
    ({ callerThread }) => callerThread.hasReusedId,
  ],
  [
    "reused-zero",
    "a new thread that gets the id 0, and runs",
    ({ callerThread, caller }) => callerThread.hasReusedId && caller === 0,
  ],
  [
    "last-id-again",
    "a call of MyCreateThread when the only free id is the most recently allocated one",
    isCallOf("create", ({ id, lastAllocatedId }) => id === lastAllocatedId),
  ],
  [
    "deep-stacks",
    `${MAXTHREADS} threads with ${formatWithCommas(LOCALS_BYTES)} bytes of locals each, in a workload`,
    ({ localsBytes, queue }) => localsBytes >= LOCALS_BYTES && queue.length === MAXTHREADS - 1,
  ],
  [
    "long-run",
    "a thousand calls of MyCreateThread",
    ({ creations }) => creations >= MANY_CREATIONS,
  ],
];

export function situationsIn(recordedTests: readonly RecordedTest<Operation>[]): Situation[] {
  return situationCoverage(SITUATIONS, recordedTests.flatMap(callsOf));
}
