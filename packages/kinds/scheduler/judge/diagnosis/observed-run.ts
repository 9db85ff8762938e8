/** Lets a kernel run on past its failure, to see what it goes on to choose. */
import { UNFAIRNESS, type KernelEvent, type Run } from "#umix";
import type { SchedulerViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import type { Seen } from "./mistakes.ts";

const MOST_EVENTS = 5000;

/** No rule is applied before the tick `until`. It returns null if the run was not made, or not all kept. */
export async function observe(
  seen: Seen,
  workload: string | readonly Operation[],
  until: number,
): Promise<Run | null> {
  const settings = { judgesFrom: until };
  const options = { kernelEvents: MOST_EVENTS, settings, stopsAt: UNFAIRNESS };
  const { run } = await seen.probe(workload, options);
  return run !== null && run.kernelEvents.length < MOST_EVENTS ? run : null;
}

/** Returns the pids that are live after the events, the oldest first. */
export function liveAfter(events: readonly KernelEvent[]): number[] {
  const live = new Set<number>();
  for (const { kind, pid, value } of events) {
    if (kind === "fork") live.add(Number(value));
    if (kind === "exit") live.delete(pid);
  }
  return [...live];
}

/** Returns who had the tick, or 0. */
export function runnerAt(events: readonly KernelEvent[], tick: number): number {
  return events.findLast(({ kind, at }) => kind === "runs" && at <= tick)?.pid ?? 0;
}

export function ticksSinceEvent({ at, state }: SchedulerViolation): number {
  return at - state.ticksBeforeEvent;
}
