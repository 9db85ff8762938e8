/**
 * Explains failed tests. One failed test is shrunk to the smallest failing program, and that
 * program is diagnosed and drawn as a timeline.
 */
import { explain, failingProgramFileName } from "#grading";
import type {
  Examine,
  Examined,
  Explanation,
  FailingProgram,
  Investigator,
  FileUnderTest,
} from "#grading";
import { traceLength } from "#umix";
import type { HaltCause, Language, Session } from "#umix";
import { encodeScript, type SwitchScript } from "../../system/script.ts";
import { describeDifference } from "../comparing/difference.ts";
import { FORK, scriptOf, yieldSteps } from "../comparing/scripts.ts";
import { switchesOf } from "../comparing/switches.ts";
import {
  failed,
  scriptTest,
  runTest,
  runTests,
  type FailedComparison,
  type NamedTest,
  type Comparison,
} from "../comparing/comparison.ts";
import { diagnosisOf, recognise } from "../diagnosis/diagnose.ts";
import type { SwitchFinding } from "../diagnosis/evidence.ts";
import { withCorrectedRuns } from "../diagnosis/run-corrections.ts";
import type { MistakeId } from "../diagnosis/mistakes.ts";
import { Probes } from "../diagnosis/probes.ts";
import { programSource } from "./program-source.ts";
import { SCRIPT_SHRINKING, callsUpToDifference, shrinkFailure } from "./shrink.ts";
import { EVENTS_BEFORE_DIFFERENCE, timelineOf } from "./timeline.ts";

type NamedFailure = FailedComparison<Comparison<NamedTest>>;

/** The maximum number of kernel events that are kept for a timeline. */
const MAX_KERNEL_EVENTS = 400;
/** A test that fails within this many events is quick to shrink. */
const EARLY_FAILURE_EVENTS = 80;

/**
 * After one mistake is diagnosed, other mistakes are looked for in this many events at the start of
 * each failed test.
 */
const PREFIX_EVENTS_FOR_FURTHER_MISTAKES = 600;
/**
 * These ids are not reported as further mistakes, because they may be symptoms of the first
 * mistake.
 */
const POSSIBLE_SYMPTOMS: MistakeId[] = ["unrecognised", "runs-away", "skips-a-switch"];

/** A run that ended at one of these limits is not repeated: that is slow, and shows nothing new. */
const COSTLY_HALT_CAUSES: HaltCause[] = [
  "load-step-limit",
  "run-step-limit",
  "memory-limit",
  "cpu-limit",
];

/**
 * Picks the failure to explain. That is the first test that fails early, since a rubric begins with
 * the simplest tests. If none fails early, it is the test that fails after the fewest events.
 */
function chooseFailure(failures: readonly NamedFailure[]): NamedFailure | undefined {
  const lateness = ({ fault }: FailedComparison): number =>
    Math.max(fault.at, EARLY_FAILURE_EVENTS);
  return failures.toSorted((a, b) => lateness(a) - lateness(b))[0];
}

const isCostly = ({ actual }: FailedComparison): boolean =>
  COSTLY_HALT_CAUSES.includes(actual.halt.cause);

/**
 * Runs a failure again and records its kernel events. Returns undefined if it no longer fails, or
 * is too slow to repeat.
 */
async function rerunWithKernelEvents(
  session: Session,
  failure: FailedComparison,
): Promise<FailedComparison | undefined> {
  if (isCostly(failure)) return undefined;
  const { at } = failure.fault;
  const script = callsUpToDifference(failure);
  const kernelEventsFrom = Math.max(0, at - 2 * EVENTS_BEFORE_DIFFERENCE);
  const testWithKernelEvents = scriptTest(script, {
    kernelEvents: MAX_KERNEL_EVENTS,
    kernelEventsFrom,
  });
  return (await runTests(session, [testWithKernelEvents]))
    .filter(failed)
    .find((comparison) => !isCostly(comparison));
}

function programOf(failure: FailedComparison, language: Language): FailingProgram {
  const difference = describeDifference(failure);
  const program = programSource(failure.test.expected.trace, language, [
    "This is the smallest program found that fails with your kernel.",
    "Run it with `umix run`, with and without --kernel, and compare the output.",
    `Expected: ${difference.expected}`,
    `Instead:  ${difference.actual}`,
  ]);
  const systemCalls = callsUpToDifference(failure).length;
  return { ...program, systemCalls, difference };
}

