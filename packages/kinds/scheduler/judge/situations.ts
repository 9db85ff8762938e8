/**
 * Lists the situations that a scheduler must handle, and finds which of them a student's tests
 * cover.
 */
import { situationsAmong, type Situation, type SituationList, type Trial } from "#grading";
import { MAXPROCS, grouped, type KernelEvent } from "#umix";
import { USUAL_PARAMETERS, type Parameters, type SchedulingPolicy } from "../kind.ts";
import { policyOf, type Operation } from "../workload.ts";

const FULL_SHARE = 100;
const LITTLE_SPARE_TIME = 5;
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

function eventsIn({ run, operations, settings }: Trial<Operation>): EventInContext[] {
  const { settleTicks, windowTicks } = {
    ...USUAL_PARAMETERS,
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

const under =
  (policy: SchedulingPolicy, matches: Condition): Condition =>
  (event) =>
    event.policy === policy && matches(event);

const aRequest = (matches: Condition): Condition =>
  under("PROPORTIONAL", (event) => event.kind === "request" && matches(event));

const steadyShares = (matches: Condition): Condition =>
  under("PROPORTIONAL", (event) => event.reachesSteadyState && matches(event));

const pidsAreOutOfOrder: Condition = ({ after, quietTicks }) =>
  quietTicks > 0 && [...after.keys()].some((pid, index, pids) => pid < (pids[index - 1] ?? 0));

const SITUATIONS: SituationList<EventInContext> = [
  [
    "arbitrary",
    "ARBITRARY, with two processes or more",
    under("ARBITRARY", ({ after, quietTicks }) => after.size > 1 && quietTicks > 0),
  ],
  [
    "fifo-reused-pid",
    "FIFO, where a younger process has a lower pid than an older one",
    under("FIFO", pidsAreOutOfOrder),
  ],
  [
    "lifo-reused-pid",
    "LIFO, where a younger process has a lower pid than an older one",
    under("LIFO", pidsAreOutOfOrder),
  ],
  [
    "round-robin-exit",
    "ROUNDROBIN, where one process exits and several others then run for a few hundred ticks",
    under(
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
    aRequest(({ value }) => !isInRange(value)),
  ],
  [
    "request-too-large",
    "a request that would take the total of all shares past 100",
    aRequest(({ value, before, after }) => isInRange(value) && after === before),
  ],
  [
    "request-replaces",
    "a request that fits only because it replaces the caller's share",
    aRequest(
      ({ value, before, after }) => after !== before && totalOf(before) + value > FULL_SHARE,
    ),
  ],
  [
    "request-for-zero",
    "a request for 0 by a process that holds a share",
    aRequest((event) => event.value === 0 && callersOldShare(event) > 0),
  ],
  [
    "exit-frees-share",
    "a process with a share that exits, after which others run for a few hundred ticks",
    steadyShares((event) => event.kind === "exit" && callersOldShare(event) > 0),
  ],
  [
    "little-spare-time",
    `two or more processes without a share, while only ${LITTLE_SPARE_TIME}% or less is unreserved`,
    steadyShares(({ after }) => {
      const spare = FULL_SHARE - totalOf(after);
      return countWithoutShare(after) > 1 && spare > 0 && spare <= LITTLE_SPARE_TIME;
    }),
  ],
  [
    "no-spare-time",
    `a process without a share, while ${FULL_SHARE}% is reserved`,
    steadyShares(({ after }) => countWithoutShare(after) > 0 && totalOf(after) === FULL_SHARE),
  ],
  [
    "late-newcomer",
    `a fork after ${grouped(LATE_TICKS)} ticks or more, while some process has a share`,
    under(
      "PROPORTIONAL",
      ({ kind, at, before }) => kind === "fork" && at >= LATE_TICKS && totalOf(before) > 0,
    ),
  ],
  [
    "frequent-events",
    `PROPORTIONAL, with a fork, exit or request at least every ${SHORT_PAUSE_TICKS} ticks for ${BURST_TICKS} ticks`,
    under("PROPORTIONAL", ({ burstTicks }) => burstTicks >= BURST_TICKS),
  ],
  [
    "long-run",
    `PROPORTIONAL, for ${grouped(LONG_RUN_TICKS)} ticks`,
    under("PROPORTIONAL", ({ at }) => at >= LONG_RUN_TICKS),
  ],
];

export function situationsIn(trials: readonly Trial<Operation>[]): Situation[] {
  return situationsAmong(SITUATIONS, trials.flatMap(eventsIn));
}
