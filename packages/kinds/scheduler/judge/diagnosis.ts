import type { Evidence, Recognition } from "#grading";
import type { RequestFacts, SchedulerViolation, TickFacts } from "../violation.ts";
import { policyOf, type Operation } from "../workload.ts";

export const MISTAKES = {
  "policy-overridden": {
    title: "Sets the policy unconditionally",
    hint: "A test sets the policy before it calls InitSched. Set yours only if GetSchedPolicy() gives NOSCHEDPOLICY.",
  },
  "timer-interval": {
    title: "The timer's interval is above 1",
    hint: "A scheduler can decide only when it is called. To share out single ticks, lower TIMERINTERVAL to 1.",
  },
  "timer-not-set-again": {
    title: "Does not set the timer again",
    hint: "The timer stands still once it has run out. Call SetTimer in InitSched, and again in every HandleTimerIntr.",
  },
  "chooses-nobody": {
    title: "Chooses nobody, though a process is live",
    hint: "SchedProc returned 0. Check that this policy has its own case there, and that its search wraps round and passes over empty entries.",
  },
  "chooses-a-dead-process": {
    title: "Chooses a process that is not live",
    hint: "EndingProc must take the process out of every list. SchedProc returns a pid, and not an index into your table.",
  },
  "loses-track-of-processes": {
    title: "Refuses a process, or does not find it at its exit",
    hint: "StartingProc and EndingProc return 1 when all is well. There can be MAXPROCS processes, and an exit frees its entry.",
  },
  "no-decision-on-fork": {
    title: "No decision after a fork under LIFO",
    hint: "A fork causes no decision by itself. The child must run at once, so call DoSched in StartingProc.",
  },
  "order-by-pid": {
    title: "Orders processes by pid or by table entry",
    hint: "Pids and entries are used again, so a low one can be young. Keep the order of creation yourself, in a queue or with a counter.",
  },
  "wrong-order": {
    title: "Runs the wrong process first",
    hint: "FIFO runs the oldest live process until it exits, and LIFO the youngest.",
  },
  "unfair-turns": {
    title: "Does not take strict turns",
    hint: "Call DoSched at every tick, and go on from the process that ran last, round all live processes.",
  },
  "old-share-counted": {
    title: "Counts the caller's old share against its request",
    hint: "A request replaces the caller's last one. Add up only what the other processes hold.",
  },
  "share-not-freed": {
    title: "Does not free a share on exit",
    hint: "EndingProc must take the process's share off the total.",
  },
  "request-for-zero": {
    title: "Mishandles a request for 0",
    hint: "A request for 0 gives the share up, and returns 0. In the older editions it is refused, with -1.",
  },
  "refusal-returns-zero": {
    title: "Does not refuse a request that cannot be met",
    hint: "Return -1, and change nothing, for a request below 0, above 100, or that would take the total past 100.",
  },
  "refuses-a-good-request": {
    title: "Refuses a request that can be met",
    hint: "Return 0 whenever the total stays at or below 100. A refused request must leave the total as it was.",
  },
  "passes-overflow": {
    title: "Goes wrong only after very many ticks",
    hint: "A number that only grows, such as a pass, overflows in the end. Now and then, subtract the lowest from them all.",
  },
  "newcomer-takes-over": {
    title: "A newcomer takes the others' ticks",
    hint: "A process that starts from zero is far behind the rest, and runs until it has caught up. Start it where the others are now.",
  },
  "newcomer-starves": {
    title: "A newcomer starts too far ahead",
    hint: "A process that starts with a high pass waits until the others have caught up. Start it where the lowest of them is now.",
  },
  "restarts-at-every-event": {
    title: "Starts afresh at every request or fork",
    hint: "If each event sets all passes, or the frame, back to the start, then those late in the order never run. Keep everyone's place.",
  },
  "starves-those-without-a-share": {
    title: "Starves a process without a share",
    hint: "While less than 100% is reserved, the processes without a share split the rest, even if each gets less than 1%.",
  },
  "unequal-spare-time": {
    title: "Splits the spare time unequally",
    hint: "Give the unreserved ticks to the processes without a share in strict turns.",
  },
  "share-not-kept": {
    title: "Does not keep to the reserved shares",
    hint: "Each holder must get its share of any 100 ticks in a row. Give each tick to whoever is furthest behind, as stride scheduling does.",
  },
};

