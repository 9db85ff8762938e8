/** Cuts a failure down to a few system calls that still fail in the same way. */
import { eventAt, eventsOf, traceLength } from "#umix";
import type { Run } from "#umix";
import { decodeScript, encodeScript, type Script, type ScriptStep } from "../../system/script.ts";
import { chunkRemovals, type Shrinkable, type Shrinker } from "#grading";
import { haltedAt } from "../comparing/fault.ts";
import { FORK, forksUpTo, repeated, scriptOf, yieldsTo } from "../comparing/scripts.ts";
import { switchesOf } from "../comparing/switches.ts";
import { failed, scriptTest, runTests, type Failure } from "../comparing/comparison.ts";

/** A fork and a switch. It is not worth any runs to get below that. */
const FEWEST_CALLS = 2;
/** Two processes that fail only after more calls than this show that only the count matters. */
const MANY_CALLS = 12;
/** Past this, trying to leave out each part of a program would cost more than it could gain. */
const MOST_CALLS_TO_CUT = 5000;
/** How many of a long program's last switches are tried by themselves. */
const ENDINGS = [2, 4, 8];

/** The calls that led to the fault, and none after it. */
export function callsUpToFault({ test, fault }: Failure): Script {
  // A kernel that keeps the contexts can halt within a Fork, before the event is recorded.
  const inFork = eventAt(test.expected.trace, fault.at)?.kind === "fork";
  return scriptOf(test.expected.trace, fault.at + (inFork ? 1 : 0));
}

/** Who called the kernel for whom when it failed. Null if it failed elsewhere. */
function failingPair({ test, fault }: Failure): [from: number, to: number] | null {
  const call = eventAt(test.expected.trace, fault.at - 1);
  const arrival = eventAt(test.expected.trace, fault.at);
  return arrival && (call?.kind === "yield" || call?.kind === "exit")
    ? [call.pid, arrival.pid]
    : null;
}

/** Dropping calls can turn a yield into one to oneself, which may fail for another reason. */
function signatureOf(failure: Failure): string {
  const pair = failingPair(failure);
  const cause = haltedAt(failure.fault) ? failure.actual.halt.cause : "";
  return `${failure.fault.kind} ${cause} ${pair !== null && pair[0] === pair[1]}`;
}

/** Two processes that yield to each other, for about `calls` calls. */
function mutualYields(calls: number): ScriptStep[] {
  return [FORK, ...repeated(yieldsTo(2, 1), Math.ceil(calls / 2))];
}

/** Perhaps nothing matters but the two pids of the last switch. */
function* shortcuts(failure: Failure): Generator<ScriptStep[]> {
  const pair = failingPair(failure);
  if (pair === null) return;
  const [from, to] = pair;
  const visits = [to, from, to].filter((pid, index) => index > 0 || pid !== 1);
  yield [...forksUpTo(Math.max(from, to)), ...yieldsTo(...visits)];
}

/** Perhaps nothing matters but the last few switches. */
function* endings({ test, fault }: Failure): Generator<ScriptStep[]> {
  const targets = switchesOf(test.expected.trace, fault.at + 1).map(({ to }) => to);
  for (const length of ENDINGS.filter((length) => length < targets.length)) {
    const visits = targets.slice(-length - 1);
    yield [...forksUpTo(Math.max(...visits)), ...yieldsTo(...visits)];
  }
}

/** Without one process, and with the pids above it moved down to match. */
function* withoutAProcess(steps: ScriptStep[], expected: Run): Generator<ScriptStep[]> {
  const children = [...eventsOf(expected.trace)].flatMap((event) =>
    event.kind === "fork" && event.child !== -1 ? event.child : [],
  );
  const forks = steps.flatMap((step, index) => (step.call === "fork" ? index : []));
  for (const [order, fork] of forks.entries()) {
    const child = children[order] ?? 0;
    yield steps.flatMap((step, index): ScriptStep[] => {
      if (index === fork) return [];
      if (index < fork || step.call !== "yield" || step.pid < child) return [step];
      return step.pid === child ? [] : yieldsTo(step.pid - 1);
    });
  }
}

/** Those that remove the most come first. */
function* candidatesFor(failure: Failure): Generator<Script> {
  const steps = decodeScript(callsUpToFault(failure));
  const kinds = [shortcuts(failure)];
  if (steps.length > MANY_CALLS) kinds.push(endings(failure));
  if (steps.length <= MOST_CALLS_TO_CUT) {
    kinds.push(chunkRemovals(steps), withoutAProcess(steps, failure.test.expected));
  }
  for (const kind of kinds) for (const candidate of kind) yield encodeScript(candidate);
}

/** Includes the cost of the built-in switch's run, which is paid even if the kernel halts at once. */
function costOf({ usage }: Run, expected: Run): number {
  return usage.loadSteps + usage.steps + traceLength(expected.trace);
}

export const SCRIPTS: Shrinkable<Script, Failure> = {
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
  sizeOf: (failure) => callsUpToFault(failure).length,
  keyOf: (script) => script.join(),
};

export async function makeSmaller(
  shrinker: Shrinker<Script, Failure>,
  failure: Failure,
): Promise<Failure> {
  let best = failure;
  const calls = callsUpToFault(failure).length;
  if (calls > MANY_CALLS) {
    const plain = [encodeScript(mutualYields(calls))].values();
    best = (await shrinker.search(plain, Infinity)) ?? failure;
    if (best !== failure && callsUpToFault(best).length > MANY_CALLS) return best;
  }
  return shrinker.shrink(best, candidatesFor, FEWEST_CALLS);
}
