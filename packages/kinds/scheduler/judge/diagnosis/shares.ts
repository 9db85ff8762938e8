/**
 * Diagnoses schedulers that divide CPU time (ticks) among processes wrongly. Every check but the
 * last confirms its mistake with a recording, or with probes (short extra workloads).
 */
import { times } from "#grading";
import type { RecordedChange } from "#protocol";
import { formatWithCommas } from "#umix";
import type { SchedulerViolation, TickFacts } from "../../violation.ts";
import { policyOf, type Operation } from "../../workload.ts";
import type { SchedulerCheck, FailureEvidence } from "./mistakes.ts";
import { runJudgedFromTick, pidRunningAt } from "./observed-run.ts";

function tickFactsOf(violation: SchedulerViolation | null): TickFacts | null {
  return violation !== null && "facts" in violation && "victim" in violation.facts
    ? violation.facts
    : null;
}

const isProportionalTickViolation = ({ violation, operations }: FailureEvidence): boolean =>
  policyOf(operations) === "PROPORTIONAL" && tickFactsOf(violation) !== null;

/** In this file, an event is a fork, an exit or a request for a share. */
const isEvent = ({ kind }: Operation): boolean => kind !== "run" && kind !== "policy";

/**
 * This many ticks before the violation are recorded, because a violation that an integer overflow
 * causes follows the overflow within that time.
 */
const TICKS_RECORDED = 150;
/** A failure before this tick is too early to be an overflow, so no recording is made. */
const MIN_TICKS_FOR_OVERFLOW = 300;

/**
 * Returns whether a 32-bit number, signed or not, went from near the top of its range to near the
 * bottom.
 */
function wrapsAround({ before, after }: RecordedChange): boolean {
  return Number(before) - Number(after) > 0.75 * 2 ** 32;
}

/** Recognises a counter that overflows, such as a pass value in stride scheduling. */
export const overflows: SchedulerCheck = async (evidence) => {
  const { violation, operations } = evidence;
  if (!isProportionalTickViolation(evidence) || violation.at < MIN_TICKS_FOR_OVERFLOW) return null;
  const recording = await evidence.record(operations, violation.at - TICKS_RECORDED);
  for (const { changes, line, at } of recording?.entries ?? []) {
    const change = changes.find(wrapsAround);
    if (change === undefined) continue;
    const detail = `At tick ${formatWithCommas(at)}, \`${change.name}\` went from ${change.before} to ${change.after}.`;
    return { id: "passes-overflow", detail, line };
  }
  return null;
};

/**
 * If a failing workload still has this many events after shrinking, the cause may be how often the
 * events come.
 */
const MANY_EVENTS = 10;
/**
 * The ticks between a probe's events. They are irregular, so that a correct kernel is at different
 * points of its cycle when the events come.
 */
const PAUSES = [103, 111, 118, 127, 132, 109];
const TICKS_COMPARED = 100;

/**
 * Returns whether the ticks after `event` always go to the same processes in the same order, no
 * matter when the event comes.
 */
async function restartsOrderAt(
  evidence: FailureEvidence,
  event: string,
  lastKind: string,
): Promise<boolean> {
  const rounds = PAUSES.map((ticks) => `run:${ticks} ${event}`).join(" ");
  const workload = `proportional fork*3 request:37@1 request:29@2 ${rounds} run:${2 * TICKS_COMPARED}`;
  const events = (await runJudgedFromTick(evidence, workload, 10_000))?.kernelEvents ?? [];
  const end = events.findLast(({ kind }) => kind === "runs")?.at ?? 0;
  const moments = events.filter(({ kind, at }) => kind === lastKind && at < end);
  const ordersAfterEvent = moments
    .slice(-PAUSES.length)
    .map(({ at }) => times(TICKS_COMPARED, (tick) => pidRunningAt(events, at + 1 + tick)));
  const [first = []] = ordersAfterEvent;
  const isAlike = ordersAfterEvent.every((order) => order.join() === first.join());
  return ordersAfterEvent.length === PAUSES.length && isAlike && new Set(first).size > 1;
}

export const restartsOrderAtEvents: SchedulerCheck = async (evidence) => {
  const events = evidence.operations.filter(isEvent);
  if (!isProportionalTickViolation(evidence) || events.length < MANY_EVENTS) return null;
  const hasExits = events.some(({ kind }) => kind === "exit");
  const [event, lastKind] = hasExits ? ["fork exit@new", "exit"] : ["request:37@1", "request"];
  if (!(await restartsOrderAt(evidence, event, lastKind))) return null;
  const detail = `In an extra test, the ticks after every ${lastKind} went to the same processes in the same order.`;
  return { id: "restarts-at-every-event", detail };
};

/** A workload in two parts. It is tried with many ticks between the parts, and with none. */
interface TwoPartWorkload {
  before: string;
  after: string;
  /** The process that is forked, or that makes a request, in the second part. */
  latePid: number;
}

const LATE_FORKS: TwoPartWorkload[] = [
  { before: "request:30", after: "fork request:40@2", latePid: 2 },
  { before: "fork request:30@1", after: "fork", latePid: 3 },
  { before: "fork request:30@1 request:20@2", after: "fork request:40@3", latePid: 3 },
];

