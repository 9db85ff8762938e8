/**
 * Describes in words the recorded events of the semaphore assignment and of the road assignment, in
 * which each process is a car.
 */
import type { NarratedEvent, Narrator } from "#grading";
import type { Entry } from "#protocol";
import { semaphoreNamesIn } from "../names.ts";

/** The phrase for each kind of event. It follows a subject such as "process 2" or "car 2". */
const PHRASES: Partial<Record<string, (value: number | string, actor: string) => string>> = {
  seminit: (value) => `calls Seminit(${value})`,
  wait: (id) => `calls Wait(${id})`,
  signal: (id) => `calls Signal(${id})`,
  passes: (id) => `gets past Wait(${id}) without blocking`,
  blocks: (id) => `blocks on semaphore ${id}`,
  unblocks: (pid) => `unblocks process ${pid}`,
  returns: (id) => `returns from Wait(${id})`,
  "goes-on": () => "has been woken, and goes on",
  "stands-in": (pid) => `makes the next call in place of process ${pid}, which is blocked`,
  read: (name) => `reads ${name}`,
  write: (name) => `writes ${name}`,
  preempted: (pid, actor) => `is preempted, and ${actor} ${pid} runs`,
  // This event's value is already the whole phrase.
  arrives: String,
  delays: (seconds) => `calls Delay(${seconds})`,
  moves: (position) => `takes position ${position}`,
  exit: () => "exits",
  leaves: () => "leaves the road",
};

/**
 * These events have a semaphore's id as their value. If that semaphore has a name, the phrase here
 * is used instead of the one in PHRASES.
 */
const NAMED_PHRASES: Partial<Record<string, (name: string) => string>> = {
  signal: (name) => `calls Signal on ${name}`,
  passes: (name) => `gets past a Wait on ${name} without blocking`,
  blocks: (name) => `blocks on ${name}`,
  returns: (name) => `returns from its Wait on ${name}`,
};

/**
 * Returns a narrator. `actor` is what the assignment calls a process, such as "car". `timeUnit` is
 * the unit of time in its workloads.
 */
export function narratorWith({ actor, timeUnit }: { actor: string; timeUnit: string }): Narrator {
  function describe({ kind, value, pid }: NarratedEvent, entries?: readonly Entry[]): string {
    const namedPhrase = NAMED_PHRASES[kind];
    const name = entries && semaphoreNamesIn(entries).get(Number(value));
    if (namedPhrase && name)
      return `${actor} ${pid} ${namedPhrase(`semaphore ${value} (${name})`)}`;
    const phrase = PHRASES[kind];
    if (phrase === undefined) throw new Error(`PHRASES has no entry for the event "${kind}"`);
    return `${actor} ${pid} ${phrase(value, actor)}`;
  }
  return { unitOf: (run) => (run === "program" ? "second" : timeUnit), actor, describe };
}

export const narrator: Narrator = narratorWith({ actor: "process", timeUnit: "call" });
