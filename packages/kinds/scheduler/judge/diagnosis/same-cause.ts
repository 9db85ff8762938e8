/**
 * Decides whether two failures come from one mistake. The policies share their tables and their
 * timer, so one mistake can fail the tests of several policies.
 */
import type { FailurePair, Prober, DiagnosedFailure } from "#grading";
import type { SchedulingPolicy } from "../../kind.ts";
import type { SchedulerViolation } from "../../violation.ts";
import { policyOf, type Operation } from "../../workload.ts";
import type { MistakeId } from "./mistakes.ts";

type ShrunkFailure = DiagnosedFailure<Operation, SchedulerViolation>;
type Probes = Prober<Operation, SchedulerViolation>;

/** These mistakes are outside SchedProc, so each is one mistake however many policies it breaks. */
const MISTAKES_OUTSIDE_SCHEDPROC: string[] = [
  "policy-overridden",
  "timer-interval",
  "timer-not-set-again",
  "no-decision-at-ticks",
  "loses-track-of-processes",
] satisfies MistakeId[];

/**
 * These mistakes can be in the data that the policies share. Any other mistake that was diagnosed
 * with certainty belongs to one policy.
 */
const SHARED_DATA_MISTAKES: string[] = [
  "forgets-a-process",
  "loses-track-of-processes",
  "stray-index",
];

/**
 * A probe is a short extra workload. It runs for this many ticks after its last event, which is
 * long enough for every rule to be checked.
 */
const PROBE_TICKS = 300;

/**
 * Returns which special events a shrunk failing workload has: an exit, a request for 0% of the CPU,
 * or a second CPU request by one process. Shrinking could not remove them, so the failure depends
 * on them.
 */
function specialEventsIn({ operations, run }: ShrunkFailure): string[] {
  const requests = operations.filter((operation) => operation.kind === "request");
  const hasEvent = {
    exit: [...operations, ...run.kernelEvents].some(({ kind }) => kind === "exit"),
    cancellation: requests.some(({ percent }) => percent === 0),
    secondRequest: new Set(requests.map(({ by }) => by)).size < requests.length,
  };
  return Object.entries(hasEvent).flatMap(([name, isMet]) => (isMet ? name : []));
}

async function failsUnder(
  policy: SchedulingPolicy,
  { operations }: ShrunkFailure,
  probes: Probes,
): Promise<boolean> {
  const events = operations.filter(({ kind }) => kind !== "policy");
  const { status } = await probes.probe([
    { kind: "policy", policy },
    ...events,
    { kind: "run", ticks: PROBE_TICKS },
  ]);
  return status === "failed";
}

/** Returns whether the policy fails with three processes, before any has exited. */
async function failsSimplestWorkload(policy: SchedulingPolicy, probes: Probes): Promise<boolean> {
  const { violation } = await probes.probe(`${policy.toLowerCase()} fork*2 run:${PROBE_TICKS}`);
  return violation !== null && violation.at < PROBE_TICKS;
}

/**
 * Returns whether the failure `known`, which is already diagnosed, depends on special events, and
 * the next failure, `further`, has all of them too.
 */
function sharesSpecialEvents(diagnosed: ShrunkFailure, candidate: ShrunkFailure): boolean {
  const diagnosedEvents = specialEventsIn(diagnosed);
  const candidateEvents = specialEventsIn(candidate);
  return (
    diagnosedEvents.length > 0 && diagnosedEvents.every((event) => candidateEvents.includes(event))
  );
}

export async function hasSameCause(
  pair: FailurePair<Operation, SchedulerViolation>,
): Promise<boolean> {
  const { diagnosed, candidate, ...probes } = pair;
  const isSameId = diagnosed.id === candidate.id;
  if (isSameId && MISTAKES_OUTSIDE_SCHEDPROC.includes(diagnosed.id)) return true;
  const diagnosedPolicy = policyOf(diagnosed.operations);
  const candidatePolicy = policyOf(candidate.operations);
  // A process that is missing from the kernel's list may be a symptom of the mistake that is
  // already diagnosed, if the two failures are under the same policy.
  const isAlsoASymptom =
    diagnosedPolicy === candidatePolicy && candidate.id === "forgets-a-process";
  if (!isSameId && !candidate.isUnsure && !isAlsoASymptom) return false;
  if (diagnosedPolicy === candidatePolicy)
    return diagnosed.id === "forgets-a-process" || sharesSpecialEvents(diagnosed, candidate);
  if (isSameId && diagnosed.id === "forgets-a-process" && sharesSpecialEvents(diagnosed, candidate))
    return true;
  // If a policy fails even the simplest workload, replaying events under it proves nothing.
  // ARBITRARY uses only the shared data, so a failure under it shows a shared cause.
  if (
    (await failsSimplestWorkload(diagnosedPolicy, probes)) ||
    (await failsSimplestWorkload(candidatePolicy, probes))
  )
    return failsUnder("ARBITRARY", candidate, probes);
  if (!diagnosed.isUnsure && !SHARED_DATA_MISTAKES.includes(diagnosed.id)) return false;
  const candidateFailsUnderDiagnosedPolicy = await failsUnder(diagnosedPolicy, candidate, probes);
  const diagnosedFailsUnderCandidatePolicy = await failsUnder(candidatePolicy, diagnosed, probes);
  return isSameId
    ? candidateFailsUnderDiagnosedPolicy || diagnosedFailsUnderCandidatePolicy
    : candidateFailsUnderDiagnosedPolicy && diagnosedFailsUnderCandidatePolicy;
}