const LATE_ROUND_ROBIN_FORKS: TwoPartWorkload[] = [{ before: "fork", after: "fork", latePid: 3 }];

const LATE_REQUESTS: TwoPartWorkload[] = [
  { before: "fork request:30@1", after: "request:40@2", latePid: 2 },
  { before: "fork*2 request:10@1", after: "request:80@1", latePid: 1 },
  { before: "fork*2 request:80@1 request:10@2", after: "request:10@1 request:80@2", latePid: 2 },
];

/**
 * Finds a candidate workload that breaks a rule in its second part if many ticks come between its
 * parts, but passes if the second part follows at once.
 */
async function findFailureAfterLongRun(
  evidence: FailureEvidence,
  candidates: readonly TwoPartWorkload[],
): Promise<{ latePid: number; facts: TickFacts; detail: string } | null> {
  const delay = 3000;
  const policy = policyOf(evidence.operations).toLowerCase();
  for (const { before, after, latePid } of candidates) {
    const workload = `${policy} ${before} run:${delay} ${after} run:1000`;
    const { violation } = await evidence.probe(workload);
    const facts = tickFactsOf(violation);
    if (violation === null || facts === null || violation.state.lastEventTick < delay) continue;
    if (!(await evidence.passes(`${policy} ${before} ${after} run:${delay + 1000}`))) continue;
    return {
      latePid,
      facts,
      detail: `The workload "${workload}" fails too, but it passes without the "run:${delay}".`,
    };
  }
  return null;
}

/** Recognises a scheduler that mishandles a fork or a request only if many ticks came before it. */
export const dependsOnEarlierTicks: SchedulerCheck = async (evidence) => {
  const { violation, operations } = evidence;
  const isRoundRobinTickViolation =
    policyOf(operations) === "ROUNDROBIN" && tickFactsOf(violation) !== null;
  if (!isProportionalTickViolation(evidence) && !isRoundRobinTickViolation) return null;
  if (violation.state.lastEventTick === 0) return null;
  const withoutPauses = operations.filter(({ kind }) => kind !== "run");
  if (!(await evidence.passes([...withoutPauses, { kind: "run", ticks: violation.at }])))
    return null;
  const fork = await findFailureAfterLongRun(
    evidence,
    isRoundRobinTickViolation ? LATE_ROUND_ROBIN_FORKS : LATE_FORKS,
  );
  if (fork !== null) {
    const { latePid, facts, detail } = fork;
    if (facts.victim === latePid) return { id: "newcomer-starves", detail };
    return facts.busiest === latePid ? { id: "newcomer-takes-over", detail } : null;
  }
  if (isRoundRobinTickViolation) return null;
  const request = await findFailureAfterLongRun(evidence, LATE_REQUESTS);
  return request && { id: "earlier-ticks-count", detail: request.detail };
};

function workloadReserving(shares: readonly number[]): string {
  const requests = shares.map((share, index) => `request:${share}@${index + 1}`);
  return `proportional fork*${shares.length - 1} ${requests.join(" ")} run:1000`;
}

/** Every share here is a divisor of 100. Each list in INEXACT_SHARES has a share that is not. */
const EXACT_SHARES = [
  [50, 25, 25],
  [50, 20, 20, 10],
  [50, 25, 20, 4, 1],
];
const INEXACT_SHARES = [
  [60, 40],
  [70, 20, 10],
  [35, 26, 39],
];

export const roundsShares: SchedulerCheck = async (evidence) => {
  const { violation, operations } = evidence;
  if (!isProportionalTickViolation(evidence) || violation.rule !== "share") return null;
  if (operations.some(({ kind }) => kind === "exit")) return null;
  if (!(await evidence.passes(...EXACT_SHARES.map(workloadReserving)))) return null;
  for (const shares of INEXACT_SHARES) {
    if ((await evidence.probe(workloadReserving(shares))).violation?.rule !== "share") continue;
    return {
      id: "share-not-kept",
      detail: `Your scheduler gives each process its requested share when every share is a divisor of 100, such as 50, 25 and 20. It fails to do so for the shares ${shares.join(", ")}.`,
      hint: "Integer division rounds down. If you divide by a share, how large is the rounding error compared with the result?",
      line: violation.state.decisionLine,
    };
  }
  return null;
};

/**
 * The last check. It names a general mistake from the broken rule alone, and marks it as uncertain.
 */
export const guessFromBrokenRule: SchedulerCheck = ({ violation, operations }) => {
  if (tickFactsOf(violation) === null) return null;
  const unsure = { isUnsure: true, line: violation.state.decisionLine };
  if (policyOf(operations) === "ROUNDROBIN") return { id: "unfair-turns", ...unsure };
  if (violation.rule === "share") return { id: "share-not-kept", ...unsure };
  if (violation.rule === "unequal") return { id: "unequal-spare-time", ...unsure };
  return violation.rule === "starves" ? { id: "starves-those-without-a-share", ...unsure } : null;
};
