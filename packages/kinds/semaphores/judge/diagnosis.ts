import type { Evidence, Recognition } from "#grading";
import { MAXPROCS, strayIndexIn } from "#umix";
import type { SemaphoresViolation } from "../violation.ts";
import type { Operation } from "../workload.ts";

export const MISTAKES = {
  "bad-ids": {
    title: "Gives out the wrong ids",
    hint: "MySeminit must give each id from 0 to MAXSEMS - 1 once, and then -1.",
  },
  "never-blocks": {
    title: "Does not block",
    hint: "When there is nothing to take, MyWait must put the caller in the semaphore's queue and call Block.",
  },
  "always-blocks": {
    title: "Blocks although the semaphore has a value",
    hint: "MyWait blocks only if there is nothing to take. Check the comparison, and that MySeminit keeps the value.",
  },
  "value-capped": {
    title: "Forgets Signals",
    hint: "These semaphores count. Each Signal that finds nobody waiting must let one later Wait through.",
  },
  "never-wakes": {
    title: "Does not wake a waiter",
    hint: "MySignal must call Unblock whenever anyone waits, the last waiter too. Check the comparison after the increment.",
  },
  "blocks-before-queueing": {
    title: "Unblocks a process that it never queued",
    hint: "Block does not return until the process is woken, so the caller's pid must be in the queue before you call it.",
  },
  "wakes-with-nobody-waiting": {
    title: "Calls Unblock when nobody waits",
    hint: "MySignal wakes a process only if one is waiting on this semaphore.",
  },
  "index-never-wraps": {
    title: "A queue's index does not wrap round",
    hint: "A queue is used again and again. Take its head and its tail modulo its length.",
  },
  "small-table": {
    title: "A table covers only some of the semaphores",
    hint: "There are MAXSEMS semaphores, and MAXPROCS processes. Check which of the two each array and loop needs.",
  },
  "queue-too-short": {
    title: "A queue is too short",
    hint: "Up to MAXPROCS processes can wait at once, and a ring that tells full from empty needs one entry more.",
  },
  "mixes-up-semaphores": {
    title: "Mixes up the semaphores' waiters",
    hint: "Each semaphore needs its own queue, and must keep within it.",
  },
  "stale-queue": {
    title: "The queue is wrong after it has been used",
    hint: "A process must leave the queue when it is woken. When the last one leaves, the head and the tail must both say that it is empty.",
  },
  "loses-a-waiter": {
    title: "Wakes the wrong waiter, or loses one",
    hint: "Add each waiter at one end of the queue, and wake exactly the one that you take from the other.",
  },
  overtaken: {
    title: "Goes wrong when a woken process does not run at once",
    hint: "Unblock only makes a process ready. Others may call Wait and Signal before it runs, so finish all the book-keeping in MySignal.",
  },
  "blocks-in-the-wrong-place": {
    title: "Blocks in the wrong place",
    hint: "Only MyWait may call Block, and only for the running process.",
  },
  "wake-order": {
    title: "Wakes waiters out of order",
    hint: "Wake the process that has waited longest.",
  },
};

type Found = Recognition<keyof typeof MISTAKES> | null;

/** The calls that are left in a shrunk workload, which are those that the failure needs. */
function featuresOf(operations: readonly Operation[]): {
  waits: number;
  signals: number;
  semaphores: number[];
  mostWaiting: number;
} {
  const calls = operations.filter((operation) => "semaphore" in operation);
  let waiting = 0;
  let mostWaiting = 0;
  for (const { kind } of calls) {
    waiting += kind === "wait" ? 1 : -1;
    mostWaiting = Math.max(mostWaiting, waiting);
  }
  const waits = calls.filter(({ kind }) => kind === "wait").length;
  return {
    waits,
    signals: calls.length - waits,
    semaphores: [...new Set(calls.map(({ semaphore }) => semaphore))],
    mostWaiting,
  };
}

export function recognise({
  violation,
  operations,
  run,
}: Evidence<Operation, SemaphoresViolation>): Found {
  const { rule } = violation;
  const { cause } = run.halt;
  if (rule === "ids") return { id: "bad-ids" };
  if (rule === "wake-order") return { id: "wake-order" };
  if (cause === "blocks-outside-wait" || cause === "blocks-another")
    return { id: "blocks-in-the-wrong-place" };
  const { waits, signals, semaphores, mostWaiting } = featuresOf(operations);
  const stray = strayIndexIn(run);
  const because = {
    detail: stray && `Before that: ${stray.message}.`,
    line: stray?.position?.line,
  };
  if (Math.max(...semaphores) >= MAXPROCS) return { id: "small-table", ...because };
  if (waits >= MAXPROCS)
    return {
      id: mostWaiting >= MAXPROCS - 1 ? "queue-too-short" : "index-never-wraps",
      ...because,
    };
  if (rule === "halts" && cause !== "unblocks-nobody") return null;
  if (mostWaiting >= MAXPROCS - 1) return { id: "queue-too-short", ...because };
  if (semaphores.length > 1) return { id: "mixes-up-semaphores", ...because };
  if (violation.rule === "lets-through" && signals === 0 && !violation.facts.wasBlocked)
    return { id: "never-blocks" };
  if (waits === 0 && cause === "unblocks-nobody") return { id: "wakes-with-nobody-waiting" };

  const blocks = run.kernelEvents.filter(({ kind }) => kind === "blocks");
  const firstSignal = run.kernelEvents.find(({ kind }) => kind === "signal");
  if (rule === "lost-wake-up" && (blocks[0]?.at ?? 0) > (firstSignal?.at ?? -1)) {
    return { id: waits === 1 ? "always-blocks" : "value-capped" };
  }
  if (waits === 1)
    return { id: cause === "unblocks-nobody" ? "blocks-before-queueing" : "never-wakes" };
  const events = run.kernelEvents.map(({ kind }) => kind).join(" ");
  if (/unblocks (wait|signal)/.test(events) && !events.includes("returns"))
    return { id: mostWaiting > 1 ? "loses-a-waiter" : "overtaken" };
  return { id: mostWaiting > 1 ? "loses-a-waiter" : "stale-queue", ...because };
}
