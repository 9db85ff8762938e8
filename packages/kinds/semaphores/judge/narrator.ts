/** Puts the events of semaphores and of the road into words. */
import type { NarratedEvent, Narrator } from "#grading";

/** Each says what the running process does. */
const STORIES: Partial<Record<string, (value: number | string) => string>> = {
  seminit: (value) => `calls Seminit(${value})`,
  wait: (id) => `calls Wait(${id})`,
  signal: (id) => `calls Signal(${id})`,
  passes: (id) => `passes Wait(${id})`,
  blocks: (id) => `blocks on semaphore ${id}`,
  unblocks: (pid) => `unblocks process ${pid}`,
  returns: (id) => `returns from Wait(${id})`,
  "goes-on": () => "has been woken, and goes on",
  "stands-in": (pid) => `makes the next call, since process ${pid} is in a Wait`,
  read: (name) => `reads ${name}`,
  write: (name) => `writes ${name}`,
  preempted: (pid) => `is preempted, and ${pid} runs`,
  arrives: String,
  delays: (seconds) => `calls Delay(${seconds})`,
  moves: (position) => `takes position ${position}`,
  exit: () => "exits",
  leaves: () => "leaves the road",
};

/** `actor` is what the kind calls a process. A workload's time is counted in `workloadUnit`. */
export function narratorWith(actor: string, workloadUnit: string): Narrator {
  function describe({ kind, value, pid }: NarratedEvent): string {
    const story = STORIES[kind];
    if (story === undefined) throw new Error(`The event "${kind}" has no words`);
    return `${actor} ${pid} ${story(value)}`;
  }
  return { unitOf: (run) => (run === "program" ? "second" : workloadUnit), actor, describe };
}

export const narrator: Narrator = narratorWith("process", "call");
