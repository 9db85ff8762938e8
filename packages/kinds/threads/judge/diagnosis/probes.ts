/** A probe is a short extra workload that is run on a failing package, to confirm a mistake. */
import type { Seen } from "./mistakes.ts";

/**
 * Returns whether the workload's first `calls` calls keep the rules. Every thread exits after the
 * last word of a workload, and a failure in those exits is ignored.
 */
export async function getsThrough(seen: Seen, workload: string, calls: number): Promise<boolean> {
  const { status, violation } = await seen.probe(workload);
  return status === "passed" || (violation !== null && violation.at > calls);
}
