import type { Timeline, TimelineStep } from "#protocol";
import { eventAt, traceLength } from "#umix";
import type { KernelEvent, Run, TraceEvent, Variable } from "#umix";
import { describeEnding, describeEvent, kernelLineOf } from "../comparing/difference.ts";
import type { FirstDifference } from "../comparing/first-difference.ts";
import { safeLine } from "#grading";

export const EVENTS_BEFORE_DIFFERENCE = 16;
const EVENTS_AFTER_DIFFERENCE = 3;
/**
 * The maximum number of kernel events that the timeline shows for one switch. A kernel can loop
 * within a switch, and this is enough to show two iterations of that loop.
 */
const MAX_KERNEL_EVENTS_PER_SWITCH = 8;
const MAX_VARIABLES_SHOWN = 12;

const NO_DETAIL = { line: null, locals: [], statics: [] };

/** Makes a value from the student's code safe to show on one line of a report. */
const sanitiseValue = (value: number | string): number | string =>
  typeof value === "string" ? safeLine(value) : value;

function valueOf(event: TraceEvent): number | string | null {
  if (event.kind === "fork") return event.child;
  if (event.kind === "yield") return sanitiseValue(event.target);
  return event.kind === "resume" ? sanitiseValue(event.value) : null;
}

function stepOfProcessEvent(run: Run, at: number): TimelineStep {
  const common = { at, inKernel: false, ...NO_DETAIL };
  const event = eventAt(run.trace, at);
  if (event) {
    const { kind, pid } = event;
    return { ...common, kind, pid, value: valueOf(event), text: describeEvent(event) };
  }
  const { halt } = run;
  const pid = run.kernelEvents.findLast((last) => last.at === at)?.pid;
  return {
    ...common,
    kind: "halt",
    pid: pid ?? eventAt(run.trace, at - 1)?.pid ?? 0,
    value: halt.cause,
    text: describeEnding(halt),
    line: kernelLineOf(halt),
  };
}

function sanitiseVariables(variables: readonly Variable[]): Variable[] {
  return variables
    .slice(0, MAX_VARIABLES_SHOWN)
    .map(({ name, value }) => ({ name: safeLine(name), value: safeLine(value) }));
}

const KERNEL_STEP_TEXTS = {
  enter: (value: unknown) => `MySwitchContext(${String(value)}) is called`,
  save: (value: unknown) => `SaveContext for process ${String(value)}`,
  restore: (value: unknown) => `RestoreContext for process ${String(value)}`,
  "second-return": () => "SaveContext returns a second time",
  return: (value: unknown) => `MySwitchContext returns ${String(value)}`,
};

const isShownInTimeline = (kind: string): kind is keyof typeof KERNEL_STEP_TEXTS =>
  kind in KERNEL_STEP_TEXTS;

function kernelStep({ kind, at, pid, position, ...event }: KernelEvent): TimelineStep[] {
  if (!isShownInTimeline(kind)) return [];
  const value = sanitiseValue(event.value);
  const text = KERNEL_STEP_TEXTS[kind](value);
  const variables = {
    locals: sanitiseVariables(event.locals),
    statics: sanitiseVariables(event.statics),
  };
  return [
    { kind, at, inKernel: true, pid, value, text, line: position?.line ?? null, ...variables },
  ];
}

function stepsOf(run: Run, first: number, last: number): TimelineStep[] {
  const steps: TimelineStep[] = [];
  for (let at = first; at <= Math.min(last, traceLength(run.trace)); at++) {
    const kernelSteps = run.kernelEvents.filter((event) => event.at === at).flatMap(kernelStep);
    steps.push(...kernelSteps.slice(0, MAX_KERNEL_EVENTS_PER_SWITCH), stepOfProcessEvent(run, at));
  }
  return steps;
}

/**
 * Returns a timeline of the events around the first difference between the two runs, or of the
 * start of the run if they match.
 */
export function timelineOf(
  program: string,
  expected: Run,
  actual: Run,
  difference: FirstDifference | null,
): Timeline {
  const focus = difference?.at ?? EVENTS_BEFORE_DIFFERENCE;
  const first = Math.max(0, focus - EVENTS_BEFORE_DIFFERENCE);
  const last = focus + EVENTS_AFTER_DIFFERENCE;
  return {
    program,
    expected: stepsOf(expected, first, last),
    actual: stepsOf(actual, first, last),
    firstDifference: difference?.at ?? null,
  };
}
