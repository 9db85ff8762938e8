/** Charts which process is blocked on which semaphore, at each event of a run. */
import type { Chart, ChartSpan, ChartStep } from "#protocol";
import type { KernelEvent, Run } from "#umix";
import { narrator } from "./narrator.ts";

export function stepOf(event: KernelEvent, text: string, lane: number, column: number): ChartStep {
  const { position, statics } = event;
  return { lane, column, text, tone: "notable", line: position?.line ?? null, variables: statics };
}

export function charts({ kernelEvents, violation }: Run, from: number, length: number): Chart[] {
  const events = kernelEvents.filter(({ at }) => at >= from).slice(0, 4 * length);
  const pids = [...new Set(events.map(({ pid }) => pid))].sort((one, other) => one - other);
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
    stepOf(event, narrator.describe(event), pids.indexOf(event.pid), column),
  );
  const last = steps.at(-1);
  if (last && violation && events.at(-1) === kernelEvents.at(-1))
    steps.push({ ...last, text: violation.actual, tone: "fault", line: violation.line });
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
