/** A car has gone ahead though it should have waited. These checks ask what let it. */
import { arrivalsIn, scenarioOf } from "../../workload.ts";
import { isRead, isSignal, isTake, isWrite, type Access, type Act, type Take } from "./acts.ts";
import { History } from "./history.ts";
import type { Case, Found } from "./mistakes.ts";
import { surplusBehind } from "./surplus.ts";
import { describeAccess, describeWaits, nameOf } from "./wording.ts";

/** Returns what the car did before it entered the road. */
function actsAtTheGate(history: History, car: number): Act[] {
  const entry = history.first(car, "moves");
  return history.actsOf(car).filter(({ index }) => index < (entry?.index ?? Infinity));
}

function lastWakingOf(history: History, car: number): Take | undefined {
  return actsAtTheGate(history, car)
    .filter(isTake)
    .findLast(({ wokenBy }) => wokenBy !== null);
}

/** Returns the cars at the other end that have waited since an earlier instant. */
function rivalsOf({ history, violation, car }: Case): number[] {
  return history
    .carsThatAre("waiting")
    .filter((one) => history.areOpposed(one, car))
    .filter((one) => (history.first(one, "arrives") as Act).at < violation.at);
}

export function passesOnASurplus({ history, car }: Case): Found | null {
  return surplusBehind(history.actsOf(car, history.last(car, "moves")).filter(isTake));
}

/** Returns what the car writes between being woken and its first Delay, when `absent` does not come. */
async function writesOnWaking(seen: Case, woken: number, absent: number): Promise<Access[]> {
  const operations = scenarioOf(arrivalsIn(seen.operations).toSpliced(absent - 1, 1));
  const tape = await seen.record(operations);
  if (tape === null) return [];
  const history = new History(tape, operations);
  const car = woken > absent ? woken - 1 : woken;
  const waking = lastWakingOf(history, car);
  const end = history.first(car, "delays");
  if (waking === undefined || end === undefined) return [];
  return history
    .actsOf(car, waking)
    .filter(isWrite)
    .filter(({ index, isChange }) => isChange && index < end.index);
}

/** Returns the Wait from which a car on the road, or one that has left it, woke the car at the time `at`. */
function wakingByTraffic(history: History, car: number, at: number): Take | undefined {
  return actsAtTheGate(history, car)
    .filter(isTake)
    .find(
      ({ wokenBy }) => wokenBy?.at === at && history.stageOf(wokenBy.pid, wokenBy) !== "waiting",
    );
}

async function overtaking(seen: Case, woken: number, newcomer: number): Promise<Found | null> {
  const { history, violation } = seen;
  const waking = wakingByTraffic(history, woken, violation.at);
  if (!waking?.wokenBy) return null;
  const [ownWrite] = history.actsOf(woken, waking).filter(isWrite);
  const reads = history
    .accessesIn(actsAtTheGate(history, newcomer))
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
      `The woken car changes that only when it runs, at line ${write.line}.`,
    ];
    return { id: "woken-car-overtaken", line: write.line, detail: detail.join(" ") };
  }
  return null;
}

/** Either of the two cars may be the one that then breaks the rule. */
export async function overtakesAWokenCar(seen: Case): Promise<Found | null> {
  const { history, car } = seen;
  for (const other of history.cars.filter((one) => history.areOpposed(one, car))) {
    if (history.stageOf(other) === "away") continue;
    const found = (await overtaking(seen, other, car)) ?? (await overtaking(seen, car, other));
    if (found) return found;
  }
  return null;
}

/** The car was past every test when the rival came, and waited only for the car ahead to make room. */
export function admitsBeforeThereIsRoom({ history, violation, car }: Case): Found | null {
  const waking = lastWakingOf(history, car);
  if (violation.rule !== "joins-late" || !waking?.wokenBy) return null;
  const { semaphore, wokenBy, line } = waking;
  if (wokenBy.releases?.pid !== wokenBy.pid || history.stageOf(wokenBy.pid, wokenBy) !== "driving")
    return null;
  const since = history.actsOf(car, waking);
  if (since.some(isTake) || history.accessesIn(since).some(isRead)) return null;
  const block = history.last(car, "blocks") as Act;
  const detail = `Car ${car} had been let through in second ${block.at}, and then waited at line ${line} for car ${wokenBy.pid} to release ${nameOf(semaphore)}. It looked at nothing after that.`;
  return { id: "admits-too-early", line, detail };
}

