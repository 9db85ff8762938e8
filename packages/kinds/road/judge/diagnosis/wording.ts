/** Builds phrases about semaphores and accesses, using the names of the student's own variables. */
import { joinWithAnd } from "../../../lists.ts";
import type { Access, BlockedWait, Semaphore } from "./events.ts";
import { isSignal } from "./events.ts";
import type { RoadHistory } from "./history.ts";

export const listOf = (items: Iterable<string>): string => joinWithAnd([...new Set(items)]);

export function nameOf({ name, id }: Semaphore): string {
  return name === null ? `semaphore ${id}` : `\`${name}\``;
}

/** Returns a phrase such as "`shm.mutex`, which was initialised to 1 on line 20". */
export function describeWithInitialValue(semaphore: Semaphore): string {
  return `${nameOf(semaphore)}, which was initialised to ${semaphore.initialValue} on line ${semaphore.line}`;
}

/** Returns a phrase such as "read `shm.count` = 0 at line 12". */
export function describeAccess({ kind, name, value, line }: Access): string {
  const what = kind === "read" ? `read \`${name}\` = ${value}` : `set \`${name}\` to ${value}`;
  return `${what} at line ${line}`;
}

function describeHolder(history: RoadHistory, semaphore: Semaphore): string {
  const [unreleasedAcquisition] = history.unreleasedAcquisitionsOf(semaphore);
  if (unreleasedAcquisition) {
    const hasEnded = history.first(unreleasedAcquisition.pid, "exit") !== undefined;
    return `Car ${unreleasedAcquisition.pid} took it at line ${unreleasedAcquisition.line}, and ${hasEnded ? "exited without releasing it" : "still holds it"}.`;
  }
  const signal = history.events
    .filter(isSignal)
    .findLast((carEvent) => carEvent.semaphore === semaphore);
  if (signal === undefined) return "No car has signalled it.";
  return `It was last signalled by car ${signal.pid}, at line ${signal.line}, ${signal.at} s into the run.`;
}

const MAX_SEMAPHORES_REPORTED = 3;

/**
 * Returns two sentences for each semaphore: which cars wait on it, and which car holds it or last
 * signalled it.
 */
export function describeWaits(history: RoadHistory, waits: readonly BlockedWait[]): string {
  const semaphores = [...new Set(waits.map(({ semaphore }) => semaphore))];
  const sentences = semaphores.slice(0, MAX_SEMAPHORES_REPORTED).map((semaphore) => {
    const queue = waits.filter((wait) => wait.semaphore === semaphore);
    const cars = listOf(queue.map(({ pid }) => String(pid)));
    const lines = listOf(queue.map(({ line }) => `line ${line}`));
    const who = queue.length === 1 ? `Car ${cars} waits` : `Cars ${cars} wait`;
    return `${who} at ${lines} on ${describeWithInitialValue(semaphore)}. ${describeHolder(history, semaphore)}`;
  });
  if (semaphores.length > MAX_SEMAPHORES_REPORTED)
    sentences.push("More cars wait on other semaphores.");
  return sentences.join(" ");
}
