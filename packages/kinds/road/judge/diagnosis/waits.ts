/**
 * The checks that explain why a car is blocked though the rules say that it should move. They
 * follow the chain of which car waits for which.
 */
import { isSignal, type BlockingAct } from "./acts.ts";
import type { RoadHistory } from "./history.ts";
import type { RoadEvidence, Found } from "./mistakes.ts";
import { describeAccess, nameOf } from "./wording.ts";

/**
 * Returns the Wait in which the car is blocked, then the Wait of the car that holds that semaphore,
 * and so on.
 */
export function waitChainOf(history: RoadHistory, car: number): BlockingAct[] {
  const chain: BlockingAct[] = [];
  let wait = history.waitOf(car);
  while (wait !== undefined && !chain.includes(wait)) {
    chain.push(wait);
    const [hold] = history.unreleasedTakesOf(wait.semaphore);
    wait = hold && history.waitOf(hold.pid);
  }
  return chain;
}

const isAlone = (history: RoadHistory): boolean =>
  history.carsThatAre("not-arrived").length === history.cars.length - 1;

/**
 * Recognises that the only car present is blocked on a semaphore whose initial value was 0 or less,
 * and that was never signalled.
 */
export function waitsAlone({ history, car }: RoadEvidence): Found | null {
  const semaphore = history.waitOf(car)?.semaphore;
  if (semaphore === undefined || semaphore.start > 0 || !isAlone(history)) return null;
  if (history.acts.filter(isSignal).some((signal) => signal.semaphore === semaphore)) return null;
  // The initial value is only a suspect, because the mistake may instead be a missing Signal.
  const { line } = semaphore;
  const suspects =
    line === null ? [] : [{ line, reason: "The semaphore gets its initial value here." }];
  return { id: "lone-car-waits", detail: "No other car has arrived.", suspects };
}

/** Recognises a car that is blocked on a semaphore which it already holds. */
export function waitsForItself({ history }: RoadEvidence): Found | null {
  for (const { pid, semaphore, held } of history.waits) {
    const hold = held.find((take) => take.semaphore === semaphore);
    // Waiting on a semaphore that one holds is not always a mistake. In one correct design, a car
    // calls Wait twice on purpose, so that it blocks until another car signals.
    const mayBeDeliberate = history.stageOf(pid) === "before-entry" && !isAlone(history);
    if (hold === undefined || mayBeDeliberate) continue;
    return {
      id: "never-released",
      line: hold.line,
      detail: `Car ${pid} is waiting on a semaphore that it already holds.`,
    };
  }
  return null;
}

/**
 * Recognises a car that exited while it held a semaphore. That is valid while other cars are still
 * driving, because the first car of a group may lock the road and the last may unlock it.
 */
export function endsWithoutReleasing({ history, car }: RoadEvidence): Found | null {
  const wait = waitChainOf(history, car).at(-1);
  const [hold] = wait ? history.unreleasedTakesOf(wait.semaphore) : [];
  if (wait === undefined || hold === undefined || !history.first(hold.pid, "exit")) return null;
  const isBeforeEntry = history.stageOf(wait.pid) === "before-entry";
  if (isBeforeEntry && history.carsThatAre("driving").length > 0) return null;
  return { id: "never-released", line: hold.line };
}

/**
 * Recognises a deadlock. Either the waits form a cycle, or a car that has not entered is blocked
 * while it holds a semaphore that a car further on needs.
 */
export function blocksWhileHolding({ history }: RoadEvidence): Found | null {
  for (const { pid, semaphore } of history.waits) {
    const [hold] = history.unreleasedTakesOf(semaphore);
    const holderWait = hold && history.waitOf(hold.pid);
    if (holderWait === undefined || holderWait.pid === pid) continue;
    const last = waitChainOf(history, pid).at(-1) as BlockingAct;
    const isCircle = history.unreleasedTakesOf(last.semaphore)[0]?.pid === pid;
    const stopsTraffic =
      history.stageOf(pid) !== "before-entry" && history.stageOf(holderWait.pid) === "before-entry";
    if (!isCircle && !stopsTraffic) continue;
    const detail = `Car ${holderWait.pid} blocked at line ${holderWait.line} without releasing ${nameOf(semaphore)}.`;
    return { id: "deadlock", line: holderWait.line, detail };
  }
  return null;
}

/** Recognises a car that is blocked on a semaphore which another car holds during a Delay. */
export function holdsWhileDriving({ history, violation, car }: RoadEvidence): Found | null {
  const wait = waitChainOf(history, car).at(-1);
  const [hold] = wait ? history.unreleasedTakesOf(wait.semaphore) : [];
  if (hold === undefined || history.stageOf(hold.pid) !== "driving") return null;
  if (history.waitOf(hold.pid) !== undefined) return null;
  const position = history.positionOf(hold.pid);
  const detail = `Car ${hold.pid} is in a Delay, on position ${position} counted from the end where it entered.`;
  if (violation.rule === "stalls") return { id: "holds-up-traffic", line: hold.line, detail };
  if (violation.rule === "kept-waiting")
    return { id: "one-car-at-a-time", line: hold.line, detail };
  return null;
}

/**
 * Recognises a lost wake-up: the road is empty, and a car is blocked on a semaphore that no car
 * holds.
 */
export function strandsACar({ history, car }: RoadEvidence): Found | null {
  const wait = waitChainOf(history, car).at(-1);
  if (wait === undefined || history.unreleasedTakesOf(wait.semaphore).length > 0) return null;
  if (history.carsThatAre("driving").length > 0 || history.stageOf(wait.pid) !== "before-entry")
    return null;
  const exit = history.acts.findLast(({ kind }) => kind === "leaves");
  if (exit === undefined || exit.index < wait.index) {
    const detail = `The road was already empty when car ${wait.pid} blocked.`;
    const hint =
      "No car is left on the road to wake this one. A car that finds the road empty must enter at once, whichever way the last car drove.";
    return { id: "strands-a-car", line: wait.line, detail, hint };
  }
  const afterwards = history.actsOf(exit.pid, exit);
  if (afterwards.filter(isSignal).some(({ semaphore }) => semaphore === wait.semaphore))
    return null;
  const read = history.accessesIn(afterwards).findLast(({ kind }) => kind === "read");
  const looked = read ? ` After leaving, it ${describeAccess(read)}.` : "";
  return {
    id: "strands-a-car",
    line: read?.line ?? exit.line,
    detail: `Car ${exit.pid} was the last to leave the road, and did not signal ${nameOf(wait.semaphore)}.${looked}`,
    hint: "The last car to leave the road must wake a waiting car, whichever end that car is waiting at. Follow that car from its last move. Which condition made it skip the Signal?",
  };
}
