/**
 * Diagnoses the mistake in a student's solution to the road assignment, in which semaphores
 * synchronise cars on a one-lane road. It uses a recording of a shrunk failing workload.
 */
import { firstConfirmed, type Check, type Evidence, type FailurePair } from "#grading";
import type { Tape } from "#protocol";
import type { RoadViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import { admitsBeforeThereIsRoom, describeAdmission, ignoresTheOtherEnd } from "./admissions.ts";
import { overtakesAWokenCar, passesOnSurplusSignal, wakesItsOwnEnd } from "./admissions.ts";
import { takesAnOccupiedPosition } from "./collisions.ts";
import { RoadHistory } from "./history.ts";
import type { RoadEvidence, Found } from "./mistakes.ts";
import { dependsOnTheOrder, hasDataRace } from "./races.ts";
import { keepsStatePrivate, overwritesIds, usesUncreatedSemaphore } from "./set-up.ts";
import { busyWaits } from "./spinning.ts";
import {
  blocksWhileHolding,
  waitChainOf,
  endsWithoutReleasing,
  holdsWhileDriving,
} from "./waits.ts";
import { strandsACar, waitsAlone, waitsForItself } from "./waits.ts";
import { describeWaits } from "./wording.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";

type RoadCheck = Check<RoadEvidence, Found>;

/** A mistake in InitRoad can break any rule, so these checks come first in every list. */
const SET_UP_CHECKS: RoadCheck[] = [overwritesIds, usesUncreatedSemaphore, keepsStatePrivate];

const BLOCKED_CAR_CHECKS: RoadCheck[] = [
  ...SET_UP_CHECKS,
  hasDataRace,
  waitsAlone,
  waitsForItself,
  blocksWhileHolding,
  dependsOnTheOrder,
  endsWithoutReleasing,
  holdsWhileDriving,
  strandsACar,
];

/** The checks for a car that entered or moved when it should have waited. */
const EARLY_CAR_CHECKS: RoadCheck[] = [
  ...SET_UP_CHECKS,
  hasDataRace,
  passesOnSurplusSignal,
  takesAnOccupiedPosition,
  overtakesAWokenCar,
  dependsOnTheOrder,
  admitsBeforeThereIsRoom,
  ignoresTheOtherEnd,
  wakesItsOwnEnd,
];

/**
 * For each rule about blocked cars, the sentence that tells the student what went wrong. It
 * replaces the violation's own message, which names the semaphore by its id and not by the
 * student's variable.
 */
const BLOCKED_CAR_SYMPTOMS = {
  deadlock: "All the remaining cars are blocked.",
  "road-left-empty": "A car waits though the road is empty.",
  "kept-waiting":
    "A car waits, though the cars on the road drive in its direction and no car waits at the other end.",
  stalls: "A car on the road waits though the two positions ahead of it are free.",
};

async function explainBlockedCar(
  seen: RoadEvidence,
  rule: keyof typeof BLOCKED_CAR_SYMPTOMS,
): Promise<Found> {
  const { history, car } = seen;
  const found = await firstConfirmed(BLOCKED_CAR_CHECKS, seen);
  const waits = rule === "deadlock" ? history.waits : waitChainOf(history, car);
  const symptom = `${BLOCKED_CAR_SYMPTOMS[rule]} ${describeWaits(history, waits)}`;
  return { ...(found ?? { id: "waits-needlessly", isUnsure: true }), symptom };
}

async function explainEarlyCar(seen: RoadEvidence): Promise<Found | null> {
  const { violation } = seen;
  const found = await firstConfirmed(EARLY_CAR_CHECKS, seen);
  if (found !== null || (violation.rule === "crash" && violation.facts.how !== "head-on"))
    return found;
  const id = violation.rule === "crash" ? "opposing-cars-together" : "enters-out-of-turn";
  return { id, isUnsure: true, detail: describeAdmission(seen) };
}

/**
 * Returns the part of the recording before the violation, since a run may go on past it. Returns
 * null if the recording filled up before the violation.
 */
function cutAt({ actual }: RoadViolation, tape: Tape): Tape | null {
  const end = tape.entries.findIndex(
    ({ event }) => event?.kind === "broken-rule" && event.value === actual,
  );
  return end < 0 ? null : { ...tape, entries: tape.entries.slice(0, end) };
}

/** Returns the mistake that caused the violation, or null if it cannot be identified. */
export async function recognise(
  evidence: Evidence<Operation, RoadViolation>,
): Promise<Found | null> {
  const { violation, operations } = evidence;
  if (!("facts" in violation)) return null;
  const { rule } = violation;
  // The violation already says which call was wrong, so no recording is needed.
  if (rule === "drives-wrongly") return { id: "drives-wrongly" };
  const whole = await evidence.record(operations);
  const tape = whole && rule !== "spins" ? cutAt(violation, whole) : whole;
  if (tape === null) return null;
  const roadEvidence = {
    ...evidence,
    history: new RoadHistory(tape, operations),
    car: violation.facts.car,
  };
  if (rule === "spins") return firstConfirmed([...SET_UP_CHECKS, busyWaits], roadEvidence);
  if (rule === "crash" || rule === "joins-late" || rule === "out-of-turn")
    return explainEarlyCar(roadEvidence);
  return explainBlockedCar(roadEvidence, rule);
}

/**
 * Returns whether two failures come from one mistake. They do if they have the same diagnosis, or
 * if both involve a blocked car and are traced to the same source line. For example, a semaphore
 * that is held too long may delay a car in one test and cause a deadlock in another.
 */
export function hasSameCause({ known, further }: FailurePair<Operation, RoadViolation>): boolean {
  const areBothBlocked = [known, further].every(
    ({ violation }) => violation.rule in BLOCKED_CAR_SYMPTOMS,
  );
  return known.id === further.id || (areBothBlocked && known.line === further.line);
}
