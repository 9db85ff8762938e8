/**
 * Finds an operation (one space-separated word) of a workload that has no effect, whatever the
 * student's code does.
 */
import type { IneffectiveOperation } from "#grading";
import { MAXPROCS } from "#umix";
import { firstIneffectiveOperation } from "../../ineffective-operations.ts";
import {
  arrivalsIn,
  asksForEverySchedule,
  sampledSearchesIn,
  type Operation,
} from "../workload.ts";

/**
 * A deviation is a word such as "1@24:2", which forces a preemption. Returns why the workload would
 * ignore such words, or null if it uses them.
 */
function whyDeviationsAreIgnored(operations: readonly Operation[]): string | null {
  const sampledSearches = sampledSearchesIn(operations);
  if (sampledSearches.some(({ kind }) => kind === "explore")) return null;
  if (asksForEverySchedule(operations))
    return "A workload with explore:all tries every schedule, so it ignores a forced preemption such as 1@24:2. Remove the forced preemption.";
  return sampledSearches.length > 0
    ? "A workload with random schedules ignores a forced preemption such as 1@24:2. Remove the forced preemption."
    : null;
}

export function findIneffectiveOperation(
  operations: readonly Operation[],
): IneffectiveOperation | null {
  const cars = arrivalsIn(operations).length;
  if (cars === 0)
    return {
      index: 0,
      reason:
        'The workload has no cars. Add some. For example, "0W40" is a car that arrives at 0 seconds, from the west, at 40 mph.',
    };
  const ignoredReason = whyDeviationsAreIgnored(operations);
  let carsSoFar = 0;
  return firstIneffectiveOperation(operations, (operation) => {
    if (operation.kind === "cars") {
      carsSoFar += operation.speeds.length;
      if (carsSoFar <= MAXPROCS) return null;
      return `A workload can have only ${MAXPROCS} cars, so any further ones never arrive.`;
    }
    if (operation.kind === "deviation") {
      if (operation.by <= cars && operation.next <= cars && operation.next > 0)
        return ignoredReason;
      return `This word names a car that does not exist. The cars are numbered 1 to ${cars}.`;
    }
    return operation.kind !== "all" && operation.runs === 0 ? "This word asks for no runs." : null;
  });
}
