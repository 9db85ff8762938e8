/**
 * Functions that inspect and change the semaphore calls in a failing workload, after it has been
 * shrunk.
 */
import type { SemaphoreCall, Operation } from "../../workload.ts";

/** A call that takes a semaphore as its argument. */
type WaitOrSignal = Extract<SemaphoreCall, { semaphore: number }>;

function waitsAndSignalsIn(operations: readonly Operation[]): WaitOrSignal[] {
  return operations.filter((operation) => "semaphore" in operation);
}

export function countOf(kind: Operation["kind"], operations: readonly Operation[]): number {
  return operations.filter((operation) => operation.kind === kind).length;
}

export function semaphoresIn(operations: readonly Operation[]): number[] {
  return [...new Set(waitsAndSignalsIn(operations).map(({ semaphore }) => semaphore))];
}

/** Returns the workload with each call on the semaphore `from` made on `to` instead. */
export function withSemaphoreReplaced(
  operations: readonly Operation[],
  from: number,
  to: number,
): Operation[] {
  return operations.map((one) =>
    "semaphore" in one && one.semaphore === from ? { ...one, semaphore: to } : one,
  );
}
