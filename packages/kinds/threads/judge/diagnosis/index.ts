import { firstConfirmed, type FailurePair } from "#grading";
import type { ThreadsViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import { givesWrongId, failsWhenFull } from "./ids.ts";
import type { Found, Seen, ThreadsCheck } from "./mistakes.ts";
import { returnsWrongId } from "./results.ts";
import { jumpsNowhere, mishandlesReuse, misplacesStacks } from "./starts.ts";
import { readsEndedLoop, startsWrongly } from "./starts.ts";
import { breaksARule, exitsInInit, failsAlone, goesOnAfterReturn } from "./switches.ts";
import { keepsTargetQueued, putsYielderFirst, staysWithCaller } from "./switches.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";

const CHECKS: ThreadsCheck[] = [
  misplacesStacks,
  givesWrongId,
  failsWhenFull,
  returnsWrongId,
  exitsInInit,
  failsAlone,
  readsEndedLoop,
  mishandlesReuse,
  goesOnAfterReturn,
  jumpsNowhere,
  staysWithCaller,
  startsWrongly,
  keepsTargetQueued,
  putsYielderFirst,
  breaksARule,
];

export const recognise = (seen: Seen): Promise<Found | null> => firstConfirmed(CHECKS, seen);

/**
 * Failures in different groups are diagnosed separately. Separate parts of a package handle ids,
 * results and stacks, so each has a group. All other rules are about which thread runs.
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
