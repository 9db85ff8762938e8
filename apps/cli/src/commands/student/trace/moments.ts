/** A run as one list: what processes did, what the kernel did and what it printed, in order. */
import {
  eventAt,
  traceLength,
  type KernelEvent,
  type Run,
  type RunOptions,
  type TraceEvent,
} from "#umix";

/** A stretch of a run, in trace events. */
export interface TraceWindow {
  from: number;
  length: number;
}

export type Moment =
  | { in: "process"; pid: number; at: number; event: TraceEvent; byKernel: boolean }
  | { in: "kernel"; pid: number; event: KernelEvent }
  | { in: "debug"; pid: number; text: string }
  /** Stands for the rest of a switch that does too much to draw. */
  | { in: "gap"; pid: number };

const MOST_IN_A_SWITCH = 24;

export function kernelEventsFor({ from, length }: TraceWindow): RunOptions {
  return { kernelEventsFrom: from, kernelEvents: (length + 1) * MOST_IN_A_SWITCH };
}

export function momentsOf(run: Run, { from, length }: TraceWindow): Moment[] {
  const moments: Moment[] = [];
  const end = Math.min(from + length, traceLength(run.trace) + 1);
  const between = momentsBetweenEvents(run);
  let pid = eventAt(run.trace, from - 1)?.pid ?? 0;

  for (let at = from; at < end; at++) {
    const inside = between.get(at) ?? [];
    const shown = worthShowing(inside);
    for (const moment of shown.slice(0, MOST_IN_A_SWITCH)) {
      if (moment.in === "kernel") pid = moment.pid;
      moments.push({ ...moment, pid });
    }
    if (shown.length > MOST_IN_A_SWITCH) moments.push({ in: "gap", pid });
    const event = eventAt(run.trace, at);
    if (event === undefined) break;
    pid = event.pid;
    const byKernel = inside.some((one) => one.in === "kernel" && one.event.kind === "print");
    moments.push({ in: "process", pid, at, event, byKernel });
  }
  return moments;
}

/** The kernel's output is a trace event too. GetCurProc surprises only after a second return. */
function worthShowing(moments: Moment[]): Moment[] {
  let hasReturnedAgain = false;
  return moments.filter((moment) => {
    if (moment.in !== "kernel") return true;
    const { kind } = moment.event;
    hasReturnedAgain ||= kind === "second-return";
    return kind === "get-cur-proc" ? hasReturnedAgain : kind !== "print";
  });
}

/** By the trace event that they come before. */
function momentsBetweenEvents({ kernelEvents, debugOutput }: Run): Map<number, Moment[]> {
  const placed: { at: number; order: number; moment: Moment }[] = [
    ...debugOutput.map(({ at, kernelEventsBefore, text }) => ({
      at,
      order: kernelEventsBefore - 0.5,
      moment: { in: "debug", pid: 0, text } as const,
    })),
    ...kernelEvents.map((event, order) => ({
      at: event.at,
      order,
      moment: { in: "kernel", pid: event.pid, event } as const,
    })),
  ];
  const between = new Map<number, Moment[]>();
  for (const { at, moment } of placed.sort((a, b) => a.order - b.order)) {
    const group = between.get(at) ?? [];
    group.push(moment);
    between.set(at, group);
  }
  return between;
}
