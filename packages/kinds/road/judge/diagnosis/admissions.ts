/**
 * The checks that explain why a car went ahead when it should have waited. Each check looks for
 * what let the car through. An event is a car's memory access, semaphore call or move along the
 * road (see acts.ts).
 */
import { arrivalsIn, scenarioOf } from "../../workload.ts";
import { isRead, isSignal, isTake, isWrite, type Access, type Act, type Take } from "./acts.ts";
import { RoadHistory } from "./history.ts";
import type { RoadEvidence, Found } from "./mistakes.ts";
import { diagnoseSurplusSignal } from "./surplus.ts";
import { describeAccess, describeWaits, nameOf } from "./wording.ts";

/** Returns what the car did before it entered the road. */
function actsBeforeEntry(history: RoadHistory, car: number): Act[] {
  const entry = history.first(car, "moves");
  return history.actsOf(car).filter(({ index }) => index < (entry?.index ?? Infinity));
}

function lastWakingOf(history: RoadHistory, car: number): Take | undefined {
  return actsBeforeEntry(history, car)
    .filter(isTake)
    .findLast(({ wokenBy }) => wokenBy !== null);
}

/**
 * Returns the cars that have been waiting at the opposite end of the road from the car since an
 * earlier second.
 */
function opposingWaitersOf({ history, violation, car }: RoadEvidence): number[] {
  return history
    .carsThatAre("before-entry")
    .filter((one) => history.areOpposed(one, car))
    .filter((one) => (history.first(one, "arrives") as Act).at < violation.at);
}

/** Recognises a car whose Wait succeeded only because of a Signal that matched no Wait. */
export function passesOnSurplusSignal({ history, car }: RoadEvidence): Found | null {
  return diagnoseSurplusSignal(history.actsOf(car, history.last(car, "moves")).filter(isTake));
}

/**
 * Runs the same arrivals again without the car `absent`, and records that run. Returns the writes
 * that the car `woken` makes there between being woken and its first Delay.
 */
async function writesOnWaking(
  seen: RoadEvidence,
  woken: number,
  absent: number,
): Promise<Access[]> {
  const operations = scenarioOf(arrivalsIn(seen.operations).toSpliced(absent - 1, 1));
  const tape = await seen.record(operations);
  if (tape === null) return [];
  const history = new RoadHistory(tape, operations);
  const car = woken > absent ? woken - 1 : woken;
  const waking = lastWakingOf(history, car);
  const end = history.first(car, "delays");
  if (waking === undefined || end === undefined) return [];
  return history
    .actsOf(car, waking)
    .filter(isWrite)
    .filter(({ index, isChange }) => isChange && index < end.index);
}

/**
 * Returns the Wait from which `car` was woken at the time `at`, if the car that woke it had already
 * entered the road.
 */
function wakingByEnteredCar(history: RoadHistory, car: number, at: number): Take | undefined {
  return actsBeforeEntry(history, car)
    .filter(isTake)
    .find(
      ({ wokenBy }) =>
        wokenBy?.at === at && history.stageOf(wokenBy.pid, wokenBy) !== "before-entry",
    );
}

/**
 * Recognises that the car `newcomer` read a variable after the car `woken` was woken, but before
 * that car ran and updated the variable.
 */
