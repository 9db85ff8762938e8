/** The policies share their tables and their timer, so one mistake can fail the tests of several. */
import type { FailurePair, Prober, Suspected } from "#grading";
import type { Policy } from "../../kind.ts";
import type { SchedulerViolation } from "../../violation.ts";
import { policyOf, type Operation } from "../../workload.ts";
import type { MistakeId } from "./mistakes.ts";

type Case = Suspected<Operation, SchedulerViolation>;
type Probes = Prober<Operation, SchedulerViolation>;

/** These lie outside SchedProc, and are the same mistake under whichever policy they show. */
const COMMON_TO_POLICIES: string[] = [
  "policy-overridden",
  "timer-interval",
  "timer-not-set-again",
  "no-decision-at-ticks",
  "loses-track-of-processes",
] satisfies MistakeId[];

/** These can arise in the data that the policies share. The other confirmed ones belong to one policy. */
const OF_SHARED_DATA: string[] = ["forgets-a-process", "loses-track-of-processes", "stray-index"];

/** Every rule has had time to break after this many ticks without an event. */
const TICKS_TO_SHOW = 300;

/** Returns what is unusual in a smallest failure, which the failure therefore needs. */
function circumstancesOf({ operations, run }: Case): string[] {
  const requests = operations.filter((operation) => operation.kind === "request");
  const circumstances = {
    exit: [...operations, ...run.kernelEvents].some(({ kind }) => kind === "exit"),
    cancellation: requests.some(({ percent }) => percent === 0),
    secondRequest: new Set(requests.map(({ by }) => by)).size < requests.length,
  };
  return Object.entries(circumstances).flatMap(([name, isMet]) => (isMet ? name : []));
}

async function failsUnder(policy: Policy, { operations }: Case, probes: Probes): Promise<boolean> {
  const events = operations.filter(({ kind }) => kind !== "policy");
  const { status } = await probes.probe([
    { kind: "policy", policy },
    ...events,
    { kind: "run", ticks: TICKS_TO_SHOW },
  ]);
  return status === "failed";
}

/** Returns whether the policy fails with three processes, before any has exited. */
async function failsPlainly(policy: Policy, probes: Probes): Promise<boolean> {
  const { violation } = await probes.probe(`${policy.toLowerCase()} fork*2 run:${TICKS_TO_SHOW}`);
  return violation !== null && violation.at < TICKS_TO_SHOW;
}

/** Returns whether `further` has whatever `known` needs, and that is something unusual. */
function needsTheSame(known: Case, further: Case): boolean {
  const needed = circumstancesOf(known);
  const met = circumstancesOf(further);
  return needed.length > 0 && needed.every((circumstance) => met.includes(circumstance));
}

export async function hasSameCause(
  pair: FailurePair<Operation, SchedulerViolation>,
): Promise<boolean> {
  const { known, further, ...probes } = pair;
  const isSameId = known.id === further.id;
  if (isSameId && COMMON_TO_POLICIES.includes(known.id)) return true;
  const one = policyOf(known.operations);
  const other = policyOf(further.operations);
  // A process that has dropped out of a list can also make a search of that list fail.
  const isAlsoASymptom = one === other && further.id === "forgets-a-process";
  if (!isSameId && !further.isUnsure && !isAlsoASymptom) return false;
  if (one === other) return known.id === "forgets-a-process" || needsTheSame(known, further);
  if (isSameId && known.id === "forgets-a-process" && needsTheSame(known, further)) return true;
  // Almost any events fail under a policy that is plainly wrong. ARBITRARY needs only the shared data.
  if ((await failsPlainly(one, probes)) || (await failsPlainly(other, probes)))
    return failsUnder("ARBITRARY", further, probes);
  if (!known.isUnsure && !OF_SHARED_DATA.includes(known.id)) return false;
  const showsUnderKnown = await failsUnder(one, further, probes);
  const showsUnderFurther = await failsUnder(other, known, probes);
  return isSameId ? showsUnderKnown || showsUnderFurther : showsUnderKnown && showsUnderFurther;
}
