/**
 * Charts the running thread and the queue after each call. If stacks overlap, it also charts each
 * thread's part of the stack.
 */
import { times } from "#grading";
import type { Chart, ChartSpan } from "#protocol";
import type { KernelEvent, Run } from "#umix";
import { eventStep, faultStep } from "../../chart-steps.ts";
import { distinctAscending } from "../../lists.ts";
import type { ThreadsViolation } from "../violation.ts";
import { narrator } from "./narrator.ts";

const STACK_COLUMNS = 60;

function callChart(events: readonly KernelEvent[], { violation }: Run): Chart {
  // An event's `locals` hold the id of the running thread and then the queued ids, as
  // space-separated text.
  const queues = events.map(({ locals }) =>
    locals
      .flatMap(({ value }) => value.split(" "))
      .map(Number)
      .filter((id) => id >= 0),
  );
  const ids = distinctAscending([...queues.flat(), ...events.map(({ pid }) => pid)]);
  const spans = queues.flatMap((queue, column) =>
    queue.map((id, queuePosition): ChartSpan => {
      const span = { lane: ids.indexOf(id), from: column, to: column + 1 };
      return queuePosition === 0
        ? { ...span, tone: "active" }
        : { ...span, tone: "waiting", label: String(queuePosition) };
    }),
  );
  const steps = events.map((event, column) => {
    const text = `call ${event.at}: ${narrator.describe(event)}`;
    return eventStep(event, text, { lane: ids.indexOf(event.pid), column });
  });
  const last = steps.at(-1);
  if (last && violation && violation.at === events.at(-1)?.at)
    steps.push(faultStep(violation, last, last.variables));
  return {
    title: "Which thread should run after each call",
    legend:
      "Each column is a call to your thread package. The thread whose bar has no number should run next. A number is a thread's position in the queue.",
    lanes: ids.map((id) => `thread ${id}`),
    columns: events.map(({ at }) => String(at)),
    spans,
    steps,
  };
}

function stackChart(events: readonly KernelEvent[], { violation }: Run<ThreadsViolation>): Chart {
  const stacks = events.map(({ value }) => String(value).split(" ").map(Number));
  const lowest = Math.min(...stacks.flat());
  const highest = Math.max(...stacks.flat());
  const bytesPerColumn = Math.ceil((highest - lowest) / STACK_COLUMNS) || 1;
  const overlappingIds: (number | undefined)[] =
    violation?.rule === "stacks-overlap" ? [violation.facts.one, violation.facts.other] : [];
  return {
    title: "The stack",
    legend: `Each row shows the part of the stack that one thread uses. A column is ${bytesPerColumn} bytes.`,
    lanes: events.map(({ pid }) => `thread ${pid}`),
    columns: times(STACK_COLUMNS, (column) => String(lowest + column * bytesPerColumn)),
    spans: stacks.map(([base = 0, top = 0], lane) => ({
      lane,
      from: Math.floor((base - lowest) / bytesPerColumn),
      to: Math.ceil((top - lowest) / bytesPerColumn),
      tone: overlappingIds.includes(events[lane]?.pid) ? "fault" : "active",
    })),
    steps: [],
  };
}

export function buildCharts(run: Run<ThreadsViolation>, from: number, length: number): Chart[] {
  const stacks = run.kernelEvents.filter(({ kind }) => kind === "stack");
  const calls = run.kernelEvents.filter(
    ({ kind, at }) => kind !== "stack" && at >= from && at <= from + length,
  );
  return [...(stacks.length > 0 ? [stackChart(stacks, run)] : []), callChart(calls, run)];
}
