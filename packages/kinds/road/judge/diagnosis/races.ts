/**
 * Checks for failures that need a preemption. Two accesses to one cell (memory location) race if at
 * least one changes it and no semaphore orders them. Vector clocks decide that order. Lock sets, as
 * in Eraser (Savage and others), then show which of the two accesses lacks the mutex. An event is a
 * car's memory access, semaphore call or move along the road (see acts.ts).
 */
import { arrivalsIn, deviationsIn, scenarioOf } from "../../workload.ts";
import { isAccess, isSignal, type Access, type Act, type Semaphore } from "./acts.ts";
import type { RoadHistory } from "./history.ts";
import type { RoadEvidence, Found } from "./mistakes.ts";
import { diagnoseSurplusSignal } from "./surplus.ts";
import { describeAccess, listOf, nameOf, describeWithStartValue } from "./wording.ts";

/**
 * A vector clock. For each pid, it holds the index of that car's latest event that is known to have
 * happened.
 */
type Clock = readonly number[];

interface Race {
  preemption: Act;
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
function orderingIn({ acts, cars }: RoadHistory): (one: Act, other: Act) => boolean {
  const beginning: Clock = [0, ...cars].map(() => -1);
  const latest = new Map<number | Semaphore, Clock>();
  const clocks = new Map<Act, Clock>();
  function join(into: number | Semaphore, from: number | Semaphore): void {
    const known = latest.get(into) ?? beginning;
    const learned = latest.get(from) ?? beginning;
    latest.set(
      into,
      known.map((index, pid) => Math.max(index, learned[pid] as number)),
    );
  }
  for (const act of acts) {
    latest.set(act.pid, (latest.get(act.pid) ?? beginning).with(act.pid, act.index));
    if (act.kind === "acquires") join(act.pid, act.semaphore);
    if (act.kind === "signals") join(act.semaphore, act.pid);
    clocks.set(act, latest.get(act.pid) as Clock);
  }
  const happensAfter = (act: Act, earlier: Act): boolean =>
    ((clocks.get(act) as Clock)[earlier.pid] as number) >= earlier.index;
  return (one, other) => happensAfter(one, other) || happensAfter(other, one);
}

/** Returns the other cars' events from the preemption until the preempted car ran again. */
function actsDuring(history: RoadHistory, preemption: Act): Act[] {
  const [resumption] = history.actsOf(preemption.pid, preemption);
  const end = resumption?.index ?? Infinity;
  return history.acts.filter(({ index }) => index > preemption.index && index < end);
}

/** Returns the race that lies nearest to a preemption. */
function findRace(history: RoadHistory): Race | undefined {
  const areOrdered = orderingIn(history);
  let nearest: { race: Race; distance: number } | undefined;
  for (const preemption of history.acts.filter(({ kind }) => kind === "preempted")) {
    const meanwhile = actsDuring(history, preemption).filter(isAccess);
    const instant = history.actsOf(preemption.pid).filter(({ at }) => at === preemption.at);
    const stop = instant.indexOf(preemption);
    for (const [place, own] of instant.entries()) {
      const distance = Math.abs(place - stop);
      if (!isAccess(own) || distance >= (nearest?.distance ?? Infinity)) continue;
      const other = meanwhile.find(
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
function mutexesIn({ acts, semaphores }: RoadHistory): Semaphore[] {
  const heldAcrossDelay = acts.filter(({ kind }) => kind === "delays").flatMap(({ held }) => held);
  return semaphores.filter(
    (one) => one.start > 0 && heldAcrossDelay.every(({ semaphore }) => semaphore !== one),
  );
}

const holdsMutex = ({ held }: Act, mutex: Semaphore): boolean =>
  held.some(({ semaphore }) => semaphore === mutex);

/**
 * Returns the mutexes that usually guard the cell. They are those held on the largest number of the
 * lines that access it.
 */
function guardsOf(history: RoadHistory, mutexes: Semaphore[], cell: string): Semaphore[] {
  const accesses = history.acts.filter((act) => isAccess(act) && act.cell === cell);
  const linesUnder = (mutex: Semaphore): number =>
    new Set(accesses.filter((act) => holdsMutex(act, mutex)).map(({ line }) => line)).size;
  const most = Math.max(1, ...mutexes.map(linesUnder));
  return mutexes.filter((mutex) => linesUnder(mutex) === most);
}

/**
 * Returns the first Signal of the mutex by a car that did not hold it, at the same simulated time
 * as `near`.
 */
function straySignalOn({ acts }: RoadHistory, mutex: Semaphore, near: Act): Act | undefined {
  return acts
    .filter(isSignal)
    .find(
      (signal) => signal.at === near.at && signal.semaphore === mutex && !holdsMutex(signal, mutex),
    );
}

function describeRace(history: RoadHistory, { preemption, own, other }: Race): Found {
  const mutexes = mutexesIn(history);
  function describeWithLocks(access: Access): string {
    const names = mutexes.filter((mutex) => holdsMutex(access, mutex)).map(nameOf);
    return `${describeAccess(access)}, holding ${names.length > 0 ? listOf(names) : "no mutex"}`;
  }
  const story =
    own.index < preemption.index
      ? `Car ${own.pid} ${describeWithLocks(own)}, and was preempted. Car ${other.pid} then ${describeWithLocks(other)}.`
      : `Car ${own.pid} was preempted, and car ${other.pid} ${describeWithLocks(other)}. After that, car ${own.pid} ${describeWithLocks(own)}.`;

  const common = mutexes.find((mutex) => holdsMutex(own, mutex) && holdsMutex(other, mutex));
  if (common && common.start > 1) {
    const detail = `${story} Both cars had got past a Wait on ${describeWithStartValue(common)}.`;
    return { id: "semaphore-admits-several", line: common.line, detail };
  }
  const stray = common && straySignalOn(history, common, preemption);
  if (stray) {
    const detail = `${story} Both cars held that mutex at once, because car ${stray.pid} signalled it at line ${stray.line} without holding it.`;
    return { id: "signals-too-often", line: stray.line, detail };
  }
  const guards = guardsOf(history, mutexes, own.cell);
  const unguarded = [own, other].find(
    (access) => !guards.some((guard) => holdsMutex(access, guard)),
  );
  if (unguarded === undefined) {
    const detail = common ? story : `${story} No mutex protects both of these accesses.`;
    return { id: "race", line: own.line, detail };
  }
  const verdict =
    guards.length > 0
      ? `Other accesses to this variable hold ${listOf(guards.map(nameOf))}, but the one at line ${unguarded.line} does not.`
      : `No access to \`${own.name}\` in this run holds a mutex.`;
  return { id: "race", line: unguarded.line, detail: `${story} ${verdict}` };
}

/** Returns whether the violation disappears when the workload is run without its preemptions. */
async function needsPreemption(seen: RoadEvidence): Promise<boolean> {
  const { operations, violation } = seen;
  if (deviationsIn(operations).length === 0) return false;
  const usual = await seen.probe(scenarioOf(arrivalsIn(operations)));
  return usual.status !== "skipped" && usual.violation?.rule !== violation.rule;
}

/** Recognises a data race that caused the violation. */
export async function hasDataRace(seen: RoadEvidence): Promise<Found | null> {
  const race = findRace(seen.history);
  if (race === undefined || !(await needsPreemption(seen))) return null;
  // A mutex that was signalled once too often lets two cars in, so the extra Signal is the mistake
  // and the race is its symptom.
  return (
    diagnoseSurplusSignal([...race.own.held, ...race.other.held]) ??
    describeRace(seen.history, race)
  );
}

/** Recognises a violation that happens only under some schedules, without identifying its cause. */
export async function dependsOnTheOrder(seen: RoadEvidence): Promise<Found | null> {
  const { history } = seen;
  const preemption = history.acts.findLast(({ kind }) => kind === "preempted");
  if (!(await needsPreemption(seen))) return null;
  const defaultScheduleNote =
    "This rule is not broken when the same cars run without preemption, in the order in which they became ready.";
  if (preemption === undefined)
    return { id: "depends-on-the-order", isUnsure: true, detail: defaultScheduleNote };
  const { pid, line } = preemption;
  const others = actsDuring(history, preemption).map((act) => `car ${act.pid}`);
  const meanwhile = others.length > 0 ? `, and ${listOf(others)} ran meanwhile` : "";
  const detail = `Car ${pid} was preempted at line ${line}${meanwhile}. ${defaultScheduleNote}`;
  return { id: "depends-on-the-order", isUnsure: true, line, detail };
}
