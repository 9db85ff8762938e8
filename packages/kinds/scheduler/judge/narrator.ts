/** Describes a scheduler's recorded events in words. */
import type { NarratedEvent, Narrator } from "#grading";

const nameOf = (pid: number): string => (pid === 0 ? "nobody" : `process ${pid}`);

function describe({ kind, value, pid }: NarratedEvent): string {
  switch (kind) {
    case "tick":
      return pid === 0
        ? `the CPU is idle in tick ${value}`
        : `process ${pid} runs in tick ${value}`;
    case "chosen":
      return `SchedProc has chosen ${nameOf(Number(value))}`;
    case "fork":
      return pid === 0 ? `process ${value} starts` : `process ${pid} forks process ${value}`;
    case "exit":
      return `process ${pid} exits`;
    case "request":
      return `process ${pid} requests ${value}% of the CPU`;
    default:
      throw new Error(`There is no description for the event kind "${kind}"`);
  }
}

export const narrator: Narrator = { unitOf: () => "tick", actor: "process", describe };
