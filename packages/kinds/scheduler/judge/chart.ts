/** Charts which process ran in each tick, with the events and the broken rule. */
import { times } from "#grading";
import type { Chart, ChartSpan, ChartStep } from "#protocol";
import type { Run } from "#umix";
import type { SchedulerViolation } from "../violation.ts";
import { narrator } from "./narrator.ts";

export function charts(
  { kernelEvents, violation, usage }: Run<SchedulerViolation>,
  from: number,
  length: number,
): Chart[] {
  const end = Math.max(from + 1, Math.min(from + length, usage.costs.tick?.count ?? 0));
  const events = kernelEvents.filter(({ at }) => at <= end);
  const fault = violation && violation.at >= from && violation.at <= end ? violation : null;
  const facts = fault && "facts" in fault ? fault.facts : null;
  const victim = (facts && "victim" in facts ? facts.victim : null) ?? events.at(-1)?.pid ?? 0;
  const named = events.flatMap(({ kind, pid, value }) => (kind === "fork" ? Number(value) : pid));
  const pids = [...new Set([...named, victim])].sort((one, other) => one - other);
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
      const lane = pids.indexOf(event.pid || Number(event.value));
      return {
        lane,
        column: columnOf(event.at),
        text: `tick ${event.at}: ${narrator.describe(event)}`,
        tone: "marked",
        line: null,
        variables: event.statics,
      };
    });
  if (fault) {
    const lane = pids.indexOf(victim);
    const column = Math.max(0, columnOf(fault.at - 1));
    steps.push({
      lane,
      column,
      text: fault.actual,
      tone: "fault",
      line: fault.line,
      variables: [],
    });
  }
  return [
    {
      title: `Who had ticks ${from} to ${end - 1}`,
      legend: "Each column is a tick.",
      lanes: pids.map((pid) => (pid === 0 ? "idle" : `process ${pid}`)),
      columns: times(end - from, (index) => String(from + index)),
      spans: spans.filter((span) => span.to > span.from),
      steps,
    },
  ];
}
