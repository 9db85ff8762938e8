/**
 * Failures that need a preemption. Two accesses race if they conflict and no semaphore orders them,
 * which vector clocks decide. Lock sets, as in Savage and others' Eraser, tell which of the two is at fault.
 */
import { arrivalsIn, deviationsIn, scenarioOf } from "../../workload.ts";
import { isAccess, isSignal, type Access, type Act, type Semaphore } from "./acts.ts";
import type { History } from "./history.ts";
import type { Case, Found } from "./mistakes.ts";
import { surplusBehind } from "./surplus.ts";
import { describeAccess, listOf, nameOf, withStart } from "./wording.ts";

/** By pid, the index of the latest act of that car that is known to have happened. */
type Clock = readonly number[];

interface Race {
  preemption: Act;
  /** The preempted car's access, and the one that another car made while it stood still. */
  own: Access;
  other: Access;
}

/** Returns a function that tells whether semaphores force two acts into the order in which they came. */
function orderingIn({ acts, cars }: History): (one: Act, other: Act) => boolean {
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
    if (act.kind === "takes") join(act.pid, act.semaphore);
    if (act.kind === "signals") join(act.semaphore, act.pid);
    clocks.set(act, latest.get(act.pid) as Clock);
  }
  const knowsOf = (act: Act, earlier: Act): boolean =>
    ((clocks.get(act) as Clock)[earlier.pid] as number) >= earlier.index;
  return (one, other) => knowsOf(one, other) || knowsOf(other, one);
}

/** Returns what the other cars did until the preempted one went on. */
function actsDuring(history: History, preemption: Act): Act[] {
  const [resumption] = history.actsOf(preemption.pid, preemption);
  const end = resumption?.index ?? Infinity;
  return history.acts.filter(({ index }) => index > preemption.index && index < end);
}

/** Returns the race that lies nearest to a preemption. */
function findRace(history: History): Race | undefined {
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

/** A car holds a position's semaphore while it sleeps, and a mutex only while it computes or waits. */
function mutexesIn({ acts, semaphores }: History): Semaphore[] {
  const heldAsleep = acts.filter(({ kind }) => kind === "delays").flatMap(({ held }) => held);
  return semaphores.filter(
    (one) => one.start > 0 && heldAsleep.every(({ semaphore }) => semaphore !== one),
  );
}

const isUnder = ({ held }: Act, mutex: Semaphore): boolean =>
  held.some(({ semaphore }) => semaphore === mutex);

/** Returns the mutexes that are held at the most lines that access the cell. */
function guardsOf(history: History, mutexes: Semaphore[], cell: string): Semaphore[] {
  const accesses = history.acts.filter((act) => isAccess(act) && act.cell === cell);
  const linesUnder = (mutex: Semaphore): number =>
    new Set(accesses.filter((act) => isUnder(act, mutex)).map(({ line }) => line)).size;
  const most = Math.max(1, ...mutexes.map(linesUnder));
  return mutexes.filter((mutex) => linesUnder(mutex) === most);
}

/** Returns the first Signal of the mutex, in the instant of `near`, by a car that did not hold it. */
function straySignalOn({ acts }: History, mutex: Semaphore, near: Act): Act | undefined {
  return acts
    .filter(isSignal)
    .find(
      (signal) => signal.at === near.at && signal.semaphore === mutex && !isUnder(signal, mutex),
    );
}

function describeRace(history: History, { preemption, own, other }: Race): Found {
  const mutexes = mutexesIn(history);
  function tell(access: Access): string {
    const names = mutexes.filter((mutex) => isUnder(access, mutex)).map(nameOf);
    return `${describeAccess(access)}, holding ${names.length > 0 ? listOf(names) : "no mutex"}`;
  }
  const story =
    own.index < preemption.index
      ? `Car ${own.pid} ${tell(own)}, and was preempted. Car ${other.pid} then ${tell(other)}.`
      : `Car ${own.pid} was preempted, and car ${other.pid} ${tell(other)}. After that, car ${own.pid} ${tell(own)}.`;

  const common = mutexes.find((mutex) => isUnder(own, mutex) && isUnder(other, mutex));
  if (common && common.start > 1) {
    const detail = `${story} Both had passed ${withStart(common)}.`;
    return { id: "semaphore-admits-several", line: common.line, detail };
  }
  const stray = common && straySignalOn(history, common, preemption);
  if (stray) {
    const detail = `${story} Both had passed it, since car ${stray.pid} signalled it at line ${stray.line} without holding it.`;
    return { id: "signals-too-often", line: stray.line, detail };
  }
  const guards = guardsOf(history, mutexes, own.cell);
  const unguarded = [own, other].find((access) => !guards.some((guard) => isUnder(access, guard)));
  if (unguarded === undefined) {
    const detail = common ? story : `${story} The two hold no mutex in common.`;
    return { id: "race", line: own.line, detail };
  }
  const verdict =
    guards.length > 0
      ? `So line ${unguarded.line} lacks the lock: other accesses hold ${listOf(guards.map(nameOf))}.`
      : `No access to \`${own.name}\` in this run holds a mutex.`;
  return { id: "race", line: unguarded.line, detail: `${story} ${verdict}` };
}

async function needsItsSchedule(seen: Case): Promise<boolean> {
  const { operations, violation } = seen;
  if (deviationsIn(operations).length === 0) return false;
  const usual = await seen.probe(scenarioOf(arrivalsIn(operations)));
  return usual.status !== "skipped" && usual.violation?.rule !== violation.rule;
}

export async function races(seen: Case): Promise<Found | null> {
  const race = findRace(seen.history);
  if (race === undefined || !(await needsItsSchedule(seen))) return null;
  // A mutex that has been signalled once too often guards nothing, whoever holds it.
  return surplusBehind([...race.own.held, ...race.other.held]) ?? describeRace(seen.history, race);
}

export async function dependsOnTheOrder(seen: Case): Promise<Found | null> {
  const { history } = seen;
  const preemption = history.acts.findLast(({ kind }) => kind === "preempted");
  if (!(await needsItsSchedule(seen))) return null;
  const usual = "In the usual order of running, these cars do not break that rule.";
  if (preemption === undefined)
    return { id: "depends-on-the-order", isUnsure: true, detail: usual };
  const { pid, line } = preemption;
  const others = actsDuring(history, preemption).map((act) => `car ${act.pid}`);
  const meanwhile = others.length > 0 ? `, and ${listOf(others)} ran meanwhile` : "";
  const detail = `Car ${pid} was preempted at line ${line}${meanwhile}. ${usual}`;
  return { id: "depends-on-the-order", isUnsure: true, line, detail };
}
