/** Finds a word of a workload that would never be played under a correct thread package. */
import type { DeadOperation } from "#grading";
import { ThreadTable } from "../system/thread-table.ts";
import type { Operation } from "../workload.ts";

export function findDeadOperation(operations: readonly Operation[]): DeadOperation | null {
  if (operations.every(({ kind }) => kind === "locals"))
    return { index: 0, reason: "The workload makes no call." };
  const firstLocals = operations.findIndex(({ kind }) => kind === "locals");
  const table = new ThreadTable<"main" | "created">("main");
  let ending: string | null = null;
  for (const [index, operation] of operations.entries()) {
    if (operation.kind === "locals") {
      if (index !== firstLocals)
        return { index, reason: 'Only the first "locals" word of a workload has an effect.' };
    } else if (ending !== null) return { index, reason: ending };
    else if (operation.kind === "create") table.create(() => "created");
    else if (operation.kind === "sched") table.sched();
    else if (operation.kind === "yield") {
      if (table.get(operation.id)) table.yieldTo(operation.id);
    } else if (operation.kind === "return" && table.get(table.running) === "main") {
      ending = "Main has already returned at that point, which ends the process.";
    } else {
      table.exit();
      if (table.running < 0) ending = "The last thread has already exited at that point.";
    }
  }
  return null;
}
