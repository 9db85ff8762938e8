import { firstConfirmed } from "#grading";
import { idlesWithReadyProcess, forgetsAProcess, returnsInvalidResult } from "./decisions.ts";
import { missesTicks, policyIsUnwritten, replacesPolicy } from "./decisions.ts";
import type { SchedulerFinding, SchedulerCheck, FailureEvidence } from "./mistakes.ts";
import { followsAnotherOrder, doesNotRescheduleAtFork } from "./order.ts";
import { mishandlesRequest } from "./requests.ts";
import { guessFromBrokenRule, dependsOnEarlierTicks, overflows } from "./shares.ts";
import { restartsOrderAtEvents, roundsShares } from "./shares.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";
export { hasSameCause } from "./same-cause.ts";

/** Each check looks for a known mistake. They are tried in order, and the first match wins. */
const CHECKS: SchedulerCheck[] = [
  replacesPolicy,
  returnsInvalidResult,
  mishandlesRequest,
  policyIsUnwritten,
  doesNotRescheduleAtFork,
  forgetsAProcess,
  idlesWithReadyProcess,
  missesTicks,
  followsAnotherOrder,
  overflows,
  restartsOrderAtEvents,
  dependsOnEarlierTicks,
  roundsShares,
  guessFromBrokenRule,
];

export const identifyMistake = (evidence: FailureEvidence): Promise<SchedulerFinding | null> =>
  firstConfirmed(CHECKS, evidence);
