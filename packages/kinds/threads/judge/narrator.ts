/** Puts a recording's events into words. */
import type { NarratedEvent, Narrator } from "#grading";

function describe({ kind, value, pid }: NarratedEvent): string {
  const stories: Partial<Record<string, string>> = {
    create: value === -1 ? "calls MyCreateThread, with the table full" : `creates thread ${value}`,
    yield: `yields to ${value}`,
    sched: "calls MySchedThread",
    exit: "calls MyExitThread",
    "takes-over": "is to run now",
  };
  return `thread ${pid} ${stories[kind] ?? "returns from its function"}`;
}

export const narrator: Narrator = { unitOf: () => "call", actor: "thread", describe };
