/**
 * Diagnoses a FIFO or LIFO scheduler that runs processes in the wrong order. Each theory is a guess
 * at the order that the kernel really uses, and is accepted only if it predicts every choice that
 * the kernel makes.
 */
import { MAXPROCS, removeFrom, type KernelEvent } from "#umix";
import { policyOf } from "../../workload.ts";
import type { SchedulerFinding, SchedulerCheck } from "./mistakes.ts";
import { runJudgedFromTick, pidRunningAt } from "./observed-run.ts";

/**
 * The live pids in two orders. `byAge` has the oldest first. `tableSlots` is a table in which a new
 * process takes the first free entry.
 */
interface LivePids {
  byAge: number[];
  tableSlots: (number | null)[];
}

interface Theory {
  id: SchedulerFinding["id"];
  /** Describes the chosen process, for the sentence in the report. */
  choiceDescription: string;
  choose: (live: LivePids) => number | null | undefined;
}

const THEORIES: Theory[] = [
  { id: "wrong-order", choiceDescription: "the oldest process", choose: ({ byAge }) => byAge[0] },
  {
    id: "wrong-order",
    choiceDescription: "the youngest process",
    choose: ({ byAge }) => byAge.at(-1),
  },
  {
    id: "order-by-pid",
    choiceDescription: "the lowest pid",
    choose: ({ byAge }) => Math.min(...byAge),
  },
  {
    id: "order-by-pid",
    choiceDescription: "the highest pid",
    choose: ({ byAge }) => Math.max(...byAge),
  },
  {
    id: "order-by-pid",
    choiceDescription: "the first process in a table that reuses free entries",
    choose: ({ tableSlots }) => tableSlots.find((pid) => pid !== null),
  },
  {
    id: "order-by-pid",
    choiceDescription: "the last process in a table that reuses free entries",
    choose: ({ tableSlots }) => tableSlots.findLast((pid) => pid !== null),
  },
];

/**
 * A workload of forks and exits in which every pid is reused, while several processes are live.
 * Each exit makes the kernel choose.
 */
const PID_REUSE_WORKLOAD = `fork*3 (fork*2 exit run:1 fork exit run:1 exit run:1)*${MAXPROCS}`;
const PID_REUSE_TICKS = 1000;

/**
 * Returns whether the theory predicts each change of the running process, and the process that ran
 * in the tick `lastTick`. A kernel need not reschedule at a fork, so a choice from before the
 * latest forks is accepted too.
 */
function predictsRun(
  { choose }: Theory,
  events: readonly KernelEvent[],
  lastTick: number,
): boolean {
  const live: LivePids = { byAge: [], tableSlots: new Array<null>(MAXPROCS).fill(null) };
  let choices: ReturnType<Theory["choose"]>[] = [];
  for (const { kind, pid, value } of events) {
    if (kind === "fork") {
      live.byAge.push(Number(value));
      live.tableSlots[live.tableSlots.indexOf(null)] = Number(value);
      choices.push(choose(live));
    } else if (kind === "exit") {
      removeFrom(live.byAge, pid);
      live.tableSlots[live.tableSlots.indexOf(pid)] = null;
      choices = [choose(live)];
    } else if (kind === "runs" && !choices.includes(pid)) return false;
  }
  return live.byAge.length === 0 || choose(live) === pidRunningAt(events, lastTick);
}

export const doesNotRescheduleAtFork: SchedulerCheck = ({
  violation: { rule, state },
  operations,
}) =>
  rule === "order" && policyOf(operations) === "LIFO" && !state.hasCalledSchedProcSinceFork
    ? { id: "no-decision-on-fork", detail: "SchedProc was not called after the fork." }
    : null;

export const followsAnotherOrder: SchedulerCheck = async (evidence) => {
  const { violation, operations } = evidence;
  if (violation.rule !== "order") return null;
  const line = violation.state.decisionLine;
  const smallestFailingRun = await runJudgedFromTick(evidence, operations, 0);
  const workload = `${policyOf(operations).toLowerCase()} ${PID_REUSE_WORKLOAD}`;
  const pidReuseRun = await runJudgedFromTick(evidence, workload, PID_REUSE_TICKS);
  const theory =
    smallestFailingRun &&
    pidReuseRun?.violation === null &&
    THEORIES.find(
      (one) =>
        predictsRun(one, smallestFailingRun.kernelEvents, violation.at) &&
        predictsRun(one, pidReuseRun.kernelEvents, PID_REUSE_TICKS),
    );
  if (!theory) return { id: "wrong-order", isUnsure: true, line };
  const detail = `In a longer extra test, your scheduler always chose ${theory.choiceDescription}.`;
  return { id: theory.id, detail, line };
};
