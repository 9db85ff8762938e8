/** Charts which process is blocked on which semaphore, at each event of a run. */
import type { Chart, ChartSpan } from "#protocol";
import type { Run } from "#umix";
import { eventStep, faultStep } from "../../chart-steps.ts";
import { distinctAscending } from "../../lists.ts";
import { narrator } from "./narrator.ts";

const MAX_EVENTS_PER_TIME_UNIT = 4;

/** `from` and `length` select the part of the run to chart, in the run's unit of time. */
export function buildCharts(
  { kernelEvents, violation }: Run,
  from: number,
  length: number,
): Chart[] {
  const events = kernelEvents
    .filter(({ at }) => at >= from)
    .slice(0, MAX_EVENTS_PER_TIME_UNIT * length);
  const pids = distinctAscending(events.map(({ pid }) => pid));
  const spans = events.map(({ kind, pid, value }, column): ChartSpan => {
    const lane = pids.indexOf(pid);
    if (kind !== "blocks") return { lane, from: column, to: column + 1, tone: "active" };
    const next = events.findIndex((later, at) => at > column && later.pid === pid);
    return {
      lane,
      from: column,
      to: next < 0 ? events.length : next,
      tone: "waiting",
      label: String(value),
    };
  });
  const steps = events.map((event, column) =>
    eventStep(event, narrator.describe(event), { lane: pids.indexOf(event.pid), column }),
  );
  const last = steps.at(-1);
  if (last && violation && events.at(-1) === kernelEvents.at(-1))
    steps.push(faultStep(violation, last, last.variables));
  const legend =
    "Each column is one event. A number is the semaphore on which that process is blocked.";
  return [
    {
      title: "Who waits on what",
      legend,
      lanes: pids.map((pid) => `process ${pid}`),
      columns: events.map(({ at }) => String(at)),
      spans,
      steps,
    },
  ];
}
