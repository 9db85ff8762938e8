import { firstConfirmed, type FailurePair } from "#grading";
import type { ThreadsViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import { createsWrongId, failsWhenFull } from "./ids.ts";
import type { Found, FailureEvidence, ThreadsCheck } from "./mistakes.ts";
import { yieldReturnsWrongId } from "./results.ts";
import { jumpsToUnfilledBuffer, mishandlesReuse, misplacesStacks } from "./starts.ts";
import { readsStaleLoopCounter, startsWrongly } from "./starts.ts";
import {
  fallbackByRule,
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
  jumpsToUnfilledBuffer,
  doesNotSwitch,
  startsWrongly,
  keepsTargetQueued,
  putsYielderFirst,
  fallbackByRule,
];

/** Returns the mistake that caused a failure, or null if it cannot be identified. */
export const recognise = (evidence: FailureEvidence): Promise<Found | null> =>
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
  known,
  further,
}: FailurePair<Operation, ThreadsViolation>): boolean {
  if (known.id === further.id) return true;
  if (further.violation.rule === "yield-result") {
    // If yields do not switch, or MyGetThread is wrong, then a yield's result is usually wrong as a
    // consequence.
    const spoilsResults = known.id === "yield-does-not-switch" || known.id === "wrong-running-id";
    if (further.line === known.line || (spoilsResults && further.isUnsure)) return true;
  }
  return further.isUnsure && groupOf(known.violation.rule) === groupOf(further.violation.rule);
}