async function diagnoseOvertaking(
  seen: RoadEvidence,
  woken: number,
  newcomer: number,
): Promise<Found | null> {
  const { history, violation } = seen;
  const waking = wakingByEnteredCar(history, woken, violation.at);
  if (!waking?.wokenBy) return null;
  const [ownWrite] = history.actsOf(woken, waking).filter(isWrite);
  const reads = history
    .accessesIn(actsBeforeEntry(history, newcomer))
    .filter(
      ({ kind, index }) =>
        kind === "read" && index > waking.index && index < (ownWrite?.index ?? Infinity),
    );
  if (reads.length === 0) return null;
  const writes = await writesOnWaking(seen, woken, newcomer);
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
export async function overtakesAWokenCar(seen: RoadEvidence): Promise<Found | null> {
  const { history, car } = seen;
  for (const other of history.cars.filter((one) => history.areOpposed(one, car))) {
    if (history.stageOf(other) === "not-arrived") continue;
    const found =
      (await diagnoseOvertaking(seen, other, car)) ?? (await diagnoseOvertaking(seen, car, other));
    if (found) return found;
  }
  return null;
}

/**
 * Recognises a car that was cleared to enter before a car arrived at the other end, then waited for
 * the car ahead to make room, and entered without checking again.
 */
export function admitsBeforeThereIsRoom({ history, violation, car }: RoadEvidence): Found | null {
  const waking = lastWakingOf(history, car);
  if (violation.rule !== "joins-late" || !waking?.wokenBy) return null;
  const { semaphore, wokenBy, line } = waking;
  if (wokenBy.releases?.pid !== wokenBy.pid || history.stageOf(wokenBy.pid, wokenBy) !== "driving")
    return null;
  const since = history.actsOf(car, waking);
  if (since.some(isTake) || history.accessesIn(since).some(isRead)) return null;
  const block = history.last(car, "blocks") as Act;
  const detail = `At ${block.at} s, your code decided that car ${car} could enter, but the car then waited at line ${line} for car ${wokenBy.pid} to release ${nameOf(semaphore)}. After that wait, it entered without checking the other end again.`;
  return { id: "admits-too-early", line, detail };
}

/**
 * Returns the reads that may have decided that the car enters. They are made at the same simulated
 * time as the entry, by the car itself or by the car that woke it.
 */
function decidingReads({ history, violation, car }: RoadEvidence): Access[] {
  const waker = lastWakingOf(history, car)?.wokenBy;
  const ofWaker = waker ? history.actsOf(waker.pid).filter(({ index }) => index < waker.index) : [];
  const acts = [...ofWaker, ...actsBeforeEntry(history, car)].filter(
    ({ at }) => at === violation.at,
  );
  return history.accessesIn(acts).filter(isRead);
}

/** Recognises code that lets a car enter without reading anything that an opposing car wrote. */
export function ignoresTheOtherEnd(seen: RoadEvidence): Found | null {
  const { history, violation, car } = seen;
  const [rival] = opposingWaitersOf(seen);
  if (violation.rule !== "joins-late" || rival === undefined) return null;
  const rivalWrites = history.actsOf(rival).filter(isWrite);
  const [firstWrite] = rivalWrites;
  // If the opposing car has written nothing, it may have blocked before it could announce itself,
  // so nothing can be concluded.
  if (firstWrite === undefined) return null;
  if (decidingReads(seen).some(({ cell }) => rivalWrites.some((one) => one.cell === cell)))
    return null;
  const detail = `Car ${rival} was waiting at the other end, and had ${describeAccess(firstWrite)}. When car ${car} was let in, your code read none of the variables that car ${rival} had written.`;
  return { id: "ignores-the-other-end", detail };
}

/**
 * Recognises that the last car to leave woke a car going in its own direction, and not the opposing
 * car.
 */
export function wakesItsOwnEnd(seen: RoadEvidence): Found | null {
  const { history, violation, car } = seen;
  const exit = history.acts.findLast(({ kind }) => kind === "leaves");
  const [rival] = opposingWaitersOf(seen);
  const wait = rival === undefined ? undefined : history.waitOf(rival);
  if (violation.rule !== "out-of-turn" || exit === undefined || wait === undefined) return null;
  const signals = history.actsOf(exit.pid, exit).filter(isSignal);
  if (signals.some(({ semaphore }) => semaphore === wait.semaphore)) return null;
  const waking = actsBeforeEntry(history, car)
    .filter(isTake)
    .find(({ wokenBy, semaphore }) => wokenBy && signals.includes(wokenBy) && semaphore.start <= 0);
  if (!waking?.wokenBy) return null;
  const detail = `Car ${exit.pid} left the road, and at line ${waking.wokenBy.line} signalled ${nameOf(waking.semaphore)}, which woke car ${car}. Car ${rival} waits on ${nameOf(wait.semaphore)}.`;
  return { id: "does-not-alternate", line: waking.wokenBy.line, detail };
}

const MOST_READS_REPORTED = 3;

/** Describes what let the car in. This is reported when no check has confirmed a mistake. */
export function describeAdmission(seen: RoadEvidence): string {
  const { history, car } = seen;
  const waking = lastWakingOf(history, car);
  const opening = waking?.wokenBy
    ? `Car ${waking.wokenBy.pid} had woken car ${car} by signalling ${nameOf(waking.semaphore)} at line ${waking.wokenBy.line}.`
    : `Car ${car} never blocked.`;
  // A read on a line that also writes the variable, as in n++, is not a test of a condition.
  const isCounting = ({ pid, cell, line }: Access): boolean =>
    history
      .actsOf(pid)
      .filter(isWrite)
      .some((write) => write.cell === cell && write.line === line);
  const tests = decidingReads(seen).filter((read) => !isCounting(read));
  const reads = new Set(tests.map((read) => `car ${read.pid} ${describeAccess(read)}`));
  const lastReads = [...reads].slice(-MOST_READS_REPORTED).join("; ");
  const rivalWaits = opposingWaitersOf(seen).flatMap((rival) => history.waitOf(rival) ?? []);
  return [
    opening,
    lastReads && `These were the last reads before car ${car} entered: ${lastReads}.`,
    describeWaits(history, rivalWaits.slice(0, 1)),
  ]
    .filter(Boolean)
    .join(" ");
}
