/**
 * Cuts a failure down to a few system calls that still fail in the same way. A script is a list of
 * such calls. A failure's `fault` is its first difference from the expected run.
 */
import { eventAt, eventsOf, traceLength } from "#umix";
import type { Run } from "#umix";
import {
  decodeScript,
  encodeScript,
  type SwitchScript,
  type ScriptStep,
} from "../../system/script.ts";
import { chunkRemovals, type ShrinkingStrategy, type Shrinker } from "#grading";
import { isHaltDifference } from "../comparing/first-difference.ts";
import { FORK, forksUpTo, repeated, scriptOf, yieldSteps } from "../comparing/scripts.ts";
import { switchesOf } from "../comparing/switches.ts";
import { failed, scriptTest, runTests, type FailedComparison } from "../comparing/comparison.ts";

/** Shrinking stops at this many calls, which is one fork and one switch. */
const MIN_CALLS = 2;
/**
 * A script with more calls than this is long. If two processes that just yield to each other also
 * need a long script to fail, only the number of switches matters, and shrinking stops.
 */
const LONG_SCRIPT_CALLS = 12;
/** Removing chunks of a script that has more calls than this would take too many runs. */
const MAX_CALLS_FOR_CHUNK_REMOVAL = 5000;
/** A long script's last 2, 4 and 8 switches are each tried as a script of their own. */
const SUFFIX_LENGTHS = [2, 4, 8];

/** Returns a script of the calls up to the fault. */
export function callsUpToDifference({ test, fault }: FailedComparison): SwitchScript {
  // In the editions of the C assignment that have NewContext, Fork calls the student's kernel,
  // which can halt before the fork is traced. The script must then include that fork.
  const inFork = eventAt(test.expected.trace, fault.at)?.kind === "fork";
  return scriptOf(test.expected.trace, fault.at + (inFork ? 1 : 0));
}

/**
 * Returns the two pids of the switch that failed, or null if the kernel failed outside a switch.
 */
function failingPair({ test, fault }: FailedComparison): [from: number, to: number] | null {
  const call = eventAt(test.expected.trace, fault.at - 1);
  const arrival = eventAt(test.expected.trace, fault.at);
  return arrival && (call?.kind === "yield" || call?.kind === "exit")
    ? [call.pid, arrival.pid]
    : null;
}

/**
 * Two failures with the same signature count as the same failure. The signature includes whether
 * the switch was a yield to oneself, because removing calls can create such a yield, which may fail
 * for another reason.
 */
function signatureOf(failure: FailedComparison): string {
  const pair = failingPair(failure);
  const cause = isHaltDifference(failure.fault) ? failure.actual.halt.cause : "";
  return `${failure.fault.kind} ${cause} ${pair !== null && pair[0] === pair[1]}`;
}

/** Returns a script of about `calls` calls, in which two processes yield to each other. */
function mutualYields(calls: number): ScriptStep[] {
  return [FORK, ...repeated(yieldSteps(2, 1), Math.ceil(calls / 2))];
}

/** Yields a candidate that only switches between the two pids of the failing switch. */
function* failingPairCandidate(failure: FailedComparison): Generator<ScriptStep[]> {
  const pair = failingPair(failure);
  if (pair === null) return;
  const [from, to] = pair;
  const visits = [to, from, to].filter((pid, index) => index > 0 || pid !== 1);
  yield [...forksUpTo(Math.max(from, to)), ...yieldSteps(...visits)];
}

/** Yields candidates that keep only the last few switches before the fault. */
function* suffixCandidates({ test, fault }: FailedComparison): Generator<ScriptStep[]> {
  const targets = switchesOf(test.expected.trace, fault.at + 1).map(({ to }) => to);
  for (const length of SUFFIX_LENGTHS.filter((length) => length < targets.length)) {
    const visits = targets.slice(-length - 1);
    yield [...forksUpTo(Math.max(...visits)), ...yieldSteps(...visits)];
  }
}

/** Yields candidates that each leave out one process. The pids above it are lowered by 1. */
function* processRemovals(steps: ScriptStep[], expected: Run): Generator<ScriptStep[]> {
  const children = [...eventsOf(expected.trace)].flatMap((event) =>
    event.kind === "fork" && event.child !== -1 ? event.child : [],
  );
  const forks = steps.flatMap((step, index) => (step.call === "fork" ? index : []));
  for (const [order, fork] of forks.entries()) {
    const child = children[order];
    if (child === undefined) throw new Error("A script has a fork that its expected run lacks");
    yield steps.flatMap((step, index): ScriptStep[] => {
      if (index === fork) return [];
      if (index < fork || step.call !== "yield" || step.pid < child) return [step];
      return step.pid === child ? [] : yieldSteps(step.pid - 1);
    });
  }
}

/** Yields smaller scripts that may fail in the same way, the smallest first. */
function* candidatesFor(failure: FailedComparison): Generator<SwitchScript> {
  const steps = decodeScript(callsUpToDifference(failure));
  const strategies = [failingPairCandidate(failure)];
  if (steps.length > LONG_SCRIPT_CALLS) strategies.push(suffixCandidates(failure));
  if (steps.length <= MAX_CALLS_FOR_CHUNK_REMOVAL) {
    strategies.push(chunkRemovals(steps), processRemovals(steps, failure.test.expected));
  }
  for (const strategy of strategies)
    for (const candidate of strategy) yield encodeScript(candidate);
}

/**
 * Returns the number of steps that a run takes from the budget for shrinking. It includes the
 * length of the expected run, which is computed even if the kernel halts at once.
 */
function costOf({ usage }: Run, expected: Run): number {
  return usage.loadSteps + usage.steps + traceLength(expected.trace);
}

/** Tells the generic shrinker how to run, compare and measure scripts. */
export const SCRIPT_SHRINKING: ShrinkingStrategy<SwitchScript, FailedComparison> = {
  budget: { runs: 400, steps: 3_000_000 },
  batchSize: 8,
  async attempt(session, scripts) {
    const tests = scripts.map((script) => scriptTest(script));
    return (await runTests(session, tests)).map((comparison) => ({
      failure: failed(comparison) ? comparison : null,
      steps: comparison.actual ? costOf(comparison.actual, comparison.test.expected) : Infinity,
    }));
  },
  signatureOf,
  sizeOf: (failure) => callsUpToDifference(failure).length,
  keyOf: (script) => script.join(),
};

/** Returns the smallest failure that the shrinker finds with the same signature. */
export async function shrinkFailure(
  shrinker: Shrinker<SwitchScript, FailedComparison>,
  failure: FailedComparison,
): Promise<FailedComparison> {
  let best = failure;
  const calls = callsUpToDifference(failure).length;
  if (calls > LONG_SCRIPT_CALLS) {
    const mutualYieldCandidates = [encodeScript(mutualYields(calls))].values();
    best = (await shrinker.search(mutualYieldCandidates, Infinity)) ?? failure;
    if (best !== failure && callsUpToDifference(best).length > LONG_SCRIPT_CALLS) return best;
  }
  return shrinker.shrink(best, candidatesFor, MIN_CALLS);
}
