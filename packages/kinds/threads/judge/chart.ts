/**
 * Charts the running thread and the queue after each call. If stacks overlap, it also charts each
 * thread's part of the stack.
 */
import { times } from "#grading";
import type { Chart, ChartSpan, ChartStep } from "#protocol";
import type { KernelEvent, Run } from "#umix";
import type { ThreadsViolation } from "../violation.ts";
import { narrator } from "./narrator.ts";

const STACK_COLUMNS = 60;

function callChart(events: readonly KernelEvent[], { violation }: Run): Chart {
  // Each event lists the id of the running thread, and then the ids in the queue.
  const queues = events.map(({ locals }) =>
    (locals[0]?.value ?? "")
      .split(" ")
      .map(Number)
      .filter((id) => id >= 0),
  );
  const ids = [...new Set([...queues.flat(), ...events.map(({ pid }) => pid)])].sort(
    (one, other) => one - other,
  );
  const spans = queues.flatMap((queue, column) =>
    queue.map((id, place): ChartSpan => {
      const span = { lane: ids.indexOf(id), from: column, to: column + 1 };
      return place === 0
        ? { ...span, tone: "active" }
        : { ...span, tone: "waiting", label: String(place) };
    }),
  );
  const steps = events.map((event, column): ChartStep => {
    return {
      lane: ids.indexOf(event.pid),
      column,
      text: `call ${event.at}: ${narrator.describe(event)}`,
      tone: "notable",
      line: null,
      variables: event.statics,
    };
  });
  const last = steps.at(-1);
  if (last && violation?.at === events.at(-1)?.at && violation)
    steps.push({ ...last, text: violation.actual, tone: "fault", line: violation.line });
  return {
    title: "Which thread should run after each call",
    legend:
      "Each column is a call. The marked thread should run after it, and a number is a thread's place in the queue.",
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
  const bytesInAColumn = Math.ceil((highest - lowest) / STACK_COLUMNS) || 1;
  const clashing: (number | undefined)[] =
    violation?.rule === "stacks-overlap" ? [violation.facts.one, violation.facts.other] : [];
  return {
    title: "The stack",
    legend: `Each row shows the part of the stack that one thread uses. A column is ${bytesInAColumn} bytes.`,
    lanes: events.map(({ pid }) => `thread ${pid}`),
    columns: times(STACK_COLUMNS, (column) => String(lowest + column * bytesInAColumn)),
    spans: stacks.map(([base = 0, top = 0], lane) => ({
      lane,
      from: Math.floor((base - lowest) / bytesInAColumn),
      to: Math.ceil((top - lowest) / bytesInAColumn),
      tone: clashing.includes(events[lane]?.pid) ? "fault" : "active",
    })),
    steps: [],
  };
}

export function charts(run: Run<ThreadsViolation>, from: number, length: number): Chart[] {
  const stacks = run.kernelEvents.filter(({ kind }) => kind === "stack");
  const calls = run.kernelEvents.filter(
    ({ kind, at }) => kind !== "stack" && at >= from && at <= from + length,
  );
  return [...(stacks.length > 0 ? [stackChart(stacks, run)] : []), callChart(calls, run)];
}
