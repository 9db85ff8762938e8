/** Finds the words of a workload that would have no effect on any road. */
import type { DeadOperation } from "#grading";
import { MAXPROCS } from "#umix";
import { arrivalsIn, searchesIn, type Operation } from "../workload.ts";

export function findDeadOperation(operations: readonly Operation[]): DeadOperation | null {
  const cars = arrivalsIn(operations).length;
  if (cars === 0) return { index: 0, reason: 'The workload has no cars. Add some, as in "0W40".' };
  const searches = searchesIn(operations);
  const isOnlyRandom = searches.length > 0 && searches.every(({ kind }) => kind === "random");
  let carsSoFar = 0;
  for (const [index, operation] of operations.entries()) {
    if (operation.kind === "cars") {
      carsSoFar += operation.speeds.length;
      if (carsSoFar > MAXPROCS)
        return {
          index,
          reason: `Only ${MAXPROCS} cars can be driven, and further ones never come.`,
        };
    } else if (operation.kind === "deviation") {
      if (operation.by > cars || operation.next > cars || operation.next === 0)
        return { index, reason: `The cars are the processes 1 to ${cars}, and it names another.` };
      if (isOnlyRandom) return { index, reason: "Random schedules follow no deviation." };
    } else if (operation.runs === 0) return { index, reason: "It asks for no runs." };
  }
  return null;
}
