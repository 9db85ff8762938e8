/**
 * Diagnoses the mistake in a student's solution to the road assignment, in which semaphores
 * synchronise cars on a one-lane road. It uses a recording of a shrunk failing workload.
 */
import { firstConfirmed, type Check, type Evidence, type FailurePair } from "#grading";
import type { RawRecording } from "#protocol";
import type { RoadViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import {
  checkAdmitsBeforeThereIsRoom,
  describeAdmission,
  checkIgnoresOpposingCars,
} from "./admissions.ts";
import { checkWakeUpRace, checkSurplusSignal, checkWakesSameDirection } from "./admissions.ts";
import { checkRearEndCollision } from "./collisions.ts";
import { RoadHistory } from "./history.ts";
import type { RoadEvidence, RecognisedMistake } from "./mistakes.ts";
import { checkScheduleDependence, checkDataRace } from "./races.ts";
import { checkUnsharedVariable, checkOverwrittenIds, checkUncreatedSemaphore } from "./set-up.ts";
import { checkBusyWaiting } from "./spinning.ts";
import {
  checkBlocksWhileHolding,
  waitChainOf,
  checkExitWithoutReleasing,
  checkHoldsWhileDriving,
} from "./waits.ts";
import { checkLostWakeUp, checkLoneCarBlocked, checkSelfDeadlock } from "./waits.ts";
import { describeWaits } from "./wording.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";

type RoadCheck = Check<RoadEvidence, RecognisedMistake>;

/** A mistake in InitRoad can break any rule, so these checks come first in every list. */
const SET_UP_CHECKS: RoadCheck[] = [
  checkOverwrittenIds,
  checkUncreatedSemaphore,
  checkUnsharedVariable,
];

const BLOCKED_CAR_CHECKS: RoadCheck[] = [
  ...SET_UP_CHECKS,
  checkDataRace,
  checkLoneCarBlocked,
  checkSelfDeadlock,
  checkBlocksWhileHolding,
  checkScheduleDependence,
  checkExitWithoutReleasing,
  checkHoldsWhileDriving,
  checkLostWakeUp,
];

/** The checks for a car that entered or moved when it should have waited. */
const FAILURE_TO_WAIT_CHECKS: RoadCheck[] = [
  ...SET_UP_CHECKS,
  checkDataRace,
  checkSurplusSignal,
  checkRearEndCollision,
  checkWakeUpRace,
  checkScheduleDependence,
  checkAdmitsBeforeThereIsRoom,
  checkIgnoresOpposingCars,
  checkWakesSameDirection,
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
  evidence: RoadEvidence,
  rule: keyof typeof BLOCKED_CAR_SYMPTOMS,
): Promise<RecognisedMistake> {
  const { history, car } = evidence;
  const found = await firstConfirmed(BLOCKED_CAR_CHECKS, evidence);
  const waits = rule === "deadlock" ? history.blockedWaits : waitChainOf(history, car);
  const symptom = `${BLOCKED_CAR_SYMPTOMS[rule]} ${describeWaits(history, waits)}`;
  return { ...(found ?? { id: "waits-needlessly", isUnsure: true }), symptom };
}

async function explainFailureToWait(evidence: RoadEvidence): Promise<RecognisedMistake | null> {
  const { violation } = evidence;
  const found = await firstConfirmed(FAILURE_TO_WAIT_CHECKS, evidence);
  if (found !== null || (violation.rule === "crash" && violation.facts.how !== "head-on"))
    return found;
  const id = violation.rule === "crash" ? "opposing-cars-together" : "enters-out-of-turn";
  return { id, isUnsure: true, detail: describeAdmission(evidence) };
}

/**
 * Returns the part of the recording before the violation, since a run may go on past it. Returns
 * null if the recording filled up before the violation.
 */
function recordingBeforeViolation(
  { actual }: RoadViolation,
  recording: RawRecording,
): RawRecording | null {
  const end = recording.entries.findIndex(
    ({ event }) => event?.kind === "broken-rule" && event.value === actual,
  );
  return end < 0 ? null : { ...recording, entries: recording.entries.slice(0, end) };
}

/** Returns the mistake that caused the violation, or null if it cannot be identified. */
export async function recognise(
  evidence: Evidence<Operation, RoadViolation>,
): Promise<RecognisedMistake | null> {
  const { violation, operations } = evidence;
  if (!("facts" in violation)) return null;
  const { rule } = violation;
  // The violation already says which call was wrong, so no recording is needed.
  if (rule === "drives-wrongly") return { id: "drives-wrongly" };
  const fullRecording = await evidence.record(operations);
  const recording =
    fullRecording && rule !== "spins"
      ? recordingBeforeViolation(violation, fullRecording)
      : fullRecording;
  if (recording === null) return null;
  const roadEvidence = {
    ...evidence,
    history: new RoadHistory(recording, operations),
    car: violation.facts.car,
  };
  if (rule === "spins") return firstConfirmed([...SET_UP_CHECKS, checkBusyWaiting], roadEvidence);
  if (rule === "crash" || rule === "joins-late" || rule === "out-of-turn")
    return explainFailureToWait(roadEvidence);
  return explainBlockedCar(roadEvidence, rule);
}

/**
 * Returns whether two failures come from one mistake. They do if they have the same diagnosis, or
 * if both involve a blocked car and are traced to the same source line. For example, a semaphore
 * that is held too long may delay a car in one test and cause a deadlock in another.
 */
export function hasSameCause({
  diagnosed,
  candidate,
}: FailurePair<Operation, RoadViolation>): boolean {
  const areBothBlocked = [diagnosed, candidate].every(
    ({ violation }) => violation.rule in BLOCKED_CAR_SYMPTOMS,
  );
  return diagnosed.id === candidate.id || (areBothBlocked && diagnosed.line === candidate.line);
}
