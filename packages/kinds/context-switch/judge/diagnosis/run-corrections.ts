/** Removes a known mistake's effects from a kernel's runs, so that further mistakes show. */
import { EVENT, TraceRecorder, eventAt, eventsOf } from "#umix";
import type { Run, Session, Trace, TraceEvent } from "#umix";
import { expectedRunOf } from "../comparing/scripts.ts";

/**
 * Returns `actual` as it would be without the mistake. `expected` is the same program's run under
 * Umix's built-in context switch.
 */
export type RunCorrection = (actual: Run, expected: Run) => Run;

function traceOf(events: Iterable<TraceEvent>): Trace {
  const trace = new TraceRecorder();
  for (const { kind, pid, ...rest } of events) {
    const [value = 0] = Object.values<number | string>(rest);
    if (typeof value === "number") trace.record(EVENT[kind], pid, value);
    else trace.recordText(EVENT[kind], pid, value);
  }
  return trace.finish();
}

export const withoutKernelOutput: RunCorrection = (actual, expected) => {
  const kept: TraceEvent[] = [];
  const newIndexByOldIndex: number[] = [];
  for (const event of eventsOf(actual.trace)) {
    newIndexByOldIndex.push(kept.length);
    const isPrintExpected = eventAt(expected.trace, kept.length)?.kind === "print";
    if (event.kind !== "print" || isPrintExpected) kept.push(event);
  }
  const kernelEvents = actual.kernelEvents.map((event) => ({
    ...event,
    at: newIndexByOldIndex[event.at] ?? kept.length,
  }));
  return { ...actual, trace: traceOf(kept), kernelEvents };
};

/**
 * Returns the run with some results of Yield replaced. `results` maps an event's index to its new
 * result.
 */
export function withResults(run: Run, results: ReadonlyMap<number, number>): Run {
  const events = [...eventsOf(run.trace)].map((event, at) =>
    event.kind === "resume" ? { ...event, value: results.get(at) ?? event.value } : event,
  );
  return { ...run, trace: traceOf(events) };
}

/**
 * Wraps a session so that `correct` is applied to the run of every script, which is a list of
 * system calls. Runs of program files are unchanged, and so are runs of workloads (scripts that are
 * given as text).
 */
export function withCorrectedRuns(session: Session, correct: RunCorrection): Session {
  return {
    facts: session.facts,
    async run(requests) {
      const outcomes = await session.run(requests);
      return outcomes.map((outcome, index) => {
        const program = requests[index]?.program;
        if (
          outcome.status !== "ran" ||
          program?.kind !== "script" ||
          typeof program.script === "string"
        )
          return outcome;
        return { ...outcome, ...correct(outcome, expectedRunOf(program.script)) };
      });
    },
  };
}
