/**
 * A probe is a short extra workload that is run on a student's failing thread package, to confirm a
 * mistake.
 */
import type { FailureEvidence } from "./mistakes.ts";

/**
 * Returns whether the student's thread package handles the workload's first `callCount` calls
 * correctly. All threads exit after the last operation, and a failure in those exits is ignored.
 */
export async function passesFirstCalls(
  evidence: FailureEvidence,
  workload: string,
  callCount: number,
): Promise<boolean> {
  const { status, violation } = await evidence.probe(workload);
  return status === "passed" || (violation !== null && violation.at > callCount);
}
