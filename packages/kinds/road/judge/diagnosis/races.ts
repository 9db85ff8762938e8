/**
 * Checks for failures that need a preemption. Two accesses to one cell (memory location) race if at
 * least one changes it and no semaphore orders them. Vector clocks decide that order. Lock sets, as
 * in Eraser (Savage and others), then show which of the two accesses lacks the mutex. An event is a
 * car's memory access, semaphore call or move along the road (see events.ts).
 */
import { arrivalsIn, deviationsIn, scenarioOf } from "../../workload.ts";
import { isAccess, isSignal, type Access, type CarEvent, type Semaphore } from "./events.ts";
import type { RoadHistory } from "./history.ts";
import type { RoadEvidence, RecognisedMistake } from "./mistakes.ts";
import { diagnoseSurplusSignal } from "./surplus.ts";
import { describeAccess, listOf, nameOf, describeWithInitialValue } from "./wording.ts";

/**
 * A vector clock. For each pid, it holds the index of that car's latest event that is known to have
 * happened.
 */
type Clock = readonly number[];

interface Race {
  preemption: CarEvent;
  /**
   * `own` is the preempted car's access, and `other` is an access that another car made during the
   * preemption.
   */
  own: Access;
  other: Access;
}

/**
 * Returns a function that tells whether semaphores force two events into the order in which they
 * came.
 */
function orderingIn({ events, cars }: RoadHistory): (one: CarEvent, other: CarEvent) => boolean {
  const beginning: Clock = [0, ...cars].map(() => -1);
  const latest = new Map<number | Semaphore, Clock>();
  const clocks = new Map<CarEvent, Clock>();
  function join(into: number | Semaphore, from: number | Semaphore): void {
    const known = latest.get(into) ?? beginning;
    const learned = latest.get(from) ?? beginning;
    latest.set(
      into,
      known.map((index, pid) => Math.max(index, learned[pid] as number)),
    );
  }
  for (const carEvent of events) {
    latest.set(
      carEvent.pid,
      (latest.get(carEvent.pid) ?? beginning).with(carEvent.pid, carEvent.index),
    );
    if (carEvent.kind === "acquires") join(carEvent.pid, carEvent.semaphore);
    if (carEvent.kind === "signals") join(carEvent.semaphore, carEvent.pid);
    clocks.set(carEvent, latest.get(carEvent.pid) as Clock);
  }
  const happensAfter = (carEvent: CarEvent, earlier: CarEvent): boolean =>
    ((clocks.get(carEvent) as Clock)[earlier.pid] as number) >= earlier.index;
  return (one, other) => happensAfter(one, other) || happensAfter(other, one);
}

/** Returns the other cars' events from the preemption until the preempted car ran again. */
function eventsDuring(history: RoadHistory, preemption: CarEvent): CarEvent[] {
  const [resumption] = history.eventsOf(preemption.pid, preemption);
  const end = resumption?.index ?? Infinity;
  return history.events.filter(({ index }) => index > preemption.index && index < end);
}

/** Returns the race that lies nearest to a preemption. */
function findRace(history: RoadHistory): Race | undefined {
  const areOrdered = orderingIn(history);
  let nearest: { race: Race; distance: number } | undefined;
  for (const preemption of history.events.filter(({ kind }) => kind === "preempted")) {
    const interveningAccesses = eventsDuring(history, preemption).filter(isAccess);
    const eventsAtSameTime = history
      .eventsOf(preemption.pid)
      .filter(({ at }) => at === preemption.at);
    const preemptionIndex = eventsAtSameTime.indexOf(preemption);
    for (const [ownIndex, own] of eventsAtSameTime.entries()) {
      const distance = Math.abs(ownIndex - preemptionIndex);
      if (!isAccess(own) || distance >= (nearest?.distance ?? Infinity)) continue;
      const other = interveningAccesses.find(
        (access) =>
          access.cell === own.cell && (access.isChange || own.isChange) && !areOrdered(own, access),
      );
      if (other) nearest = { race: { preemption, own, other }, distance };
    }
  }
  return nearest?.race;
}

/**
 * Returns the semaphores that serve as mutexes. Their initial value is above 0, and they are never
 * held across a Delay, unlike the semaphores that guard positions on the road.
 */
function mutexesIn({ events, semaphores }: RoadHistory): Semaphore[] {
  const heldAcrossDelay = events
    .filter(({ kind }) => kind === "delays")
    .flatMap(({ held }) => held);
  return semaphores.filter(
    (one) => one.initialValue > 0 && heldAcrossDelay.every(({ semaphore }) => semaphore !== one),
  );
}

const holdsMutex = ({ held }: CarEvent, mutex: Semaphore): boolean =>
  held.some(({ semaphore }) => semaphore === mutex);

/**
 * Returns the mutexes that usually guard the cell. For each mutex, it counts the source lines that
 * access the cell while holding that mutex, and it returns the mutexes with the highest count.
 */
