/**
 * Runs a kernel past the point where it breaks a rule, so that a check can see which processes it
 * chooses afterwards.
 */
import { UNFAIRNESS, type KernelEvent, type Run } from "#umix";
import type { SchedulerViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import type { FailureEvidence } from "./mistakes.ts";

const MAX_KERNEL_EVENTS = 5000;

/**
 * Runs a workload, and checks the scheduling rules only from `firstJudgedTick` on. Returns null if
 * the run was skipped, or had too many events to record.
 */
export async function runJudgedFromTick(
  evidence: FailureEvidence,
  workload: string | readonly Operation[],
  firstJudgedTick: number,
): Promise<Run | null> {
  const settings = { judgesFrom: firstJudgedTick };
  const options = { kernelEvents: MAX_KERNEL_EVENTS, settings, fatalLapse: UNFAIRNESS };
  const { run } = await evidence.probe(workload, options);
  return run !== null && run.kernelEvents.length < MAX_KERNEL_EVENTS ? run : null;
}

/** Returns the pids that are live after the events, the oldest first. */
export function livePidsAfter(events: readonly KernelEvent[]): number[] {
  const live = new Set<number>();
  for (const { kind, pid, value } of events) {
    if (kind === "fork") live.add(Number(value));
    if (kind === "exit") live.delete(pid);
  }
  return [...live];
}

/** Returns the pid that ran in the tick, or 0 if the processor was idle. */
export function pidRunningAt(events: readonly KernelEvent[], tick: number): number {
  return events.findLast(({ kind, at }) => kind === "runs" && at <= tick)?.pid ?? 0;
}

/** Returns the number of ticks between the last fork, exit or request and the violation. */
export function ticksSinceEvent({ at, state }: SchedulerViolation): number {
  return at - state.lastEventTick;
}
