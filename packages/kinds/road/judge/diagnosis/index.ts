/** Names the mistake behind a road's smallest failure, from a recording of that run. */
import { firstConfirmed, type Check, type Evidence, type FailurePair } from "#grading";
import type { Tape } from "#protocol";
import type { RoadViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import { admitsBeforeThereIsRoom, describeAdmission, ignoresTheOtherEnd } from "./admissions.ts";
import { overtakesAWokenCar, passesOnASurplus, wakesItsOwnEnd } from "./admissions.ts";
import { takesAnOccupiedPosition } from "./collisions.ts";
import { History } from "./history.ts";
import type { Case, Found } from "./mistakes.ts";
import { dependsOnTheOrder, races } from "./races.ts";
import { keepsStatePrivate, overwritesIds, usesUncreatedSemaphore } from "./set-up.ts";
import { busyWaits } from "./spinning.ts";
import { blocksWhileHolding, chainOf, endsWithoutReleasing, holdsWhileDriving } from "./waits.ts";
import { strandsACar, waitsAlone, waitsForItself } from "./waits.ts";
import { describeWaits } from "./wording.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";

type RoadCheck = Check<Case, Found>;

/** Any failure at all can come from one of these. */
const OF_SETTING_UP: RoadCheck[] = [overwritesIds, usesUncreatedSemaphore, keepsStatePrivate];

const OF_A_BLOCKED_CAR: RoadCheck[] = [
  ...OF_SETTING_UP,
  races,
  waitsAlone,
  waitsForItself,
  blocksWhileHolding,
  dependsOnTheOrder,
  endsWithoutReleasing,
  holdsWhileDriving,
  strandsACar,
];

const OF_A_HASTY_CAR: RoadCheck[] = [
  ...OF_SETTING_UP,
  races,
  passesOnASurplus,
  takesAnOccupiedPosition,
  overtakesAWokenCar,
  dependsOnTheOrder,
  admitsBeforeThereIsRoom,
  ignoresTheOtherEnd,
  wakesItsOwnEnd,
];

/** What each rule says of a blocked car, without the number of the semaphore, which means nothing to a student. */
const STANDSTILLS = {
  deadlock: "Nobody can go on.",
  "road-left-empty": "A car waits though the road is empty.",
  "kept-waiting": "A car waits though the traffic goes its way and nobody waits at the other end.",
  stalls: "A car on the road waits though the two positions ahead of it are free.",
};

async function explainStandstill(seen: Case, rule: keyof typeof STANDSTILLS): Promise<Found> {
  const { history, car } = seen;
  const found = await firstConfirmed(OF_A_BLOCKED_CAR, seen);
  const waits = rule === "deadlock" ? history.waits : chainOf(history, car);
  const symptom = `${STANDSTILLS[rule]} ${describeWaits(history, waits)}`;
  return { ...(found ?? { id: "waits-needlessly", isUnsure: true }), symptom };
}

async function explainHaste(seen: Case): Promise<Found | null> {
  const { violation } = seen;
  const found = await firstConfirmed(OF_A_HASTY_CAR, seen);
  if (found !== null || (violation.rule === "crash" && violation.facts.how !== "head-on"))
    return found;
  const id = violation.rule === "crash" ? "opposing-cars-together" : "enters-out-of-turn";
  return { id, isUnsure: true, detail: describeAdmission(seen) };
}

/** A run may go on past the violation. Returns null if the tape was full before it came. */
function cutAt({ actual }: RoadViolation, tape: Tape): Tape | null {
  const end = tape.entries.findIndex(
    ({ event }) => event?.kind === "broken-rule" && event.value === actual,
  );
  return end < 0 ? null : { ...tape, entries: tape.entries.slice(0, end) };
}

export async function recognise(
  evidence: Evidence<Operation, RoadViolation>,
): Promise<Found | null> {
  const { violation, operations } = evidence;
  if (!("facts" in violation)) return null;
  const { rule } = violation;
  // Umix itself has seen which call was wrong.
  if (rule === "drives-wrongly") return { id: "drives-wrongly" };
  const whole = await evidence.record(operations);
  const tape = whole && rule !== "spins" ? cutAt(violation, whole) : whole;
  if (tape === null) return null;
  const seen = { ...evidence, history: new History(tape, operations), car: violation.facts.car };
  if (rule === "spins") return firstConfirmed([...OF_SETTING_UP, busyWaits], seen);
  if (rule === "crash" || rule === "joins-late" || rule === "out-of-turn")
    return explainHaste(seen);
  return explainStandstill(seen, rule);
}

/** One semaphore that is held too long first keeps a car waiting, and then stops it for good. */
export function hasSameCause({ known, further }: FailurePair<Operation, RoadViolation>): boolean {
  const areStandstills = [known, further].every(({ violation }) => violation.rule in STANDSTILLS);
  return known.id === further.id || (areStandstills && known.line === further.line);
}
