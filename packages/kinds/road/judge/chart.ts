/** Charts each car's position at each instant, with its waits and the preemptions. */
import type { Chart, ChartSpan, ChartStep } from "#protocol";
import type { KernelEvent, Run } from "#umix";
import { stepOf } from "../../semaphores/judge/chart.ts";
import type { RoadViolation } from "../violation.ts";
import { narrator } from "./narrator.ts";

const MOST_STEPS = 300;

function spansOf(
  events: readonly KernelEvent[],
  lane: number,
  columnOf: (at: number) => number,
  end: number,
): ChartSpan[] {
  const changes = events.filter(({ kind }) => ["arrives", "moves", "leaves"].includes(kind));
  return changes.flatMap(({ kind, at, value }, index) => {
    const next = changes[index + 1];
    const from = columnOf(at);
    const to = next ? columnOf(next.at) : end;
    if (kind === "leaves" || from === to) return [];
    return kind === "arrives"
      ? { lane, from, to, tone: "waiting" }
      : { lane, from, to, tone: "active", label: String(value) };
  });
}

export function charts({ kernelEvents: events, violation }: Run<RoadViolation>): Chart[] {
  const instants = [...new Set([...events.map(({ at }) => at), violation?.at ?? 0])].sort(
    (one, other) => one - other,
  );
  const pids = [...new Set(events.map(({ pid }) => pid))].sort((one, other) => one - other);
  const columnOf = (at: number): number => instants.indexOf(at);
  const racing = new Set(events.filter(({ kind }) => kind === "preempted").map(({ at }) => at));
  const steps = events.map((event): ChartStep => {
    const step = stepOf(
      event,
      narrator.describe(event),
      pids.indexOf(event.pid),
      columnOf(event.at),
    );
    const isNotable = ["arrives", "blocks", "leaves"].includes(event.kind) || racing.has(event.at);
    return {
      ...step,
      text: `second ${event.at}: ${step.text}`,
      tone: event.kind === "preempted" ? "marked" : isNotable ? "notable" : "plain",
    };
  });
  if (violation) {
    const lane = "facts" in violation ? Math.max(0, pids.indexOf(violation.facts.car)) : 0;
    const variables = events.at(-1)?.statics ?? [];
    steps.push({
      lane,
      column: columnOf(violation.at),
      text: violation.actual,
      tone: "fault",
      line: violation.line,
      variables,
    });
  }
  // Only plain steps are dropped here. The steps around a preemption show the race, and may be long
  // before the fault.
  const lastPlain = steps.filter(({ tone }) => tone === "plain").slice(-MOST_STEPS);
  return [
    {
      title: "Where each car was",
      legend:
        "Each column is one instant, with its time in seconds above it. A number in a row is that car's position on the road.",
      lanes: pids.map((pid) => `car ${pid}`),
      columns: instants.map(String),
      spans: pids.flatMap((pid, lane) =>
        spansOf(
          events.filter((event) => event.pid === pid),
          lane,
          columnOf,
          instants.length,
        ),
      ),
      steps: steps
        .filter((step) => step.tone !== "plain" || lastPlain.includes(step))
        .slice(-2 * MOST_STEPS),
    },
  ];
}