type Seen = Evidence<Operation, SchedulerViolation>;
type Found = Recognition<keyof typeof MISTAKES> | null;

/** No sound scheduler's behaviour changes after this many ticks without an event. */
const VERY_MANY_TICKS = 5000;
/** A failure that needs this many events is about their frequency. */
const MANY_EVENTS = 20;

function ofRequest({ percent, held, others, due }: RequestFacts, seen: Seen): Found {
  const line = seen.violation.state.requestLine;
  if (percent === 0) return { id: "request-for-zero", line };
  if (due === -1) return { id: "refusal-returns-zero", line };
  if (seen.operations.some(({ kind }) => kind === "exit")) return { id: "share-not-freed", line };
  return {
    id: held > 0 && held + others + percent > 100 ? "old-share-counted" : "refuses-a-good-request",
    line,
  };
}

function ofOrder({ violation: { state }, operations }: Seen): Found {
  if (policyOf(operations) === "LIFO" && !state.hasDecidedSinceFork)
    return { id: "no-decision-on-fork", detail: "SchedProc was not called after the fork." };
  return state.hasForkedAfterExit
    ? { id: "order-by-pid", detail: "A process had exited before another was forked." }
    : { id: "wrong-order" };
}

function ofShares({ victim, victimsWait, busiest }: TickFacts, seen: Seen): Found {
  const { rule, state } = seen.violation;
  const { newest, lastCaller, ticksSinceEvent, ticksBeforeEvent } = state;
  const events = seen.operations.filter(({ kind }) => kind !== "run");
  if (events.length >= MANY_EVENTS && ticksSinceEvent < MANY_EVENTS)
    return { id: "restarts-at-every-event" };
  if (ticksSinceEvent > VERY_MANY_TICKS)
    return {
      id: "passes-overflow",
      detail: `All was well for the first ${ticksSinceEvent} ticks after the last event.`,
    };
  // The smallest workload keeps ticks before its last event only if the failure needs them.
  const isNew = (pid: number): boolean => pid === newest || pid === lastCaller;
  const isLate = ticksBeforeEvent >= 100;
  const tookAll = ticksBeforeEvent > 0 && victimsWait >= 100;
  if ((isLate || tookAll) && isNew(busiest) && busiest !== victim)
    return {
      id: "newcomer-takes-over",
      detail: `Process ${busiest} came, or made its request, after ${ticksBeforeEvent} ticks.`,
    };
  if (isLate && isNew(victim))
    return {
      id: "newcomer-starves",
      detail: `It came, or made its request, after ${ticksBeforeEvent} ticks.`,
    };
  if (rule === "unequal") return { id: "unequal-spare-time" };
  return { id: rule === "share" ? "share-not-kept" : "starves-those-without-a-share" };
}

export function recognise(seen: Seen): Found {
  const { violation, operations } = seen;
  const { state } = violation;
  if (violation.rule === "halts" && state.badDecision === null) return null;
  if (state.policyLine !== null)
    return {
      id: "policy-overridden",
      detail: "The kernel replaced the policy that the test had set.",
      line: state.policyLine,
    };
  if (violation.rule === "replaces-the-policy") return { id: "policy-overridden" };
  if (violation.rule === "refuses-an-exit") return { id: "loses-track-of-processes" };
  if (violation.rule === "refuses-a-process" || state.badDecision === "refuses-an-exit")
    return { id: "loses-track-of-processes" };
  if (state.badDecision === "chooses-a-dead-process") return { id: "chooses-a-dead-process" };
  if (violation.rule === "request-result") return ofRequest(violation.facts, seen);
  if (violation.rule === "halts" || (state.isIdle && state.ticksRun === 0))
    return { id: "chooses-nobody" };
  if (violation.rule === "order") return ofOrder(seen);
  if (state.isTimerStopped || state.longestTimer === 0) return { id: "timer-not-set-again" };
  if (state.longestTimer > 1)
    return {
      id: "timer-interval",
      detail: `The timer was set to ${state.longestTimer} ticks.`,
      line: state.timerLine,
    };
  return policyOf(operations) === "ROUNDROBIN" || violation.rule === "turns"
    ? { id: "unfair-turns" }
    : ofShares(violation.facts, seen);
}
