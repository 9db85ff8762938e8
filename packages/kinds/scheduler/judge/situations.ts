/**
 * Lists the situations that a scheduler must handle, and finds which of them a student's tests
 * cover.
 */
import { situationCoverage, type Situation, type SituationList, type RecordedTest } from "#grading";
import { MAXPROCS, formatWithCommas, type KernelEvent } from "#umix";
import { DEFAULT_PARAMETERS, type Parameters, type SchedulingPolicy } from "../kind.ts";
import { policyOf, type Operation } from "../workload.ts";

const FULL_SHARE = 100;
const LOW_UNRESERVED_PERCENT = 5;
const LATE_TICKS = 5000;
const LONG_RUN_TICKS = 1_000_000;
const SHORT_PAUSE_TICKS = 10;
const BURST_TICKS = 500;

/** Each live process's share, by pid, the oldest first. */
type Shares = ReadonlyMap<number, number>;

/** A fork, an exit or a request, with the shares before and after it. */
interface EventInContext extends Pick<KernelEvent, "kind" | "at" | "pid"> {
  policy: string;
  /** The new pid of a fork, or the percentage of a request. */
  value: number;
  before: Shares;
  after: Shares;
  /** The ticks until the next event, or until the end of the run. */
  quietTicks: number;
  /**
   * Whether `quietTicks` is long enough for proportional shares and round-robin order to be
   * checked.
   */
  reachesSteadyState: boolean;
  /** The length, in ticks, of the burst of closely spaced events that leads up to this one. */
  burstTicks: number;
}

const totalOf = (shares: Shares): number => [...shares.values()].reduce((sum, one) => sum + one, 0);
const countWithoutShare = (shares: Shares): number =>
  [...shares.values()].filter((one) => !one).length;
const callersOldShare = ({ before, pid }: EventInContext): number => before.get(pid) ?? 0;
const isInRange = (percent: number): boolean => percent >= 0 && percent <= FULL_SHARE;

function sharesAfter(before: Shares, { kind, pid }: KernelEvent, value: number): Shares {
  const after = new Map(before);
  if (kind === "fork") after.set(value, 0);
  else if (kind === "exit") after.delete(pid);
  else after.set(pid, value);
  const isRefused = kind === "request" && !(isInRange(value) && totalOf(after) <= FULL_SHARE);
  return isRefused ? before : after;
}

function eventsIn({ run, operations, settings }: RecordedTest<Operation>): EventInContext[] {
  const { settleTicks, windowTicks } = {
    ...DEFAULT_PARAMETERS,
    ...(settings as Partial<Parameters>),
  };
  const policy = typeof settings.policy === "string" ? settings.policy : policyOf(operations);
  const events = run.kernelEvents.filter(({ kind }) => ["fork", "exit", "request"].includes(kind));
  const found: EventInContext[] = [];
  for (const [index, event] of events.entries()) {
    const last = found.at(-1);
    const before = last?.after ?? new Map<number, number>();
    const value = Number(event.value);
    const quietTicks = (events[index + 1] ?? event).at - event.at;
    const followsClosely = last !== undefined && last.quietTicks <= SHORT_PAUSE_TICKS;
    found.push({
      ...event,
      policy: policy.toUpperCase(),
      value,
      before,
      after: sharesAfter(before, event, value),
      quietTicks,
      reachesSteadyState: quietTicks >= settleTicks + windowTicks,
      burstTicks: followsClosely ? last.burstTicks + last.quietTicks : 0,
    });
  }
  return found;
}

type Condition = (event: EventInContext) => boolean;

const whenPolicyIs =
  (policy: SchedulingPolicy, matches: Condition): Condition =>
  (event) =>
    event.policy === policy && matches(event);

const whenRequest = (matches: Condition): Condition =>
  whenPolicyIs("PROPORTIONAL", (event) => event.kind === "request" && matches(event));

const whenProportionalSteadyState = (matches: Condition): Condition =>
  whenPolicyIs("PROPORTIONAL", (event) => event.reachesSteadyState && matches(event));

