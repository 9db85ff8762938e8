/** Checks for mistakes in when SchedProc is called, and in whether it chooses a valid process. */
import { pluralise } from "#umix";
import { policyOf } from "../../workload.ts";
import type { SchedulerCheck, FailureEvidence } from "./mistakes.ts";
import { livePidsAfter, runJudgedFromTick, ticksSinceEvent } from "./observed-run.ts";

/**
 * The number of extra ticks that a probe runs for. A probe is a short extra workload that confirms
 * a mistake. This is long enough for any policy to run every process that the kernel knows of.
 */
const PROBE_EXTRA_TICKS = 2000;

export const replacesPolicy: SchedulerCheck = ({ violation: { rule, state } }) => {
  if (rule === "replaces-the-policy") return { id: "policy-overridden" };
  return state.policyLine === null ? null : { id: "policy-overridden", line: state.policyLine };
};

/**
 * Recognises that StartingProc or EndingProc reported a failure, or that SchedProc chose a process
 * that is not live.
 */
export const returnsInvalidResult: SchedulerCheck = ({ violation: { rule, state } }) => {
  const refusesExit = rule === "refuses-an-exit" || state.badDecision === "refuses-an-exit";
  if (rule === "refuses-a-process" || refusesExit) return { id: "loses-track-of-processes" };
  return state.badDecision === "chooses-a-dead-process"
    ? { id: "chooses-a-dead-process", isUnsure: true }
    : null;
};

function isIdle({ violation }: FailureEvidence): boolean {
  if (violation.rule === "halts") return violation.state.badDecision === "nobody-can-run";
  return violation.rule !== "request-result" && violation.state.running === 0;
}

/**
 * Recognises a policy that chooses no process even when only one process exists, which usually
 * means that the student has not written the policy yet.
 */
export const policyIsUnwritten: SchedulerCheck = async (evidence) => {
  if (!isIdle(evidence)) return null;
  const run = await runJudgedFromTick(evidence, evidence.operations.slice(0, 1), PROBE_EXTRA_TICKS);
  if (run === null || run.violation === null) return null;
  if (run.kernelEvents.some(({ kind, pid }) => kind !== "fork" && pid !== 0)) return null;
  return {
    id: "chooses-nobody",
    detail: "SchedProc returns 0 under this policy even when only one process has ever started.",
    line: evidence.violation.state.decisionLine,
  };
};

/**
 * The fallback for `policyIsUnwritten`: SchedProc chose no process although one could run, and no
 * probe has confirmed the cause.
 */
export const idlesWithReadyProcess: SchedulerCheck = (evidence) =>
  isIdle(evidence)
    ? { id: "chooses-nobody", isUnsure: true, line: evidence.violation.state.decisionLine }
    : null;

/**
 * Recognises a process that the kernel has lost. After a workload's last operation, each process
 * exits as soon as it runs, so a process that is still live at the end was never chosen.
 */
export const forgetsAProcess: SchedulerCheck = async (evidence) => {
  const { operations, violation } = evidence;
  if (violation.rule === "request-result" || (violation.rule === "halts" && !isIdle(evidence)))
    return null;
  // The workload is also tried without its last operation, which may be waiting for the lost
  // process to run.
  for (const workload of [operations, operations.slice(0, -1)].filter(({ length }) => length > 0)) {
    const run = await runJudgedFromTick(evidence, workload, violation.at + PROBE_EXTRA_TICKS);
    if (run === null || run.violation === null) return null;
    const events = run.kernelEvents;
    const [forgotten] = livePidsAfter(events);
    const last = events.findLast(({ kind, pid }) => kind !== "runs" || pid !== 0);
    const hasStopped = run.halt.cause === "bad-decision" || events.at(-1)?.pid === 0;
    if (forgotten === undefined || last?.kind !== "exit" || !hasStopped) continue;
    return {
      id: "forgets-a-process",
      detail: `SchedProc never chooses process ${forgotten}, even after all the processes that it does choose have exited.`,
      line: null,
    };
  }
  return null;
};

function whyTimerStopped({
  timerLine,
  timerInterval,
}: FailureEvidence["violation"]["state"]): string {
  if (timerLine === null) return "The timer was never set to a positive number.";
  // `timerInterval` is the timer's value just after the last interrupt was handled. If it is
  // positive, the kernel restarted the timer then, so a later call must have stopped the timer.
  return timerInterval > 0
    ? "The timer was running, until a call of SetTimer with 0 or less stopped it."
    : "The timer was not running after the last interrupt had been handled.";
}

/**
 * Recognises a kernel whose SchedProc is not called at every tick, which ROUNDROBIN and
 * PROPORTIONAL need.
 */
export const missesTicks: SchedulerCheck = ({ violation, operations }) => {
  const { rule, state } = violation;
  const policy = policyOf(operations);
  if (policy !== "ROUNDROBIN" && policy !== "PROPORTIONAL") return null;
  if (rule === "halts" || rule === "request-result") return null;
  const ticksSinceSchedProc = violation.at - state.lastSchedProcTick;
  const notCalledSentence = `SchedProc had not been called for ${pluralise(ticksSinceSchedProc, "tick")}.`;
  if (!state.isTimerRunning && ticksSinceSchedProc > 1)
    return { id: "timer-not-set-again", detail: `${notCalledSentence} ${whyTimerStopped(state)}` };
  if (state.timerInterval > 1) {
    const detail = `The timer was set to ${state.timerInterval} ticks.`;
    return { id: "timer-interval", detail, line: state.timerLine };
  }
  return ticksSinceSchedProc > 1 && ticksSinceSchedProc >= ticksSinceEvent(violation)
    ? { id: "no-decision-at-ticks", detail: notCalledSentence }
    : null;
};
