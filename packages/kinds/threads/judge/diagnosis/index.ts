import { firstConfirmed, type FailurePair } from "#grading";
import type { ThreadsViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import { createsWrongId, failsWhenFull } from "./ids.ts";
import type { RecognisedMistake, FailureEvidence, ThreadsCheck } from "./mistakes.ts";
import { yieldReturnsWrongId } from "./results.ts";
import { jumpsToUninitialisedJmpBuf, mishandlesReuse, misplacesStacks } from "./starts.ts";
import { readsStaleLoopCounter, startsWithWrongFunctionOrArgument } from "./starts.ts";
import {
  defaultMistakeForRule,
  exitsInInit,
  failsSchedWithOneThread,
  doesNotExitOnReturn,
} from "./switches.ts";
import { keepsTargetQueued, putsYielderFirst, doesNotSwitch } from "./switches.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";

const CHECKS: ThreadsCheck[] = [
  misplacesStacks,
  createsWrongId,
  failsWhenFull,
  yieldReturnsWrongId,
  exitsInInit,
  failsSchedWithOneThread,
  readsStaleLoopCounter,
  mishandlesReuse,
  doesNotExitOnReturn,
  jumpsToUninitialisedJmpBuf,
  doesNotSwitch,
  startsWithWrongFunctionOrArgument,
  keepsTargetQueued,
  putsYielderFirst,
  defaultMistakeForRule,
];

/** Returns the mistake that caused a failure, or null if it cannot be identified. */
export const recognise = (evidence: FailureEvidence): Promise<RecognisedMistake | null> =>
  firstConfirmed(CHECKS, evidence);

/**
 * Returns the group of a broken rule. Failures in different groups are diagnosed separately. Thread
 * ids, yield results and stacks each have a group, because separate code in the student's file
 * handles them. All other rules are about which thread runs, and share the group "".
 */
export function groupOf(rule: string): string {
  return ["ids", "yield-result", "stacks-overlap"].includes(rule) ? rule : "";
}

export function hasSameCause({
  diagnosed,
  candidate,
}: FailurePair<Operation, ThreadsViolation>): boolean {
  if (diagnosed.id === candidate.id) return true;
  if (candidate.violation.rule === "yield-result") {
    // If yields do not switch, or MyGetThread is wrong, then a yield's result is usually wrong as a
    // consequence.
    const spoilsResults =
      diagnosed.id === "yield-does-not-switch" || diagnosed.id === "wrong-running-id";
    if (candidate.line === diagnosed.line || (spoilsResults && candidate.isUnsure)) return true;
  }
  return (
    candidate.isUnsure && groupOf(diagnosed.violation.rule) === groupOf(candidate.violation.rule)
  );
}
