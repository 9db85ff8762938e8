/** Mistakes that show before any process has been woken. */
import { countOf, semaphoresIn } from "./calls.ts";
import type { SemaphoresCheck, Seen } from "./mistakes.ts";

/** Returns whether the failure needs only semaphore 0, and so few calls that its run has all their events. */
function isPlain({ operations, run }: Seen): boolean {
  return semaphoresIn(operations).join() === "0" && run.kernelEvents[0]?.at === 1;
}

export const neverBlocks: SemaphoresCheck = async (seen) => {
  const { violation, operations } = seen;
  if (violation.rule !== "lets-through" || violation.facts.wasBlocked) return null;
  if (countOf("signal", operations) > 0) return null;
  const { violation: simplest } = await seen.probe("seminit:0 wait:0");
  return simplest?.rule === "lets-through" ? { id: "never-blocks" } : null;
};

/** The only process that ever blocked did so after the last Signal, so no queue is to blame. */
export const blocksNeedlessly: SemaphoresCheck = async (seen) => {
  const { violation, run, operations } = seen;
  if (violation.rule !== "lost-wake-up" || !isPlain(seen)) return null;
  const kinds = run.kernelEvents.map(({ kind }) => kind);
  if (kinds.indexOf("blocks") < kinds.lastIndexOf("signal")) return null;
  if (countOf("signal", operations) === 0) return { id: "always-blocks" };
  const { violation: simplest } = await seen.probe("seminit:1 wait:0");
  if (simplest?.rule === "lost-wake-up") return { id: "always-blocks" };
  const detail = "A semaphore that starts at 1 does let a Wait through.";
  return { id: "value-capped", detail, line: null };
};

export const wakesNobodyAtAll: SemaphoresCheck = (seen) => {
  const { halt, kernelEvents } = seen.run;
  if (halt.cause !== "unblocks-nobody" || !isPlain(seen)) return null;
  const hasBlocked = kernelEvents.some(({ kind }) => kind === "blocks");
  return hasBlocked ? null : { id: "wakes-with-nobody-waiting" };
};
