/**
 * These checks diagnose a call after which the wrong thread ran, or no thread did. Most of them
 * confirm their mistake with the simplest workload that would show it.
 */
import type { WrongThreadFacts } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import type { FailureEvidence, ThreadsCheck } from "./mistakes.ts";
import { passesFirstCalls } from "./probes.ts";

/**
 * Runs the workload, which has `calls` calls. Returns the violation's facts if the wrong thread
 * runs after the last of them.
 */
async function wrongThreadIn(
  evidence: FailureEvidence,
  workload: string,
  calls: number,
): Promise<WrongThreadFacts | null> {
  const { violation } = await evidence.probe(workload);
  return violation?.rule === "wrong-thread" && violation.at === calls ? violation.facts : null;
}

/** Returns the call that broke the rule, which is the last one in a violation's workload. */
const failingCall = ({ operations }: FailureEvidence): Operation["kind"] | undefined =>
  operations.at(-1)?.kind;

const hasYield = ({ operations }: FailureEvidence): boolean =>
  operations.some(({ kind }) => kind === "yield");

export const exitsInInit: ThreadsCheck = ({ violation: { rule, at } }) =>
  rule === "ends-early" && at === 0 ? { id: "exits-in-init" } : null;

export const failsSchedWithOneThread: ThreadsCheck = async (evidence) => {
  const { violation } = evidence;
  if (violation.at === 0 || failingCall(evidence) !== "sched" || violation.state.readyCount > 0)
    return null;
  const { violation: probeViolation } = await evidence.probe("sched");
  if (probeViolation?.at !== 1 || probeViolation.rule !== violation.rule) return null;
  if (!(await passesFirstCalls(evidence, "create sched sched", 3))) return null;
  return { id: "lone-sched", detail: "With a second thread, MySchedThread works." };
};

export const doesNotSwitch: ThreadsCheck = async (evidence) => {
  const { violation } = evidence;
  if (violation.rule !== "wrong-thread") return null;
  if (violation.facts.resumed !== violation.facts.previous) return null;
  const call = failingCall(evidence);
  const doesNotSwitchIn = async (workload: string, calls: number): Promise<boolean> =>
    (await wrongThreadIn(evidence, workload, calls))?.resumed === 0;
  if (call === "yield")
    return (await doesNotSwitchIn("create yield:1", 2)) ? { id: "yield-does-not-switch" } : null;
  if (call === "sched")
    return (await doesNotSwitchIn("create sched", 2)) ? { id: "sched-picks-the-caller" } : null;
  if (call !== "exit") return null;
  if (await doesNotSwitchIn("exit", 1)) {
    const detail = "This happens even when no thread has been created.";
    return { id: "exit-returns", detail };
  }
  // MyExitThread usually calls MySchedThread to pick the next thread, so the mistake may be there.
  if (!(await doesNotSwitchIn("create sched", 2))) return null;
  const detail =
    'In the workload "create sched", thread 0 also keeps running, and thread 1 does not start.';
  return { id: "sched-picks-the-caller", detail, line: null };
};

export const doesNotExitOnReturn: ThreadsCheck = async (evidence) => {
  if (failingCall(evidence) !== "return") return null;
  const { violation } = await evidence.probe("create yield:1 return");
  if (violation?.at !== 3 || !(await passesFirstCalls(evidence, "create yield:1 exit", 3)))
    return null;
  return {
    id: "does-not-exit",
    detail: "The same test passes if the thread calls MyExitThread itself.",
  };
};

/** Recognises a yield that leaves its target, the thread that it yields to, in the ready queue. */
export const keepsTargetQueued: ThreadsCheck = async (evidence) => {
  if (evidence.violation.rule !== "wrong-thread" || !hasYield(evidence)) return null;
  // Two probes (extra workloads) are needed, because either alone can miss the target's stale entry
  // in the queue. One student's thread package may skip threads that have exited, and another may
  // remove a thread from the queue before adding it again.
  const trials = [
    { workload: "create*3 yield:2 sched sched", calls: 6 },
    { workload: "create*3 yield:2 exit sched", calls: 6 },
  ];
  if (!(await passesFirstCalls(evidence, "create*3 yield:2 yield:3 yield:1", 6))) return null;
  for (const { workload, calls } of trials) {
    if ((await wrongThreadIn(evidence, workload, calls))?.resumed !== 2) continue;
    const detail = `In the workload "${workload}", thread 2 gets another turn from the place in the queue that it had before the yield.`;
    return { id: "yield-target-stays-queued", detail, line: null };
  }
  return null;
};

export const putsYielderFirst: ThreadsCheck = async (evidence) => {
  const { violation } = evidence;
  if (violation.rule !== "wrong-thread" || violation.facts.hadExited) return null;
  // This probe resumes thread 2 only if a yielding thread goes to the front of the queue. A package
  // that picks the lowest id, or the next id, would resume a different thread.
  const workload = "create*4 yield:2 yield:4 sched";
  if ((await wrongThreadIn(evidence, workload, 7))?.resumed !== 2) return null;
  // This rules out a package that simply loses the other threads from its queue.
  if (!(await evidence.passes("create*4 exit*5"))) return null;
  const detail = `In the workload "${workload}", thread 2 runs again before threads 1, 3 and 0, which have waited longer.`;
  return { id: "yielder-jumps-the-queue", detail, line: null };
};

/** Makes a diagnosis from the broken rule alone, when no other check finds a mistake. */
export const defaultMistakeForRule: ThreadsCheck = ({ violation: { rule } }) => {
  if (rule === "running-id") return { id: "wrong-running-id" };
  if (rule === "ends-early") return { id: "exits-early", isUnsure: true };
  const isWrongThread = rule === "wrong-thread" || rule === "wrong-start";
  return isWrongThread ? { id: "wrong-queue-order", isUnsure: true } : null;
};
