import { firstConfirmed, type FailurePair } from "#grading";
import type { SemaphoresViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import {
  failsForHighIds,
  hasTooShortQueue,
  failsWhenWokenProcessIsDelayed,
} from "./circumstances.ts";
import { overrunsQueue, mixesUpSemaphores } from "./circumstances.ts";
import { blocksNeedlessly, neverBlocks, unblocksWithNoWaiter } from "./counting.ts";
import type { Found, MistakeId, SemaphoresCheck, FailureEvidence } from "./mistakes.ts";
import { failsWithOneWaiter, unblocksStalePid } from "./waking.ts";

export { withSemaphoreReplaced } from "./calls.ts";
export { MISTAKES, type MistakeId } from "./mistakes.ts";

/**
 * Recognises the violations that identify their mistake directly, so that no further workload has
 * to be run.
 */
const conclusiveViolation: SemaphoresCheck = ({ violation: { rule }, run: { halt } }) => {
  if (rule === "ids") return { id: "bad-ids" };
  if (rule === "wake-order") return { id: "wake-order" };
  const isMisplaced = halt.cause === "blocks-outside-wait" || halt.cause === "blocks-another";
  return isMisplaced ? { id: "blocks-in-the-wrong-place" } : null;
};

const fallbackByRule: SemaphoresCheck = ({ violation: { rule }, run: { halt } }) => {
  if (rule === "lost-wake-up") return { id: "loses-a-waiter", isUnsure: true };
  if (rule === "lets-through") return { id: "lets-too-many-through", isUnsure: true };
  return halt.cause === "unblocks-nobody" ? { id: "unblocks-nobody", isUnsure: true } : null;
};

const CHECKS: SemaphoresCheck[] = [
  conclusiveViolation,
  neverBlocks,
  blocksNeedlessly,
  unblocksWithNoWaiter,
  failsForHighIds,
  failsWithOneWaiter,
  overrunsQueue,
  hasTooShortQueue,
  failsWhenWokenProcessIsDelayed,
  mixesUpSemaphores,
  unblocksStalePid,
  fallbackByRule,
];

export const recognise = (evidence: FailureEvidence): Promise<Found | null> =>
  firstConfirmed(CHECKS, evidence);

/** One wrong condition in MySignal can cause both of these mistakes. */
const SIGNAL_CONDITION_MISTAKES: string[] = [
  "wakes-with-nobody-waiting",
  "never-wakes",
] satisfies MistakeId[];

/**
 * A corrupted queue can crash one run and lose a waiter in another. So a further failure counts as
 * a separate mistake only if a check has confirmed it.
 */
export function hasSameCause({
  known,
  further,
}: FailurePair<Operation, SemaphoresViolation>): boolean {
  if (
    SIGNAL_CONDITION_MISTAKES.includes(known.id) &&
    SIGNAL_CONDITION_MISTAKES.includes(further.id)
  )
    return true;
  return known.id === further.id || (further.isUnsure && known.id !== "bad-ids");
}
