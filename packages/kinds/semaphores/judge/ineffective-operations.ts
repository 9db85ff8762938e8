/**
 * Finds an ineffective operation, which is an action in a test's workload that could not be carried
 * out as written, even with correct semaphores.
 */
import type { IneffectiveOperation } from "#grading";
import { MAXPROCS, ProcessTable } from "#umix";
import { firstIneffectiveOperation } from "../../ineffective-operations.ts";
import { MAXSEMS } from "../kind.ts";
import { MAX_WAITERS, type Operation } from "../workload.ts";

/** Tracks each semaphore's value, which is negative while processes are blocked on it. */
class WorkloadSimulator {
  readonly #values: number[] = [];
  #blocked = 0;
  /** An upper bound on the number of processes that have been woken and have not yet run. */
  #woken = 0;

  /** Executes the operation and returns null, or returns the reason why it cannot be executed. */
  execute(operation: Operation): string | null {
    if (operation.kind === "settle") {
      this.#woken = 0;
      return null;
    }
    const pid = operation.kind === "run" ? operation.pid : operation.by;
    if (pid !== undefined && !ProcessTable.isInRange(pid)) return `Pids go from 1 to ${MAXPROCS}.`;
    if (operation.kind === "run")
      return this.#woken === 0 ? "No process has been woken that could run." : null;
    if (operation.kind === "seminit") {
      this.#values.push(operation.value);
      return null;
    }
    if (operation.semaphore >= MAXSEMS) return `Semaphores go from 0 to ${MAXSEMS - 1}.`;
    // If a workload uses a semaphore without a seminit, Umix creates it with the value 0.
    while (this.#values.length <= operation.semaphore) this.#values.push(0);
    return operation.kind === "wait"
      ? this.#wait(operation.semaphore)
      : this.#signal(operation.semaphore);
  }

  #wait(semaphore: number): string | null {
    if (this.#blocked === MAX_WAITERS)
      return `${this.#blocked} processes are blocked already. The only process that is left cannot call Wait, because one must remain to call Signal.`;
    if (this.#add(semaphore, -1) < 0) this.#blocked++;
    return null;
  }

  #signal(semaphore: number): null {
    if (this.#add(semaphore, 1) > 0) return null;
    this.#blocked--;
    this.#woken++;
    return null;
  }

  #add(semaphore: number, change: number): number {
    const value = (this.#values[semaphore] as number) + change;
    this.#values[semaphore] = value;
    return value;
  }
}

export function findIneffectiveOperation(
  operations: readonly Operation[],
): IneffectiveOperation | null {
  if (operations.every(({ kind }) => kind === "settle"))
    return { index: 0, reason: "The workload makes no call." };
  const simulator = new WorkloadSimulator();
  return firstIneffectiveOperation(operations, (operation) => simulator.execute(operation));
}
