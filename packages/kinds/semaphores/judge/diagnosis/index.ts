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
import type { RecognisedMistake, MistakeId, SemaphoresCheck, FailureEvidence } from "./mistakes.ts";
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

/** Makes an unsure diagnosis from the broken rule alone, when no other check finds a mistake. */
const defaultMistakeForRule: SemaphoresCheck = ({ violation: { rule }, run: { halt } }) => {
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
  defaultMistakeForRule,
];

/** Returns the mistake that caused a failure, or null if it cannot be identified. */
export const recognise = (evidence: FailureEvidence): Promise<RecognisedMistake | null> =>
  firstConfirmed(CHECKS, evidence);

/** One wrong condition in MySignal can cause both of these mistakes. */
const SIGNAL_CONDITION_MISTAKES: string[] = [
  "wakes-with-nobody-waiting",
  "never-wakes",
] satisfies MistakeId[];

/**
 * Returns whether the failure `candidate` probably comes from the mistake that was found in
 * `diagnosed`. One bug can fail in several ways: a corrupted queue can crash one run and lose a
 * waiter in another. So a candidate whose diagnosis is unsure counts as the same mistake, unless
 * the mistake in `diagnosed` is "bad-ids".
 */
export function hasSameCause({
  diagnosed,
  candidate,
}: FailurePair<Operation, SemaphoresViolation>): boolean {
  if (
    SIGNAL_CONDITION_MISTAKES.includes(diagnosed.id) &&
    SIGNAL_CONDITION_MISTAKES.includes(candidate.id)
  )
    return true;
  return diagnosed.id === candidate.id || (candidate.isUnsure && diagnosed.id !== "bad-ids");
}