function guardsOf(history: RoadHistory, mutexes: Semaphore[], cell: string): Semaphore[] {
  const accesses = history.events.filter(
    (carEvent) => isAccess(carEvent) && carEvent.cell === cell,
  );
  const linesUnder = (mutex: Semaphore): number =>
    new Set(accesses.filter((carEvent) => holdsMutex(carEvent, mutex)).map(({ line }) => line))
      .size;
  const maxLines = Math.max(1, ...mutexes.map(linesUnder));
  return mutexes.filter((mutex) => linesUnder(mutex) === maxLines);
}

/**
 * Returns the first Signal of the mutex by a car that did not hold it, at the same simulated time
 * as `near`.
 */
function straySignalOn(
  { events }: RoadHistory,
  mutex: Semaphore,
  near: CarEvent,
): CarEvent | undefined {
  return events
    .filter(isSignal)
    .find(
      (signal) => signal.at === near.at && signal.semaphore === mutex && !holdsMutex(signal, mutex),
    );
}

function describeRace(history: RoadHistory, { preemption, own, other }: Race): RecognisedMistake {
  const mutexes = mutexesIn(history);
  function describeWithLocks(access: Access): string {
    const names = mutexes.filter((mutex) => holdsMutex(access, mutex)).map(nameOf);
    return `${describeAccess(access)}, holding ${names.length > 0 ? listOf(names) : "no mutex"}`;
  }
  const raceDescription =
    own.index < preemption.index
      ? `Car ${own.pid} ${describeWithLocks(own)}, and was preempted. Car ${other.pid} then ${describeWithLocks(other)}.`
      : `Car ${own.pid} was preempted, and car ${other.pid} ${describeWithLocks(other)}. After that, car ${own.pid} ${describeWithLocks(own)}.`;

  const sharedMutex = mutexes.find((mutex) => holdsMutex(own, mutex) && holdsMutex(other, mutex));
  if (sharedMutex && sharedMutex.initialValue > 1) {
    const detail = `${raceDescription} Both cars had got past a Wait on ${describeWithInitialValue(sharedMutex)}.`;
    return { id: "semaphore-admits-several", line: sharedMutex.line, detail };
  }
  const stray = sharedMutex && straySignalOn(history, sharedMutex, preemption);
  if (stray) {
    const detail = `${raceDescription} Both cars held that mutex at once, because car ${stray.pid} signalled it at line ${stray.line} without holding it.`;
    return { id: "signals-too-often", line: stray.line, detail };
  }
  const guards = guardsOf(history, mutexes, own.cell);
  const unguarded = [own, other].find(
    (access) => !guards.some((guard) => holdsMutex(access, guard)),
  );
  if (unguarded === undefined) {
    const detail = sharedMutex
      ? raceDescription
      : `${raceDescription} No mutex protects both of these accesses.`;
    return { id: "race", line: own.line, detail };
  }
  const conclusion =
    guards.length > 0
      ? `Other accesses to this variable hold ${listOf(guards.map(nameOf))}, but the one at line ${unguarded.line} does not.`
      : `No access to \`${own.name}\` in this run holds a mutex.`;
  return { id: "race", line: unguarded.line, detail: `${raceDescription} ${conclusion}` };
}

/** Returns whether the violation disappears when the workload is run without its preemptions. */
async function needsPreemption(evidence: RoadEvidence): Promise<boolean> {
  const { operations, violation } = evidence;
  if (deviationsIn(operations).length === 0) return false;
  const defaultScheduleTrial = await evidence.probe(scenarioOf(arrivalsIn(operations)));
  return (
    defaultScheduleTrial.status !== "skipped" &&
    defaultScheduleTrial.violation?.rule !== violation.rule
  );
}

/** Recognises a data race that caused the violation. */
export async function checkDataRace(evidence: RoadEvidence): Promise<RecognisedMistake | null> {
  const race = findRace(evidence.history);
  if (race === undefined || !(await needsPreemption(evidence))) return null;
  // A mutex that was signalled once too often lets two cars in, so the extra Signal is the mistake
  // and the race is its symptom.
  return (
    diagnoseSurplusSignal([...race.own.held, ...race.other.held]) ??
    describeRace(evidence.history, race)
  );
}

/** Recognises a violation that happens only under some schedules, without identifying its cause. */
export async function checkScheduleDependence(
  evidence: RoadEvidence,
): Promise<RecognisedMistake | null> {
  const { history } = evidence;
  const preemption = history.events.findLast(({ kind }) => kind === "preempted");
  if (!(await needsPreemption(evidence))) return null;
  const defaultScheduleNote =
    "This rule is not broken when the same cars run without preemption, in the order in which they became ready.";
  if (preemption === undefined)
    return { id: "depends-on-the-order", isUnsure: true, detail: defaultScheduleNote };
  const { pid, line } = preemption;
  const others = eventsDuring(history, preemption).map((carEvent) => `car ${carEvent.pid}`);
  const othersClause = others.length > 0 ? `, and ${listOf(others)} ran meanwhile` : "";
  const detail = `Car ${pid} was preempted at line ${line}${othersClause}. ${defaultScheduleNote}`;
  return { id: "depends-on-the-order", isUnsure: true, line, detail };
}
