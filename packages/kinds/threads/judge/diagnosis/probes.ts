/**
 * A probe is a short extra workload that is run on a student's failing thread package, to confirm a
 * mistake.
 */
import type { FailureEvidence } from "./mistakes.ts";

/**
 * Returns whether the workload's first `calls` calls keep the rules. Every thread exits after the
 * last word of a workload, and a failure in those exits is ignored.
 */
export async function passesFirstCalls(
  evidence: FailureEvidence,
  workload: string,
  calls: number,
): Promise<boolean> {
  const { status, violation } = await evidence.probe(workload);
  return status === "passed" || (violation !== null && violation.at > calls);
}
