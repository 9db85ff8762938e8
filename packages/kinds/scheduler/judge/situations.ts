/** The situations that a scheduler can meet, and which of them a student's tests reach. */
import { situationsAmong, type Situation, type SituationList, type Trial } from "#grading";
import { MAXPROCS, grouped, type KernelEvent } from "#umix";
import { USUAL_PARAMETERS, type Parameters, type Policy } from "../kind.ts";
import { policyOf, type Operation } from "../workload.ts";

const WHOLE = 100;
const LITTLE_SPARE_TIME = 5;
const LATE_TICKS = 5000;
const LONG_RUN_TICKS = 1_000_000;
const SHORT_PAUSE_TICKS = 10;
const BUSY_TICKS = 500;

/** Each live process's share, by pid, the oldest first. */
type Shares = ReadonlyMap<number, number>;

/** A fork, an exit or a request, with what came before and after it. */
interface Moment extends Pick<KernelEvent, "kind" | "at" | "pid"> {
  policy: string;
  /** The new pid of a fork, or the percentage of a request. */
  value: number;
  before: Shares;
  after: Shares;
  /** The ticks until the next event, or until the end of the run. */
  quietTicks: number;
  /** Whether those are enough for the rules on steady ticks to apply. */
  settles: boolean;
  /** For how many ticks events have been following each other closely. */
  busyTicks: number;
}

const totalOf = (shares: Shares): number => [...shares.values()].reduce((sum, one) => sum + one, 0);
const countWithout = (shares: Shares): number => [...shares.values()].filter((one) => !one).length;
const heldBy = ({ before, pid }: Moment): number => before.get(pid) ?? 0;
const isInRange = (percent: number): boolean => percent >= 0 && percent <= WHOLE;

function sharesAfter(before: Shares, { kind, pid }: KernelEvent, value: number): Shares {
  const after = new Map(before);
  if (kind === "fork") after.set(value, 0);
  else if (kind === "exit") after.delete(pid);
  else after.set(pid, value);
  const isRefused = kind === "request" && !(isInRange(value) && totalOf(after) <= WHOLE);
  return isRefused ? before : after;
}

function momentsOf({ run, operations, settings }: Trial<Operation>): Moment[] {
  const { settleTicks, windowTicks } = {
    ...USUAL_PARAMETERS,
    ...(settings as Partial<Parameters>),
  };
  const policy = typeof settings.policy === "string" ? settings.policy : policyOf(operations);
  const events = run.kernelEvents.filter(({ kind }) => ["fork", "exit", "request"].includes(kind));
  const moments: Moment[] = [];
  for (const [index, event] of events.entries()) {
    const last = moments.at(-1);
    const before = last?.after ?? new Map<number, number>();
    const value = Number(event.value);
    const quietTicks = (events[index + 1] ?? event).at - event.at;
    const followsClosely = last !== undefined && last.quietTicks <= SHORT_PAUSE_TICKS;
    moments.push({
      ...event,
      policy: policy.toUpperCase(),
      value,
      before,
      after: sharesAfter(before, event, value),
      quietTicks,
      settles: quietTicks >= settleTicks + windowTicks,
      busyTicks: followsClosely ? last.busyTicks + last.quietTicks : 0,
    });
  }
  return moments;
}

type Condition = (moment: Moment) => boolean;

const under =
  (policy: Policy, matches: Condition): Condition =>
  (moment) =>
    moment.policy === policy && matches(moment);

const aRequest = (matches: Condition): Condition =>
  under("PROPORTIONAL", (moment) => moment.kind === "request" && matches(moment));

const steadyShares = (matches: Condition): Condition =>
  under("PROPORTIONAL", (moment) => moment.settles && matches(moment));

const pidsAreOutOfOrder: Condition = ({ after, quietTicks }) =>
  quietTicks > 0 && [...after.keys()].some((pid, index, pids) => pid < (pids[index - 1] ?? 0));

const SITUATIONS: SituationList<Moment> = [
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
    "ROUNDROBIN, where one process exits and several run on for long",
    under("ROUNDROBIN", ({ kind, after, settles }) => kind === "exit" && after.size > 1 && settles),
  ],
  [
    "full-table",
    `${MAXPROCS} processes at once`,
    ({ after, quietTicks }) => after.size === MAXPROCS && quietTicks > 0,
  ],
  [
    "request-out-of-range",
    `a request below 0 or above ${WHOLE}`,
    aRequest(({ value }) => !isInRange(value)),
  ],
  [
    "request-too-large",
    "a request for more than the others have left",
    aRequest(({ value, before, after }) => isInRange(value) && after === before),
  ],
  [
    "request-replaces",
    "a request that fits only because it replaces the caller's share",
    aRequest(({ value, before, after }) => after !== before && totalOf(before) + value > WHOLE),
  ],
  [
    "request-for-zero",
    "a request for 0 by a process that holds a share",
    aRequest((moment) => moment.value === 0 && heldBy(moment) > 0),
  ],
  [
    "exit-frees-share",
    "a process with a share that exits, while others run on for long",
    steadyShares((moment) => moment.kind === "exit" && heldBy(moment) > 0),
  ],
  [
    "little-spare-time",
    `two processes or more that split ${LITTLE_SPARE_TIME}% or less between them`,
    steadyShares(({ after }) => {
      const spare = WHOLE - totalOf(after);
      return countWithout(after) > 1 && spare > 0 && spare <= LITTLE_SPARE_TIME;
    }),
  ],
  [
    "no-spare-time",
    `a process without a share, while ${WHOLE}% is reserved`,
    steadyShares(({ after }) => countWithout(after) > 0 && totalOf(after) === WHOLE),
  ],
  [
    "late-newcomer",
    `a fork after ${grouped(LATE_TICKS)} ticks or more, beside processes with shares`,
    under(
      "PROPORTIONAL",
      ({ kind, at, before }) => kind === "fork" && at >= LATE_TICKS && totalOf(before) > 0,
    ),
  ],
  [
    "frequent-events",
    `PROPORTIONAL, with an event every few ticks for ${BUSY_TICKS} ticks`,
    under("PROPORTIONAL", ({ busyTicks }) => busyTicks >= BUSY_TICKS),
  ],
  [
    "long-run",
    `PROPORTIONAL, for ${grouped(LONG_RUN_TICKS)} ticks`,
    under("PROPORTIONAL", ({ at }) => at >= LONG_RUN_TICKS),
  ],
];

export function situationsIn(trials: readonly Trial<Operation>[]): Situation[] {
  return situationsAmong(SITUATIONS, trials.flatMap(momentsOf));
}
