/** Charts which process ran in each tick, with the events and the broken rule. */
import { times } from "#grading";
import type { Chart, ChartSpan, ChartStep } from "#protocol";
import { formatWithCommas, type Run } from "#umix";
import { eventStep, faultStep } from "../../chart-steps.ts";
import { distinctAscending } from "../../lists.ts";
import type { SchedulerViolation } from "../violation.ts";
import { narrator } from "./narrator.ts";

/** `ticks` is the length of the whole run, and `from` is the first tick that the chart shows. */
function captionsOf(ticks: number, from: number): Pick<Chart, "title" | "legend"> {
  if (ticks === 0) {
    const legend = "The run ended before any process had run for a tick.";
    return { title: "The events before the first tick", legend };
  }
  const title = "Which process ran in each tick";
  if (from === 0) return { title, legend: "Each column is a tick." };
  const legend = `Each column is a tick. The ticks and events before tick ${formatWithCommas(from)} are left out.`;
  return { title, legend };
}

/** Builds the chart of up to `length` ticks, starting at the tick `from`. */
export function buildCharts(
  { kernelEvents, violation, usage }: Run<SchedulerViolation>,
  from: number,
  length: number,
): Chart[] {
  // `usage.costs.tick` is absent if the run ended before its first tick.
  const ticks = usage.costs.tick?.count ?? 0;
  // A chart needs at least one column, because each event that it lists refers to a column.
  const end = Math.max(from + 1, Math.min(from + length, ticks));
  const events = kernelEvents.filter(({ at }) => at <= end);
  const visibleViolation =
    violation && violation.at >= from && violation.at <= end ? violation : null;
  const facts = visibleViolation && "facts" in visibleViolation ? visibleViolation.facts : null;
  const violationPid =
    (facts && "victim" in facts ? facts.victim : null) ?? events.at(-1)?.pid ?? 0;
  const eventPids = events.flatMap(({ kind, pid, value }) =>
    kind === "fork" ? Number(value) : pid,
  );
  const pids = distinctAscending([...eventPids, violationPid]);
  const columnOf = (at: number): number => Math.min(at, end - 1) - from;

  const turns = events.filter(({ kind }) => kind === "runs");
  const spans = turns.map(({ pid, at }, index): ChartSpan => {
    return {
      lane: pids.indexOf(pid),
      from: at - from,
      to: (turns[index + 1]?.at ?? end) - from,
      tone: pid === 0 ? "waiting" : "active",
    };
  });
  const steps = events
    .filter(({ kind }) => kind !== "runs")
    .map((event): ChartStep => {
      const text = `tick ${event.at}: ${narrator.describe(event)}`;
      const lane = pids.indexOf(event.pid || Number(event.value));
      return { ...eventStep(event, text, { lane, column: columnOf(event.at) }), tone: "marked" };
    });
  if (visibleViolation) {
    const column = Math.max(0, columnOf(visibleViolation.at - 1));
    steps.push(faultStep(visibleViolation, { lane: pids.indexOf(violationPid), column }, []));
  }
  return [
    {
      ...captionsOf(ticks, from),
      lanes: pids.map((pid) => (pid === 0 ? "idle" : `process ${pid}`)),
      columns: times(end - from, (index) => String(from + index)),
      spans: spans.filter((span) => span.to > span.from),
      steps,
    },
  ];
}
