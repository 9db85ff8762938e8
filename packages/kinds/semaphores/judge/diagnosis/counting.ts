/**
 * These checks find mistakes in a semaphore's counter. Such mistakes can be detected before any
 * process has been woken.
 */
import { countOf, semaphoresIn } from "./calls.ts";
import type { SemaphoresCheck, FailureEvidence } from "./mistakes.ts";

/**
 * Returns whether the failure uses only semaphore 0, and is short enough that all of its kernel
 * events were recorded. None was dropped if the first event is at time 1.
 */
function isShortSingleSemaphoreRun({ operations, run }: FailureEvidence): boolean {
  return semaphoresIn(operations).join() === "0" && run.kernelEvents[0]?.at === 1;
}

/** Recognises a Wait that returns though the semaphore's value is 0 (the rule "lets-through"). */
export const neverBlocks: SemaphoresCheck = async (evidence) => {
  const { violation, operations } = evidence;
  if (violation.rule !== "lets-through" || violation.facts.wasBlocked) return null;
  if (countOf("signal", operations) > 0) return null;
  const { violation: probeViolation } = await evidence.probe("seminit:0 wait:0");
  return probeViolation?.rule === "lets-through" ? { id: "never-blocks" } : null;
};

/**
 * Recognises a Wait that blocks though the semaphore's value is positive. It applies only if no
 * Signal came after a process blocked, which rules out a mistake in the queue.
 */
export const blocksNeedlessly: SemaphoresCheck = async (evidence) => {
  const { violation, run, operations } = evidence;
  if (violation.rule !== "lost-wake-up" || !isShortSingleSemaphoreRun(evidence)) return null;
  const kinds = run.kernelEvents.map(({ kind }) => kind);
  if (kinds.indexOf("blocks") < kinds.lastIndexOf("signal")) return null;
  if (countOf("signal", operations) === 0) return { id: "always-blocks" };
  const { violation: probeViolation } = await evidence.probe("seminit:1 wait:0");
  if (probeViolation?.rule === "lost-wake-up") return { id: "always-blocks" };
  const detail = "Your MyWait works when the semaphore's initial value is 1.";
  return { id: "value-capped", detail, line: null };
};

export const unblocksWithNoWaiter: SemaphoresCheck = (evidence) => {
  const { halt, kernelEvents } = evidence.run;
  if (halt.cause !== "unblocks-nobody" || !isShortSingleSemaphoreRun(evidence)) return null;
  const hasBlocked = kernelEvents.some(({ kind }) => kind === "blocks");
  return hasBlocked ? null : { id: "wakes-with-nobody-waiting" };
};