const pidsAreOutOfOrder: Condition = ({ after, quietTicks }) =>
  quietTicks > 0 && [...after.keys()].some((pid, index, pids) => pid < (pids[index - 1] ?? 0));

const SITUATIONS: SituationList<EventInContext> = [
  [
    "arbitrary",
    "ARBITRARY, with two processes or more",
    whenPolicyIs("ARBITRARY", ({ after, quietTicks }) => after.size > 1 && quietTicks > 0),
  ],
  [
    "fifo-reused-pid",
    "FIFO, where a younger process has a lower pid than an older one",
    whenPolicyIs("FIFO", pidsAreOutOfOrder),
  ],
  [
    "lifo-reused-pid",
    "LIFO, where a younger process has a lower pid than an older one",
    whenPolicyIs("LIFO", pidsAreOutOfOrder),
  ],
  [
    "round-robin-exit",
    "ROUNDROBIN, where one process exits and several others then run for a few hundred ticks",
    whenPolicyIs(
      "ROUNDROBIN",
      ({ kind, after, reachesSteadyState }) =>
        kind === "exit" && after.size > 1 && reachesSteadyState,
    ),
  ],
  [
    "full-table",
    `${MAXPROCS} processes at once`,
    ({ after, quietTicks }) => after.size === MAXPROCS && quietTicks > 0,
  ],
  [
    "request-out-of-range",
    `a request below 0 or above ${FULL_SHARE}`,
    whenRequest(({ value }) => !isInRange(value)),
  ],
  [
    "request-too-large",
    "a request that would take the total of all shares past 100",
    whenRequest(({ value, before, after }) => isInRange(value) && after === before),
  ],
  [
    "request-replaces",
    "a request that fits only because it replaces the caller's share",
    whenRequest(
      ({ value, before, after }) => after !== before && totalOf(before) + value > FULL_SHARE,
    ),
  ],
  [
    "request-for-zero",
    "a request for 0 by a process that holds a share",
    whenRequest((event) => event.value === 0 && callersOldShare(event) > 0),
  ],
  [
    "exit-frees-share",
    "a process with a share that exits, after which others run for a few hundred ticks",
    whenProportionalSteadyState((event) => event.kind === "exit" && callersOldShare(event) > 0),
  ],
  [
    "little-spare-time",
    `two or more processes without a share, while only ${LOW_UNRESERVED_PERCENT}% or less is unreserved`,
    whenProportionalSteadyState(({ after }) => {
      const spare = FULL_SHARE - totalOf(after);
      return countWithoutShare(after) > 1 && spare > 0 && spare <= LOW_UNRESERVED_PERCENT;
    }),
  ],
  [
    "no-spare-time",
    `a process without a share, while ${FULL_SHARE}% is reserved`,
    whenProportionalSteadyState(
      ({ after }) => countWithoutShare(after) > 0 && totalOf(after) === FULL_SHARE,
    ),
  ],
  [
    "late-newcomer",
    `a fork after ${formatWithCommas(LATE_TICKS)} ticks or more, while some process has a share`,
    whenPolicyIs(
      "PROPORTIONAL",
      ({ kind, at, before }) => kind === "fork" && at >= LATE_TICKS && totalOf(before) > 0,
    ),
  ],
  [
    "frequent-events",
    `PROPORTIONAL, with a fork, exit or request at least every ${SHORT_PAUSE_TICKS} ticks for ${BURST_TICKS} ticks`,
    whenPolicyIs("PROPORTIONAL", ({ burstTicks }) => burstTicks >= BURST_TICKS),
  ],
  [
    "long-run",
    `PROPORTIONAL, for ${formatWithCommas(LONG_RUN_TICKS)} ticks`,
    whenPolicyIs("PROPORTIONAL", ({ at }) => at >= LONG_RUN_TICKS),
  ],
];

export function situationsIn(tests: readonly RecordedTest<Operation>[]): Situation[] {
  return situationCoverage(SITUATIONS, tests.flatMap(eventsIn));
}
