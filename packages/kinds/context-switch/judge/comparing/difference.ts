/** Describes in words the events of a run, and its first difference from the expected run. */
import type { Difference } from "#protocol";
import { eventAt, wasKilledBySandbox, isLimit, type Halt, type Run, type TraceEvent } from "#umix";
import { quote, safeLine } from "#grading";
import { isHaltDifference, type FirstDifference } from "./first-difference.ts";
import type { FailedComparison } from "./comparison.ts";

const PRECEDING_EVENTS_SHOWN = 6;

export function describeEvent(event: TraceEvent): string {
  const process = `process ${event.pid}`;
  switch (event.kind) {
    case "start":
      return `${process} starts`;
    case "fork":
      return event.child === -1
        ? `${process} calls Fork(), which fails`
        : `${process} forks process ${event.child}`;
    case "yield":
      return `${process} calls Yield(${safeLine(String(event.target))})`;
    case "resume":
      return `${process} resumes, and its Yield returns ${safeLine(String(event.value))}`;
    case "exit":
      return `${process} exits`;
    case "print":
      return `${event.pid === 0 ? "the kernel" : process} prints ${quote(event.text)}`;
  }
}

export function describeEnding(halt: Halt): string {
  if (halt.cause === "normal") return "the system exits normally";
  return `the system halts: ${safeLine(halt.message)}`;
}

export function kernelLineOf(halt: Halt): number | null {
  return halt.side === "kernel" ? (halt.position?.line ?? null) : null;
}

/**
 * Describes the trace's event at the index `at`, or how the run ended if there is no such event.
 */
function describeEventOrEnding(run: Run, at: number): string {
  const event = eventAt(run.trace, at);
  return event ? describeEvent(event) : describeEnding(run.halt);
}

/** Describes what the student's run did at its first difference from the expected run. */
function describeActual(actual: Run, fault: FirstDifference): string {
  const event = eventAt(actual.trace, fault.at);
  if (event === undefined) return describeEnding(actual.halt);
  const moment =
    event.kind === "print" ? `the kernel prints ${quote(event.text)}` : describeEvent(event);
  return isLimit(actual.halt) ? `${moment}, and later ${describeEnding(actual.halt)}` : moment;
}

export function describeDifference({ test, actual, fault }: FailedComparison): Difference {
  const expected = test.original?.expected ?? test.expected;
  const at = test.original?.at(fault.at) ?? fault.at;
  // A run that was killed for its CPU time or memory has no trace to compare.
  const wasKilled = wasKilledBySandbox(actual.halt);
  const leadUp: string[] = [];
  for (let before = Math.max(0, at - PRECEDING_EVENTS_SHOWN); before < at; before++) {
    leadUp.push(describeEventOrEnding(expected, before));
  }
  return {
    kind: fault.kind,
    at,
    leadUp,
    expected:
      wasKilled && at === 0 ? describeEnding(expected.halt) : describeEventOrEnding(expected, at),
    actual: describeActual(actual, fault),
    line: isHaltDifference(fault) ? kernelLineOf(actual.halt) : null,
  };
}
