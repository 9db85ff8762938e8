import type { Difference } from "#protocol";
import { eventAt, firstDifference, isLimit, traceLength } from "#umix";
import type { Halt, Run } from "#umix";

/**
 * The first difference between the trace under the student's kernel and the trace under Umix's
 * built-in context switch. The judge calls it the run's fault. `at` is the index of the first event
 * that differs.
 */
export interface FirstDifference {
  kind: Difference["kind"];
  at: number;
}

/**
 * Returns whether both runs end in the same way, which may be an exception that the program itself
 * throws. A run that reached a limit, or halted in the kernel, never matches.
 */
function haveSameEnding(expected: Halt, actual: Halt): boolean {
  if (isLimit(actual) || actual.side === "kernel") return false;
  return expected.cause === actual.cause && expected.message === actual.message;
}

/** Finds and classifies the first difference between two runs. Returns null if they match. */
export function firstDifferenceOf(expected: Run, actual: Run): FirstDifference | null {
  let at = firstDifference(expected.trace, actual.trace);
  if (at === -1) {
    if (haveSameEnding(expected.halt, actual.halt)) return null;
    at = traceLength(expected.trace);
  }
  const wanted = eventAt(expected.trace, at);
  const got = eventAt(actual.trace, at);
  if (got === undefined) return { kind: isLimit(actual.halt) ? "limit" : "panic", at };
  // The program has behaved as expected so far, so unexpected output must come from the kernel.
  if (got.kind === "print") return { kind: "output", at };
  const rightProcess = got.kind === "resume" && wanted?.kind === "resume" && got.pid === wanted.pid;
  return { kind: rightProcess ? "return-value" : "wrong-process", at };
}

/** Returns whether the first difference is that the run halted, rather than a wrong event. */
export function isHaltDifference(difference: FirstDifference): boolean {
  return difference.kind === "panic" || difference.kind === "limit";
}

/**
 * Returns whether the same processes ran in the same order, ignoring what Yield returned. Both runs
 * must be of a script, which is a fixed list of system calls. Any other program's calls could
 * depend on what Yield returned.
 */
export function haveSameSwitchOrder(expected: Run, actual: Run): boolean {
  const sameOrder = firstDifference(expected.trace, actual.trace, "resume") === -1;
  return sameOrder && haveSameEnding(expected.halt, actual.halt);
}
