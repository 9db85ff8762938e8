import { firstConfirmed } from "#grading";
import { choosesNobody, forgetsAProcess, givesBadAnswer } from "./decisions.ts";
import { missesTicks, neverChooses, replacesPolicy } from "./decisions.ts";
import type { Found, SchedulerCheck, Seen } from "./mistakes.ts";
import { followsAnotherOrder, missesAFork } from "./order.ts";
import { answersRequestWrongly } from "./requests.ts";
import { breaksATickRule, dependsOnEarlierTicks, overflows } from "./shares.ts";
import { restarts, roundsShares } from "./shares.ts";

export { MISTAKES, type MistakeId } from "./mistakes.ts";
export { hasSameCause } from "./same-cause.ts";

const CHECKS: SchedulerCheck[] = [
  replacesPolicy,
  givesBadAnswer,
  answersRequestWrongly,
  neverChooses,
  missesAFork,
  forgetsAProcess,
  choosesNobody,
  missesTicks,
  followsAnotherOrder,
  overflows,
  restarts,
  dependsOnEarlierTicks,
  roundsShares,
  breaksATickRule,
];

export const recognise = (seen: Seen): Promise<Found | null> => firstConfirmed(CHECKS, seen);
