/**
 * The checks that explain why a car went ahead when it should have waited. Each check looks for
 * what let the car through. An event is a car's memory access, semaphore call or move along the
 * road (see events.ts).
 */
import { arrivalsIn, scenarioOf } from "../../workload.ts";
import {
  isRead,
  isSignal,
  isAcquisition,
  isWrite,
  type Access,
  type CarEvent,
  type Acquisition,
} from "./events.ts";
import { RoadHistory } from "./history.ts";
import type { RoadEvidence, RecognisedMistake } from "./mistakes.ts";
import { diagnoseSurplusSignal } from "./surplus.ts";
import { describeAccess, describeWaits, nameOf } from "./wording.ts";

/** Returns what the car did before it entered the road. */
function eventsBeforeEntry(history: RoadHistory, car: number): CarEvent[] {
  const entry = history.first(car, "moves");
  return history.eventsOf(car).filter(({ index }) => index < (entry?.index ?? Infinity));
}

function lastWakingOf(history: RoadHistory, car: number): Acquisition | undefined {
  return eventsBeforeEntry(history, car)
    .filter(isAcquisition)
    .findLast(({ wokenBy }) => wokenBy !== null);
}

/**
 * Returns the cars that wait to enter in the opposite direction to `car`, and that arrived at least
 * a second before the violation.
 */
function opposingWaitersOf({ history, violation, car }: RoadEvidence): number[] {
  return history
    .carsInStage("before-entry")
    .filter((one) => history.driveInOppositeDirections(one, car))
    .filter((one) => (history.first(one, "arrives") as CarEvent).at < violation.at);
}

/** Recognises a car whose Wait succeeded only because of a Signal that matched no Wait. */
export function checkSurplusSignal({ history, car }: RoadEvidence): RecognisedMistake | null {
  return diagnoseSurplusSignal(
    history.eventsOf(car, history.last(car, "moves")).filter(isAcquisition),
  );
}

/**
 * Runs the same arrivals again without the car `absent`, and records that run. Returns the writes
 * by which the car `woken` changes a variable in that run, between being woken and its first Delay.
 */
async function writesOnWaking(
  evidence: RoadEvidence,
  woken: number,
  absent: number,
): Promise<Access[]> {
  const operations = scenarioOf(arrivalsIn(evidence.operations).toSpliced(absent - 1, 1));
  const recording = await evidence.record(operations);
  if (recording === null) return [];
  const history = new RoadHistory(recording, operations);
  const car = woken > absent ? woken - 1 : woken;
  const waking = lastWakingOf(history, car);
  const end = history.first(car, "delays");
  if (waking === undefined || end === undefined) return [];
  return history
    .eventsOf(car, waking)
    .filter(isWrite)
    .filter(({ index, isChange }) => isChange && index < end.index);
}

/**
 * Returns the Wait from which `car` was woken at the time `at`, if the car that woke it had already
 * entered the road.
 */
function wakingByEnteredCar(
  history: RoadHistory,
  car: number,
  at: number,
): Acquisition | undefined {
  return eventsBeforeEntry(history, car)
    .filter(isAcquisition)
    .find(
      ({ wokenBy }) =>
        wokenBy?.at === at && history.stageOf(wokenBy.pid, wokenBy) !== "before-entry",
    );
}

/**
 * Recognises that the car `newcomer` read a variable after the car `woken` was woken, but before
 * that car ran and updated the variable.
 */
async function diagnoseWakeUpRace(
  evidence: RoadEvidence,
  woken: number,
  newcomer: number,
): Promise<RecognisedMistake | null> {
  const { history, violation } = evidence;
  const waking = wakingByEnteredCar(history, woken, violation.at);
  if (!waking?.wokenBy) return null;
  const [ownWrite] = history.eventsOf(woken, waking).filter(isWrite);
  const reads = history
    .accessesIn(eventsBeforeEntry(history, newcomer))
    .filter(
      ({ kind, index }) =>
        kind === "read" && index > waking.index && index < (ownWrite?.index ?? Infinity),
    );
  if (reads.length === 0) return null;
  const writes = await writesOnWaking(evidence, woken, newcomer);
  for (const read of reads) {
    const write = writes.find(({ name }) => name === read.name);
    if (write === undefined) continue;
    const detail = [
      `Car ${waking.wokenBy.pid} woke car ${woken} at line ${waking.wokenBy.line}, but car ${newcomer} ran first, and ${describeAccess(read)}.`,
      `Car ${woken} updates that variable only when it gets to run, at line ${write.line}.`,
    ];
    return { id: "woken-car-overtaken", line: write.line, detail: detail.join(" ") };
  }
  return null;
}

/**
 * Recognises a new car that ran between another car's wake-up and that car's update of the shared
 * state. Either of the two may be the car that then breaks the rule, so both roles are tried.
 */
export async function checkWakeUpRace(evidence: RoadEvidence): Promise<RecognisedMistake | null> {
  const { history, car } = evidence;
  for (const other of history.cars.filter((one) => history.driveInOppositeDirections(one, car))) {
    if (history.stageOf(other) === "not-arrived") continue;
    const found =
      (await diagnoseWakeUpRace(evidence, other, car)) ??
      (await diagnoseWakeUpRace(evidence, car, other));
    if (found) return found;
  }
  return null;
}

/**
 * Recognises code that decides too early that a car may enter. The car then waits for the car ahead
 * to make room, and enters without checking whether an opposing car has arrived meanwhile.
 */