/** Returns the reads, in the instant of the entry, of the car and of the car that woke it. */
function decidingReads({ history, violation, car }: Case): Access[] {
  const waker = lastWakingOf(history, car)?.wokenBy;
  const ofWaker = waker ? history.actsOf(waker.pid).filter(({ index }) => index < waker.index) : [];
  const acts = [...ofWaker, ...actsAtTheGate(history, car)].filter(({ at }) => at === violation.at);
  return history.accessesIn(acts).filter(isRead);
}

export function ignoresTheOtherEnd(seen: Case): Found | null {
  const { history, violation, car } = seen;
  const [rival] = rivalsOf(seen);
  if (violation.rule !== "joins-late" || rival === undefined) return null;
  const signs = history.actsOf(rival).filter(isWrite);
  const [sign] = signs;
  // A rival that has written nothing may have been stopped on its way to doing so.
  if (sign === undefined) return null;
  if (decidingReads(seen).some(({ cell }) => signs.some((one) => one.cell === cell))) return null;
  const detail = `Car ${rival} had ${describeAccess(sign)}, but nothing that it wrote was read when car ${car} was let in.`;
  return { id: "ignores-the-other-end", detail };
}

export function wakesItsOwnEnd(seen: Case): Found | null {
  const { history, violation, car } = seen;
  const exit = history.acts.findLast(({ kind }) => kind === "leaves");
  const [rival] = rivalsOf(seen);
  const wait = rival === undefined ? undefined : history.waitOf(rival);
  if (violation.rule !== "out-of-turn" || exit === undefined || wait === undefined) return null;
  const signals = history.actsOf(exit.pid, exit).filter(isSignal);
  if (signals.some(({ semaphore }) => semaphore === wait.semaphore)) return null;
  const waking = actsAtTheGate(history, car)
    .filter(isTake)
    .find(({ wokenBy, semaphore }) => wokenBy && signals.includes(wokenBy) && semaphore.start <= 0);
  if (!waking?.wokenBy) return null;
  const detail = `Car ${exit.pid} left the road, and at line ${waking.wokenBy.line} signalled ${nameOf(waking.semaphore)}, which woke car ${car}. Car ${rival} waits on ${nameOf(wait.semaphore)}.`;
  return { id: "does-not-alternate", line: waking.wokenBy.line, detail };
}

const MOST_READS_TOLD = 3;

/** Tells what let the car in, for a report that can name no mistake. */
export function describeAdmission(seen: Case): string {
  const { history, car } = seen;
  const waking = lastWakingOf(history, car);
  const opening = waking?.wokenBy
    ? `Car ${waking.wokenBy.pid} had woken car ${car} by signalling ${nameOf(waking.semaphore)} at line ${waking.wokenBy.line}.`
    : `Car ${car} never blocked.`;
  // A read that only serves to count up or down decides nothing.
  const isCounting = ({ pid, cell, line }: Access): boolean =>
    history
      .actsOf(pid)
      .filter(isWrite)
      .some((write) => write.cell === cell && write.line === line);
  const tests = decidingReads(seen).filter((read) => !isCounting(read));
  const reads = new Set(tests.map((read) => `car ${read.pid} ${describeAccess(read)}`));
  const lastReads = [...reads].slice(-MOST_READS_TOLD).join("; ");
  const rivalWaits = rivalsOf(seen).flatMap((rival) => history.waitOf(rival) ?? []);
  return [
    opening,
    lastReads && `These were the last reads before it entered: ${lastReads}.`,
    describeWaits(history, rivalWaits.slice(0, 1)),
  ]
    .filter(Boolean)
    .join(" ");
}
