/** Describes the recorded events of threads in words. */
import type { NarratedEvent, Narrator } from "#grading";

function describe({ kind, value, pid }: NarratedEvent): string {
  const phrases: Partial<Record<string, string>> = {
    create:
      value === -1
        ? "calls MyCreateThread when the thread table is full"
        : `creates thread ${value}`,
    yield: `yields to thread ${value}`,
    sched: "calls MySchedThread",
    exit: "calls MyExitThread",
    "takes-over": "should run now",
  };
  return `thread ${pid} ${phrases[kind] ?? "returns from its function"}`;
}

export const narrator: Narrator = { unitOf: () => "call", actor: "thread", describe };
