import { firstConfirmed } from "#grading";
import { choosesNobody, forgetsAProcess, returnsInvalidResult } from "./decisions.ts";
import { missesTicks, neverChooses, replacesPolicy } from "./decisions.ts";
import type { Found, SchedulerCheck, FailureEvidence } from "./mistakes.ts";
import { followsAnotherOrder, doesNotRescheduleAtFork } from "./order.ts";
import { answersRequestWrongly } from "./requests.ts";
import { fallbackByRule, dependsOnEarlierTicks, overflows } from "./shares.ts";
import { restartsOrderAtEvents, roundsShares } from "./shares.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";
export { hasSameCause } from "./same-cause.ts";

/** Each check looks for a known mistake. They are tried in order, and the first match wins. */
const CHECKS: SchedulerCheck[] = [
  replacesPolicy,
  returnsInvalidResult,
  answersRequestWrongly,
  neverChooses,
  doesNotRescheduleAtFork,
  forgetsAProcess,
  choosesNobody,
  missesTicks,
  followsAnotherOrder,
  overflows,
  restartsOrderAtEvents,
  dependsOnEarlierTicks,
  roundsShares,
  fallbackByRule,
];

export const recognise = (evidence: FailureEvidence): Promise<Found | null> =>
  firstConfirmed(CHECKS, evidence);