export function checkAdmitsBeforeThereIsRoom({
  history,
  violation,
  car,
}: RoadEvidence): RecognisedMistake | null {
  const waking = lastWakingOf(history, car);
  if (violation.rule !== "joins-late" || !waking?.wokenBy) return null;
  const { semaphore, wokenBy, line } = waking;
  if (wokenBy.releases?.pid !== wokenBy.pid || history.stageOf(wokenBy.pid, wokenBy) !== "driving")
    return null;
  const eventsSinceWaking = history.eventsOf(car, waking);
  if (eventsSinceWaking.some(isAcquisition) || history.accessesIn(eventsSinceWaking).some(isRead))
    return null;
  const block = history.last(car, "blocks") as CarEvent;
  const detail = `At ${block.at} s, your code decided that car ${car} could enter, but the car then waited at line ${line} for car ${wokenBy.pid} to release ${nameOf(semaphore)}. After that wait, it entered without checking the other end again.`;
  return { id: "admits-too-early", line, detail };
}

/**
 * Returns the reads on which the decision to let the car enter may have depended. They are made at
 * the same simulated time as the entry, by the car itself or by the car that woke it.
 */
function decidingReads({ history, violation, car }: RoadEvidence): Access[] {
  const waker = lastWakingOf(history, car)?.wokenBy;
  const eventsOfWaker = waker
    ? history.eventsOf(waker.pid).filter(({ index }) => index < waker.index)
    : [];
  const events = [...eventsOfWaker, ...eventsBeforeEntry(history, car)].filter(
    ({ at }) => at === violation.at,
  );
  return history.accessesIn(events).filter(isRead);
}

/** Recognises code that lets a car enter without reading anything that an opposing car wrote. */
export function checkIgnoresOpposingCars(evidence: RoadEvidence): RecognisedMistake | null {
  const { history, violation, car } = evidence;
  const [opposingCar] = opposingWaitersOf(evidence);
  if (violation.rule !== "joins-late" || opposingCar === undefined) return null;
  const opposingWrites = history.eventsOf(opposingCar).filter(isWrite);
  const [firstWrite] = opposingWrites;
  // If the opposing car has written nothing, it may have blocked before it could announce itself,
  // so nothing can be concluded.
  if (firstWrite === undefined) return null;
  if (decidingReads(evidence).some(({ cell }) => opposingWrites.some((one) => one.cell === cell)))
    return null;
  const detail = `Car ${opposingCar} was waiting at the other end, and had ${describeAccess(firstWrite)}. When car ${car} was let in, your code read none of the variables that car ${opposingCar} had written.`;
  return { id: "ignores-the-other-end", detail };
}

/**
 * Recognises that the last car to leave woke a car going in its own direction, and not the opposing
 * car.
 */
export function checkWakesSameDirection(evidence: RoadEvidence): RecognisedMistake | null {
  const { history, violation, car } = evidence;
  const exit = history.events.findLast(({ kind }) => kind === "leaves");
  const [opposingCar] = opposingWaitersOf(evidence);
  const wait = opposingCar === undefined ? undefined : history.blockedWaitOf(opposingCar);
  if (violation.rule !== "out-of-turn" || exit === undefined || wait === undefined) return null;
  const signals = history.eventsOf(exit.pid, exit).filter(isSignal);
  if (signals.some(({ semaphore }) => semaphore === wait.semaphore)) return null;
  const waking = eventsBeforeEntry(history, car)
    .filter(isAcquisition)
    .find(
      ({ wokenBy, semaphore }) =>
        wokenBy && signals.includes(wokenBy) && semaphore.initialValue <= 0,
    );
  if (!waking?.wokenBy) return null;
  const detail = `Car ${exit.pid} left the road, and at line ${waking.wokenBy.line} signalled ${nameOf(waking.semaphore)}, which woke car ${car}. Car ${opposingCar} waits on ${nameOf(wait.semaphore)}.`;
  return { id: "does-not-alternate", line: waking.wokenBy.line, detail };
}

const MAX_READS_REPORTED = 3;

/** Describes what let the car in. This is reported when no check has confirmed a mistake. */
export function describeAdmission(evidence: RoadEvidence): string {
  const { history, car } = evidence;
  const waking = lastWakingOf(history, car);
  const opening = waking?.wokenBy
    ? `Car ${waking.wokenBy.pid} had woken car ${car} by signalling ${nameOf(waking.semaphore)} at line ${waking.wokenBy.line}.`
    : `Car ${car} never blocked.`;
  // A read on a line that also writes the variable, as in n++, is not a test of a condition.
  const isReadModifyWrite = ({ pid, cell, line }: Access): boolean =>
    history
      .eventsOf(pid)
      .filter(isWrite)
      .some((write) => write.cell === cell && write.line === line);
  const conditionReads = decidingReads(evidence).filter((read) => !isReadModifyWrite(read));
  const reads = new Set(conditionReads.map((read) => `car ${read.pid} ${describeAccess(read)}`));
  const lastReads = [...reads].slice(-MAX_READS_REPORTED).join("; ");
  const opposingWaits = opposingWaitersOf(evidence).flatMap(
    (opposingCar) => history.blockedWaitOf(opposingCar) ?? [],
  );
  return [
    opening,
    lastReads && `These were the last reads before car ${car} entered: ${lastReads}.`,
    describeWaits(history, opposingWaits.slice(0, 1)),
  ]
    .filter(Boolean)
    .join(" ");
}
