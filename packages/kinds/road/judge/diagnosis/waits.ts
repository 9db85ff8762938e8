/**
 * The checks that explain why a car is blocked though the rules say that it should move. They
 * follow the chain of which car waits for which.
 */
import { isSignal, type BlockedWait } from "./events.ts";
import type { RoadHistory } from "./history.ts";
import type { RoadEvidence, RecognisedMistake } from "./mistakes.ts";
import { describeAccess, nameOf } from "./wording.ts";

/**
 * Returns the Wait in which the car is blocked, then the Wait of the car that holds that semaphore,
 * and so on.
 */
export function waitChainOf(history: RoadHistory, car: number): BlockedWait[] {
  const chain: BlockedWait[] = [];
  let wait = history.blockedWaitOf(car);
  while (wait !== undefined && !chain.includes(wait)) {
    chain.push(wait);
    const [acquisition] = history.unreleasedAcquisitionsOf(wait.semaphore);
    wait = acquisition && history.blockedWaitOf(acquisition.pid);
  }
  return chain;
}

const hasOnlyOneCarArrived = (history: RoadHistory): boolean =>
  history.carsInStage("not-arrived").length === history.cars.length - 1;

/**
 * Recognises that the only car present is blocked on a semaphore whose initial value was 0 or less,
 * and that was never signalled.
 */
export function checkLoneCarBlocked({ history, car }: RoadEvidence): RecognisedMistake | null {
  const semaphore = history.blockedWaitOf(car)?.semaphore;
  if (semaphore === undefined || semaphore.initialValue > 0 || !hasOnlyOneCarArrived(history))
    return null;
  if (history.events.filter(isSignal).some((signal) => signal.semaphore === semaphore)) return null;
  // The initial value is only a suspect, because the mistake may instead be a missing Signal.
  const { line } = semaphore;
  const suspects =
    line === null ? [] : [{ line, reason: "The semaphore gets its initial value here." }];
  return { id: "lone-car-waits", detail: "No other car has arrived.", suspects };
}

/** Recognises a car that is blocked on a semaphore which it already holds. */
export function checkSelfDeadlock({ history }: RoadEvidence): RecognisedMistake | null {
  for (const { pid, semaphore, held } of history.blockedWaits) {
    const acquisition = held.find((one) => one.semaphore === semaphore);
    // A car may have reason to wait on a semaphore that it holds. In one correct design, a car
    // calls Wait twice on purpose, so that it blocks until another car signals.
    const mayBeDeliberate =
      history.stageOf(pid) === "before-entry" && !hasOnlyOneCarArrived(history);
    if (acquisition === undefined || mayBeDeliberate) continue;
    return {
      id: "never-released",
      line: acquisition.line,
      detail: `Car ${pid} is waiting on a semaphore that it already holds.`,
    };
  }
  return null;
}

/**
 * Recognises a car that exited while it held a semaphore. That is valid while other cars are still
 * driving, because the first car of a group may lock the road and the last may unlock it.
 */
export function checkExitWithoutReleasing({
  history,
  car,
}: RoadEvidence): RecognisedMistake | null {
  const wait = waitChainOf(history, car).at(-1);
  const [acquisition] = wait ? history.unreleasedAcquisitionsOf(wait.semaphore) : [];
  if (wait === undefined || acquisition === undefined || !history.first(acquisition.pid, "exit"))
    return null;
  const isBeforeEntry = history.stageOf(wait.pid) === "before-entry";
  if (isBeforeEntry && history.carsInStage("driving").length > 0) return null;
  return { id: "never-released", line: acquisition.line };
}

/**
 * Recognises a deadlock. Either the waits form a cycle, or a car that has not entered is blocked
 * while it holds a semaphore that a car further on needs.
 */
export function checkBlocksWhileHolding({ history }: RoadEvidence): RecognisedMistake | null {
  for (const { pid, semaphore } of history.blockedWaits) {
    const [acquisition] = history.unreleasedAcquisitionsOf(semaphore);
    const holderWait = acquisition && history.blockedWaitOf(acquisition.pid);
    if (holderWait === undefined || holderWait.pid === pid) continue;
    const last = waitChainOf(history, pid).at(-1) as BlockedWait;
    const isCycle = history.unreleasedAcquisitionsOf(last.semaphore)[0]?.pid === pid;
    const stopsTraffic =
      history.stageOf(pid) !== "before-entry" && history.stageOf(holderWait.pid) === "before-entry";
    if (!isCycle && !stopsTraffic) continue;
    const detail = `Car ${holderWait.pid} blocked at line ${holderWait.line} without releasing ${nameOf(semaphore)}.`;
    return { id: "deadlock", line: holderWait.line, detail };
  }
  return null;
}

/** Recognises a car that is blocked on a semaphore which another car holds during a Delay. */
export function checkHoldsWhileDriving({
  history,
  violation,
  car,
}: RoadEvidence): RecognisedMistake | null {
  const wait = waitChainOf(history, car).at(-1);
  const [acquisition] = wait ? history.unreleasedAcquisitionsOf(wait.semaphore) : [];
  if (acquisition === undefined || history.stageOf(acquisition.pid) !== "driving") return null;
  if (history.blockedWaitOf(acquisition.pid) !== undefined) return null;
  const position = history.positionOf(acquisition.pid);
  const detail = `Car ${acquisition.pid} is in a Delay, on position ${position} counted from the end where it entered.`;
  if (violation.rule === "stalls")
    return { id: "holds-up-traffic", line: acquisition.line, detail };
  if (violation.rule === "kept-waiting")
    return { id: "one-car-at-a-time", line: acquisition.line, detail };
  return null;
}

/**
 * Recognises a lost wake-up: the road is empty, and a car is blocked on a semaphore that no car
 * holds.
 */
export function checkLostWakeUp({ history, car }: RoadEvidence): RecognisedMistake | null {
  const wait = waitChainOf(history, car).at(-1);
  if (wait === undefined || history.unreleasedAcquisitionsOf(wait.semaphore).length > 0)
    return null;
  if (history.carsInStage("driving").length > 0 || history.stageOf(wait.pid) !== "before-entry")
    return null;
  const lastDeparture = history.events.findLast(({ kind }) => kind === "leaves");
  if (lastDeparture === undefined || lastDeparture.index < wait.index) {
    const detail = `The road was already empty when car ${wait.pid} blocked.`;
    const hint =
      "No car is left on the road to wake this one. A car that finds the road empty must enter at once, whichever way the last car drove.";
    return { id: "strands-a-car", line: wait.line, detail, hint };
  }
  const afterwards = history.eventsOf(lastDeparture.pid, lastDeparture);
  if (afterwards.filter(isSignal).some(({ semaphore }) => semaphore === wait.semaphore))
    return null;
  const read = history.accessesIn(afterwards).findLast(({ kind }) => kind === "read");
  const lastReadSentence = read ? ` After leaving, it ${describeAccess(read)}.` : "";
  return {
    id: "strands-a-car",
    line: read?.line ?? lastDeparture.line,
    detail: `Car ${lastDeparture.pid} was the last to leave the road, and did not signal ${nameOf(wait.semaphore)}.${lastReadSentence}`,
    hint: "The last car to leave the road must wake a waiting car, whichever end that car is waiting at. Follow that car from its last move. Which condition made it skip the Signal?",
  };
}