/** Runs the start of each failed test in `session`, and returns the tests that still fail. */
async function rerunFailures(
  session: Session,
  failures: readonly NamedFailure[],
): Promise<NamedFailure[]> {
  const tests = failures.map(({ test: { name, expected } }) => {
    const end = Math.min(traceLength(expected.trace), PREFIX_EVENTS_FOR_FURTHER_MISTAKES);
    return { name, ...scriptTest(scriptOf(expected.trace, end)) };
  });
  return (await runTests(session, tests)).filter(failed);
}

/**
 * Ignores the failures that the mistakes in `known` account for, and diagnoses one of those that
 * remain. A mistake's `removeEffects` corrects a run as if the mistake were absent, and `affects`
 * says which context switches the mistake affects.
 */
async function* furtherMistakes(
  fileUnderTest: FileUnderTest,
  examine: Examine<FailedComparison, SwitchFinding>,
  failures: readonly NamedFailure[],
  known: readonly Examined<FailedComparison, SwitchFinding>[],
): AsyncGenerator<Examined<FailedComparison, SwitchFinding>> {
  const last = known.at(-1) as Examined<FailedComparison, SwitchFinding>;
  const { removeEffects, affects, secondMistake } = last.mistake;
  if (secondMistake) yield { ...last, mistake: secondMistake };
  if (secondMistake || (!removeEffects && !affects)) return;
  const correctedSubject = removeEffects
    ? { ...fileUnderTest, session: withCorrectedRuns(fileUnderTest.session, removeEffects) }
    : fileUnderTest;
  const remaining = (
    removeEffects ? await rerunFailures(correctedSubject.session, failures) : failures
  ).filter(
    ({ test, fault }) =>
      fault.at < PREFIX_EVENTS_FOR_FURTHER_MISTAKES &&
      !switchesOf(test.expected.trace, fault.at + 1).some((contextSwitch) =>
        known.some(({ mistake }) => mistake.affects?.(contextSwitch)),
      ),
  );
  const chosen = chooseFailure(remaining);
  if (chosen === undefined) return;
  const examined = await examine(correctedSubject, chosen);
  const { id, evidence } = examined.mistake;
  if (POSSIBLE_SYMPTOMS.includes(id) || known.some(({ mistake }) => mistake.id === id)) return;
  const prefixedEvidence = `This is a separate mistake from the one above. ${evidence}`;
  yield { ...examined, mistake: { ...examined.mistake, evidence: prefixedEvidence } };
  yield* furtherMistakes(correctedSubject, examine, remaining, [...known, examined]);
}

function investigatorOf(
  chosen: NamedFailure,
  failures: readonly NamedFailure[],
  language: Language,
): Investigator<SwitchScript, FailedComparison, SwitchFinding> {
  return {
    ...SCRIPT_SHRINKING,
    async *findMistakes(fileUnderTest, examine) {
      const first = await examine(fileUnderTest, chosen);
      yield first;
      if (first.smallest) yield* furtherMistakes(fileUnderTest, examine, failures, [first]);
    },
    shrink: async (shrinker, failure) =>
      isCostly(failure) ? failure : shrinkFailure(shrinker, failure),
    rerunWithEvents: rerunWithKernelEvents,
    recognise: ({ session, facts, source }, failure, smallest) =>
      recognise({
        facts,
        source,
        failure: smallest ?? failure,
        probes: new Probes(smallest ? session : null),
      }),
    diagnosisOf: (mistake, { facts }) => diagnosisOf(mistake, facts),
    toFailingProgram: ({ facts }, smallest) => Promise.resolve(programOf(smallest, facts.language)),
    visualsOf({ smallest }) {
      const { test, actual, fault } = smallest ?? chosen;
      const name = smallest ? failingProgramFileName(language) : chosen.test.name;
      return { timeline: timelineOf(name, test.expected, actual, fault) };
    },
  };
}

export async function explainComparisons(
  fileUnderTest: FileUnderTest,
  comparisons: readonly Comparison<NamedTest>[],
): Promise<Explanation> {
  const failures = comparisons.filter(failed);
  const chosen = chooseFailure(failures);
  const { language } = fileUnderTest.facts;
  const explanation =
    chosen && (await explain(investigatorOf(chosen, failures, language), fileUnderTest));
  return explanation ?? explainSuccess(fileUnderTest.session);
}

/**
 * A correct kernel gets a timeline too, which shows how the kernel distinguishes SaveContext's
 * first return from its second.
 */
async function explainSuccess(session: Session): Promise<Explanation> {
  const script = encodeScript([FORK, ...yieldSteps(2, 1)]);
  const { test, actual, fault } = await runTest(
    session,
    scriptTest(script, { kernelEvents: MAX_KERNEL_EVENTS }),
  );
  const timeline = actual && timelineOf("two processes take turns", test.expected, actual, fault);
  return { diagnosis: null, smallestFailingProgram: null, timeline };
}
