/**
 * Lists the situations that a context switch must handle, and finds which of them a set of programs
 * covers.
 */
import { situationCoverage, type Situation, type SituationList } from "#grading";
import { MAXPROCS, eventsOf, type Trace, type TraceEvent } from "#umix";
import { switchesOf, type Switch } from "./comparing/switches.ts";

interface RunEvents {
  events: TraceEvent[];
  switches: Switch[];
}

type Condition = (run: RunEvents) => boolean;

const LONG_RUN_SWITCHES = 1000;

const someSwitch =
  (matches: (step: Switch) => boolean): Condition =>
  ({ switches }) =>
    switches.some(matches);

const someEvent =
  (matches: (event: TraceEvent) => boolean): Condition =>
  ({ events }) =>
    events.some(matches);

/** A switch's `suspension` is null if the process that it switches to has not run yet. */
const SITUATIONS: SituationList<RunEvents> = [
  [
    "yield-to-new",
    "a yield to a process that has not run yet",
    someSwitch(({ by, suspension }) => by === "yield" && suspension === null),
  ],
  [
    "yield-to-suspended",
    "a yield to a process that is waiting in Yield",
    someSwitch(
      ({ by, from, to, suspension }) => by === "yield" && from !== to && suspension !== null,
    ),
  ],
  ["yield-to-self", "a yield to oneself", someSwitch(({ from, to }) => from === to)],
  [
    "resumed-by-third",
    "a process that yields to one process, and is resumed by a different one",
    someSwitch(({ from, suspension }) => suspension !== null && suspension.target !== from),
  ],
  [
    "exit-to-new",
    "an exit that starts a new process",
    someSwitch(({ by, suspension }) => by === "exit" && suspension === null),
  ],
  [
    "exit-to-suspended",
    "an exit that resumes a waiting process",
    someSwitch(({ by, suspension }) => by === "exit" && suspension !== null),
  ],
  [
    "child-forks",
    "a fork by a child",
    someEvent((event) => event.kind === "fork" && event.pid !== 1),
  ],
  [
    "bad-pid",
    "a yield to a pid that is not live",
    someEvent((event) => event.kind === "resume" && event.value === -1),
  ],
  [
    "highest-pid",
    "a switch that resumes the highest pid",
    someSwitch(({ to, suspension }) => to === MAXPROCS && suspension !== null),
  ],
  [
    "full-table",
    "a Fork that fails because the process table is full",
    someEvent((event) => event.kind === "fork" && event.child === -1),
  ],
  [
    "reused-pid",
    "a switch to or from a process that got the pid of an exited process",
    someSwitch(({ reusesPid }) => reusesPid),
  ],
  [
    "long-run",
    "a run of a thousand switches",
    ({ switches }) => switches.length >= LONG_RUN_SWITCHES,
  ],
];

/**
 * Returns the situations, each with whether the traces cover it. Each trace must come from a run
 * with Umix's built-in context switch, and not the student's.
 */
export function situationsOf(traces: readonly Trace[]): Situation[] {
  const runs = traces.map((trace) => ({
    events: [...eventsOf(trace)],
    switches: switchesOf(trace),
  }));
  return situationCoverage(SITUATIONS, runs);
}
