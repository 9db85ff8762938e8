/** Mistakes in what InitRoad sets up: the semaphores' ids, and the shared region. */
import { pluralise, tokensOf } from "#umix";
import {
  isAccess,
  isSemaphoreCall,
  isWrite,
  type Access,
  type CarEvent,
  type Semaphore,
} from "./events.ts";
import type { RoadHistory } from "./history.ts";
import type { RoadEvidence, RecognisedMistake } from "./mistakes.ts";
import { describeAccess, nameOf } from "./wording.ts";

/**
 * Returns InitRoad's last write to the semaphore's variable, if that write replaced the id with
 * another value.
 */
function overwriteOf({ setUpEvents }: RoadHistory, { name, id }: Semaphore): Access | undefined {
  const last = setUpEvents.filter(isWrite).findLast((write) => write.name === name);
  return last?.value === String(id) ? undefined : last;
}

/** Recognises that InitRoad overwrote a variable after it had stored a semaphore's id there. */
export function checkOverwrittenIds({ history }: RoadEvidence): RecognisedMistake | null {
  const { semaphores, events } = history;
  for (const { idRead, semaphore: usedSemaphore, line } of events.filter(isSemaphoreCall)) {
    const intendedSemaphore = semaphores.findLast(({ name }) => name === idRead?.name);
    const overwrite = intendedSemaphore && overwriteOf(history, intendedSemaphore);
    if (overwrite === undefined) continue;
    const overwrittenSemaphores = semaphores.filter(
      (one) => overwriteOf(history, one)?.line === overwrite.line,
    );
    const detail = [
      `Line ${overwrite.line} overwrote ${pluralise(overwrittenSemaphores.length, "id")} that Seminit had returned.`,
      `So at line ${line}, \`${overwrite.name}\` is ${usedSemaphore.id}, which is the id of ${nameOf(usedSemaphore)}.`,
    ];
    return { id: "semaphore-ids-overwritten", line: overwrite.line, detail: detail.join(" ") };
  }
  return null;
}

/**
 * Recognises a Wait or Signal whose argument is a variable that was never assigned. Its value is 0,
 * which is the id of the first semaphore.
 */
export function checkUncreatedSemaphore({ history, car }: RoadEvidence): RecognisedMistake | null {
  const { setUpEvents, events, semaphores, blockedWaits } = history;
  const [first] = semaphores;
  if (first === undefined || first.name === null) return null;
  const written = new Set([...setUpEvents, ...events].filter(isWrite).map(({ name }) => name));
  const calls = events.filter(isSemaphoreCall).filter(({ semaphore }) => semaphore === first);
  const unassignedCall = calls.find(
    ({ idRead, line }) => idRead?.line === line && !written.has(idRead.name),
  );
  const isFirstSemaphoreInFailure =
    blockedWaits.some(({ semaphore }) => semaphore === first) ||
    calls.some(({ pid }) => pid === car);
  if (!unassignedCall?.idRead || !isFirstSemaphoreInFailure) return null;
  const detail = `Line ${unassignedCall.line} uses \`${unassignedCall.idRead.name}\` as a semaphore, but nothing was ever stored in it. It is 0, which is the id of ${nameOf(first)}.`;
  return { id: "semaphore-never-created", line: unassignedCall.line, detail };
}

function callsRegshm(source: string): boolean {
  const tokens = tokensOf(source);
  return tokens.some(({ text }, index) => text === "Regshm" && tokens[index + 1]?.text === "(");
}

/**
 * Recognises a variable that should be shared but is private, because one car wrote it and another
 * then read a different value. A variable is ignored if the reading car's first access to it was a
 * write, since it is then a temporary. The variable is also ignored if neither car was waiting to
 * enter the road, because only the decision to enter needs shared variables.
 */
export function checkUnsharedVariable({ history, source }: RoadEvidence): RecognisedMistake | null {
  const lastWrites = new Map<string, Access>();
  const firstUses = new Map<string, Access>();
  const isBeforeEntry = (carEvent: CarEvent): boolean =>
    history.stageOf(carEvent.pid, carEvent) === "before-entry";
  for (const access of history.events.filter(isAccess)) {
    const { kind, pid, name, value } = access;
    const firstUse = firstUses.get(`${pid} ${name}`) ?? access;
    firstUses.set(`${pid} ${name}`, firstUse);
    const write = lastWrites.get(name);
    if (kind === "write") lastWrites.set(name, access);
    else if (write && write.pid !== pid && write.value !== value && firstUse.kind === "read") {
      if (!isBeforeEntry(write) && !isBeforeEntry(access)) continue;
      const detail = `Car ${write.pid} ${describeAccess(write)}. Afterwards car ${pid} ${describeAccess(access)}, because it has its own copy of that variable.`;
      if (callsRegshm(source)) return { id: "state-not-shared", line: write.line, detail };
      // The missing call belongs at the start of InitRoad.
      const line = (history.setUpEvents[0] ?? write).line;
      return { id: "state-not-shared", line, detail: `${detail} Your file never calls Regshm.` };
    }
  }
  return null;
}
