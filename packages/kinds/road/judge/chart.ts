/** Charts each car's position over simulated time, with its waits and the preemptions. */
import type { Chart, ChartSpan, ChartStep } from "#protocol";
import type { KernelEvent, Run } from "#umix";
import { eventStep, faultStep } from "../../chart-steps.ts";
import { distinctAscending } from "../../lists.ts";
import type { RoadViolation } from "../violation.ts";
import { narrator } from "./narrator.ts";

const MAX_ROUTINE_EVENTS = 300;

/** Returns one car's bars. `lane` is the car's row in the chart, and not a lane of the road. */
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

export function buildCharts({ kernelEvents: events, violation }: Run<RoadViolation>): Chart[] {
  const eventTimes = distinctAscending([...events.map(({ at }) => at), violation?.at ?? 0]);
  const pids = distinctAscending(events.map(({ pid }) => pid));
  const columnOf = (at: number): number => eventTimes.indexOf(at);
  const preemptionTimes = new Set(
    events.filter(({ kind }) => kind === "preempted").map(({ at }) => at),
  );
  const steps = events.map((event): ChartStep => {
    const text = `second ${event.at}: ${narrator.describe(event)}`;
    const place = { lane: pids.indexOf(event.pid), column: columnOf(event.at) };
    const isNotable =
      ["arrives", "blocks", "leaves"].includes(event.kind) || preemptionTimes.has(event.at);
    return {
      ...eventStep(event, text, place),
      tone: event.kind === "preempted" ? "marked" : isNotable ? "notable" : "plain",
    };
  });
  if (violation) {
    const lane = "facts" in violation ? Math.max(0, pids.indexOf(violation.facts.car)) : 0;
    const variables = events.at(-1)?.statics ?? [];
    steps.push(faultStep(violation, { lane, column: columnOf(violation.at) }, variables));
  }
  // The list under the chart keeps only the last MAX_ROUTINE_EVENTS routine events, whose tone is
  // "plain". Earlier events of other tones are kept too, up to twice that number in all, because
  // the events around a preemption show the race, and may be long before the fault.
  const lastPlain = steps.filter(({ tone }) => tone === "plain").slice(-MAX_ROUTINE_EVENTS);
  return [
    {
      title: "Where each car was",
      legend:
        "Each column is one instant, with its time in seconds above it. A number in a row is that car's position on the road.",
      lanes: pids.map((pid) => `car ${pid}`),
      columns: eventTimes.map(String),
      spans: pids.flatMap((pid, lane) =>
        spansOf(
          events.filter((event) => event.pid === pid),
          lane,
          columnOf,
          eventTimes.length,
        ),
      ),
      steps: steps
        .filter((step) => step.tone !== "plain" || lastPlain.includes(step))
        .slice(-2 * MAX_ROUTINE_EVENTS),
    },
  ];
}
