/**
 * Finds an operation in a workload (a test's script of thread calls) that would have no effect with
 * a correct thread package.
 */
import type { IneffectiveOperation } from "#grading";
import { firstIneffectiveOperation } from "../../ineffective-operations.ts";
import { ThreadTable } from "../system/thread-table.ts";
import type { Operation } from "../workload.ts";

/** Tracks which threads exist and which one runs, under a correct thread package. */
class WorkloadSimulator {
  readonly #table = new ThreadTable<"main" | "created">("main");
  #hasLocals = false;
  #hasMainReturned = false;

  /**
   * Executes the operation and returns null. If it would have no effect, returns the reason
   * instead.
   */
  execute(operation: Operation): string | null {
    const table = this.#table;
    if (operation.kind === "locals") {
      if (this.#hasLocals) return 'Only the first "locals" word of a workload has an effect.';
      this.#hasLocals = true;
      return null;
    }
    if (this.#hasMainReturned) return "Main has already returned, which ends the process.";
    if (table.running < 0) return "The last thread has already exited.";

    if (operation.kind === "create") table.create(() => "created");
    else if (operation.kind === "sched") table.sched();
    else if (operation.kind === "yield") {
      if (table.get(operation.id)) table.yieldTo(operation.id);
    } else if (operation.kind === "return" && table.get(table.running) === "main")
      this.#hasMainReturned = true;
    else table.exit();
    return null;
  }
}

export function findIneffectiveOperation(
  operations: readonly Operation[],
): IneffectiveOperation | null {
  if (operations.every(({ kind }) => kind === "locals"))
    return { index: 0, reason: "The workload makes no call." };
  const simulator = new WorkloadSimulator();
  return firstIneffectiveOperation(operations, (operation) => simulator.execute(operation));
}
