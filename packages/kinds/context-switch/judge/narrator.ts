/**
 * Describes a recording's events in words. For comparison, it also adds to the recording the
 * expected run, which is the same program's run under Umix's built-in context switch.
 */
import type { NarratedEvent, Narrator } from "#grading";
import type { Entry, Recording } from "#protocol";
import { eventAt, firstDifference, traceLength, type Run, type TraceEvent } from "#umix";
import { runWithBuiltinSwitch } from "./comparing/comparison.ts";
import { describeEnding, describeEvent } from "./comparing/difference.ts";

/**
 * The expected run is shown for this many events past the end of the recording, so that a student
 * whose kernel halts sees what should have come next.
 */
const EVENTS_AFTER_THE_END = 3;

function describe({ kind, value, pid }: NarratedEvent): string {
  switch (kind) {
    case "start":
    case "exit":
      return describeEvent({ kind, pid });
    case "fork":
      return describeEvent({ kind, pid, child: Number(value) });
    case "yield":
      return describeEvent({ kind, pid, target: value });
    case "resume":
      return describeEvent({ kind, pid, value });
    case "enter":
      return `MySwitchContext(${value}) is called`;
    case "get-cur-proc":
      return `GetCurProc returns ${value}`;
    case "save":
      return `SaveContext saves process ${value}, and returns for the first time`;
    case "restore":
      return `RestoreContext(${value}) is called`;
    case "second-return":
      return `SaveContext returns a second time, in process ${value}`;
    case "builtin-switch":
      return `SwitchContext(${value}) is called`;
    case "return":
      return `MySwitchContext returns ${value}`;
    default:
      throw new Error(`There is no description for the event kind "${kind}"`);
  }
}

function valueOf(event: TraceEvent): number | string {
  if (event.kind === "fork") return event.child;
  if (event.kind === "yield") return event.target;
  if (event.kind === "print") return event.text;
  return event.kind === "resume" ? event.value : 0;
}

function eventOnlyEntry(at: number, pid: number, event: Entry["event"]): Entry {
  return {
    at,
    pid,
    file: null,
    line: null,
    stack: [],
    statics: null,
    reads: [],
    changes: [],
    event,
  };
}

/** Returns the expected run's events at the times that the recording covers, and a few more. */
function expectedEntries({ window, entries }: Recording, expected: Run): Entry[] {
  const first = entries[0]?.at ?? window.from;
  const last = (entries.at(-1)?.at ?? first) + EVENTS_AFTER_THE_END;
  const found: Entry[] = [];
  for (let at = first; at <= last && at < window.from + window.length; at++) {
    const event = eventAt(expected.trace, at);
    if (event === undefined) break;
    const sentence = describeEvent(event).replace(/^./, (letter) => letter.toUpperCase());
    found.push(
      eventOnlyEntry(at, event.pid, {
        kind: event.kind,
        value: valueOf(event),
        text: `${sentence}.`,
      }),
    );
  }
  return found;
}

/**
 * Returns the recording's entries, with a "broken-rule" entry added at the first difference from
 * the expected run.
 */
function withDifference(recording: Recording, actual: Run, expected: Run): Entry[] {
  const { entries, endedBy } = recording;
  const at = firstDifference(actual.trace, expected.trace);
  const index = entries.findLastIndex((entry) => entry.at === at);
  const entry = entries[index];
  const isCutShort = endedBy !== "run" && at === traceLength(actual.trace);
  const isMarked = entry?.event?.kind === "broken-rule";
  if (entry === undefined || isCutShort || isMarked) return entries;
  const expectedEvent = eventAt(expected.trace, at);
  const value = `with the built-in switch, ${expectedEvent ? describeEvent(expectedEvent) : describeEnding(expected.halt)}`;
  const event = {
    kind: "broken-rule",
    value,
    text: `Here your run differs from the expected run: ${value}.`,
    scene: entry.event?.scene,
  };
  return entries.toSpliced(index + 1, 0, {
    ...eventOnlyEntry(at, entry.pid, event),
    isResumed: true,
  });
}

export const narrator: Narrator = {
  unitOf: () => "event",
  actor: "process",
  describe,
  async comparerFor(runner, program) {
    const [expected] = await runWithBuiltinSwitch(runner, [program]);
    if (expected?.status !== "ran") return undefined;
    return (recording, actual) => ({
      ...recording,
      entries: withDifference(recording, actual, expected),
      expected: expectedEntries(recording, expected),
    });
  },
};
