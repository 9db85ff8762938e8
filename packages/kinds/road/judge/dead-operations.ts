/** Finds the words of a workload that would have no effect on any road. */
import type { DeadOperation } from "#grading";
import { MAXPROCS } from "#umix";
import { arrivalsIn, asksForEverySchedule, samplingsIn, type Operation } from "../workload.ts";

/** Returns why no run of the workload follows its deviations, or null if one does. */
function whatIgnoresDeviations(operations: readonly Operation[]): string | null {
  const samplings = samplingsIn(operations);
  if (samplings.some(({ kind }) => kind === "explore")) return null;
  if (asksForEverySchedule(operations)) return "With explore:all, no deviation is followed.";
  return samplings.length > 0 ? "Random schedules follow no deviation." : null;
}

export function findDeadOperation(operations: readonly Operation[]): DeadOperation | null {
  const cars = arrivalsIn(operations).length;
  if (cars === 0) return { index: 0, reason: 'The workload has no cars. Add some, as in "0W40".' };
  const ignoring = whatIgnoresDeviations(operations);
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
      if (ignoring !== null) return { index, reason: ignoring };
    } else if (operation.kind !== "all" && operation.runs === 0)
      return { index, reason: "It asks for no runs." };
  }
  return null;
}
