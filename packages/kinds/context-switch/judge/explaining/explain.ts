/**
 * Explains failed tests. It shrinks one to the smallest failing program, draws its timeline and
 * diagnoses it.
 */
import { explain, failureFileIn } from "#grading";
import type {
  Examine,
  Examined,
  Explanation,
  FailingProgram,
  Investigator,
  Subject,
} from "#grading";
import { traceLength } from "#umix";
import type { HaltCause, Language, Session } from "#umix";
import { encodeScript, type SwitchScript } from "../../system/script.ts";
import { describeDifference } from "../comparing/difference.ts";
import { FORK, scriptOf, yieldsTo } from "../comparing/scripts.ts";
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
import type { SwitchRecognition } from "../diagnosis/evidence.ts";
import { mending } from "../diagnosis/mending.ts";
import type { MistakeId } from "../diagnosis/mistakes.ts";
import { Probes } from "../diagnosis/probes.ts";
import { programSource } from "./program-source.ts";
import { SCRIPTS, callsUpToFault, makeSmaller } from "./shrink.ts";
import { EVENTS_BEFORE_FAULT, timelineOf } from "./timeline.ts";

type NamedFailure = FailedComparison<Comparison<NamedTest>>;

/** The maximum number of kernel events that are kept for a timeline. */
const KERNEL_EVENTS = 400;
/** A test that fails within this many events is quick to shrink. */
const EARLY_FAULT_EVENTS = 80;

/**
 * After one mistake is diagnosed, other mistakes are looked for in this many events at the start of
 * each failed test.
 */
const EVENTS_SEARCHED_AGAIN = 600;
/**
 * These ids are not reported as further mistakes, because they may be symptoms of the first
 * mistake.
 */
const TOO_VAGUE: MistakeId[] = ["unrecognised", "runs-away", "skips-a-switch"];

/** A run that ended at one of these limits is not repeated: that is slow, and shows nothing new. */
const COSTLY: HaltCause[] = ["load-step-limit", "run-step-limit", "memory-limit", "cpu-limit"];

/**
 * Picks the failure to explain. That is the first test that fails early, since a rubric begins with
 * the simplest tests. If none fails early, it is the test that fails after the fewest events.
 */
function chooseFailure(failures: readonly NamedFailure[]): NamedFailure | undefined {
  const lateness = ({ fault }: FailedComparison): number => Math.max(fault.at, EARLY_FAULT_EVENTS);
  return failures.toSorted((a, b) => lateness(a) - lateness(b))[0];
}

const isCostly = ({ actual }: FailedComparison): boolean => COSTLY.includes(actual.halt.cause);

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
  const script = callsUpToFault(failure);
  const kernelEventsFrom = Math.max(0, at - 2 * EVENTS_BEFORE_FAULT);
  const watched = scriptTest(script, { kernelEvents: KERNEL_EVENTS, kernelEventsFrom });
  return (await runTests(session, [watched]))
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
  const systemCalls = callsUpToFault(failure).length;
  return { ...program, systemCalls, difference };
}

/** Runs the start of each failed test in `session`, and returns the tests that still fail. */
async function rerunFailures(
  session: Session,
  failures: readonly NamedFailure[],
): Promise<NamedFailure[]> {
  const tests = failures.map(({ test: { name, expected } }) => {
    const end = Math.min(traceLength(expected.trace), EVENTS_SEARCHED_AGAIN);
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
  subject: Subject,
  examine: Examine<FailedComparison, SwitchRecognition>,
  failures: readonly NamedFailure[],
  known: readonly Examined<FailedComparison, SwitchRecognition>[],
): AsyncGenerator<Examined<FailedComparison, SwitchRecognition>> {
  const last = known.at(-1) as Examined<FailedComparison, SwitchRecognition>;
  const { mend, affects, also } = last.mistake;
  if (also) yield { ...last, mistake: also };
  if (also || (!mend && !affects)) return;
  const mended = mend ? { ...subject, session: mending(subject.session, mend) } : subject;
  const left = (mend ? await rerunFailures(mended.session, failures) : failures).filter(
    ({ test, fault }) =>
      fault.at < EVENTS_SEARCHED_AGAIN &&
      !switchesOf(test.expected.trace, fault.at + 1).some((made) =>
        known.some(({ mistake }) => mistake.affects?.(made)),
      ),
  );
  const chosen = chooseFailure(left);
  if (chosen === undefined) return;
  const examined = await examine(mended, chosen);
  const { id, evidence } = examined.mistake;
  if (TOO_VAGUE.includes(id) || known.some(({ mistake }) => mistake.id === id)) return;
  const told = `This is a separate mistake from the one above. ${evidence}`;
  yield { ...examined, mistake: { ...examined.mistake, evidence: told } };
  yield* furtherMistakes(mended, examine, left, [...known, examined]);
}

function investigatorOf(
  chosen: NamedFailure,
  failures: readonly NamedFailure[],
  language: Language,
): Investigator<SwitchScript, FailedComparison, SwitchRecognition> {
  return {
    ...SCRIPTS,
    async *findMistakes(subject, examine) {
      const first = await examine(subject, chosen);
      yield first;
      if (first.smallest) yield* furtherMistakes(subject, examine, failures, [first]);
    },
    makeSmaller: async (shrinker, failure) =>
      isCostly(failure) ? failure : makeSmaller(shrinker, failure),
    rerunWithEvents: rerunWithKernelEvents,
    recognise: ({ session, facts, source }, failure, smallest) =>
      recognise({
        facts,
        source,
        failure: smallest ?? failure,
        probes: new Probes(smallest ? session : null),
      }),
    diagnosisOf: (mistake, { facts, source }) => diagnosisOf(mistake, facts, source),
    write: ({ facts }, smallest) => Promise.resolve(programOf(smallest, facts.language)),
    draw({ smallest }) {
      const { test, actual, fault } = smallest ?? chosen;
      const name = smallest ? failureFileIn(language) : chosen.test.name;
      return { timeline: timelineOf(name, test.expected, actual, fault) };
    },
  };
}

export async function explainComparisons(
  subject: Subject,
  comparisons: readonly Comparison<NamedTest>[],
): Promise<Explanation> {
  const failures = comparisons.filter(failed);
  const chosen = chooseFailure(failures);
  const { language } = subject.facts;
  const explanation =
    chosen && (await explain(investigatorOf(chosen, failures, language), subject));
  return explanation ?? explainSuccess(subject.session);
}

/**
 * A correct kernel gets a timeline too, which shows how it tells SaveContext's two returns apart.
 */
async function explainSuccess(session: Session): Promise<Explanation> {
  const script = encodeScript([FORK, ...yieldsTo(2, 1)]);
  const { test, actual, fault } = await runTest(
    session,
    scriptTest(script, { kernelEvents: KERNEL_EVENTS }),
  );
  const timeline = actual && timelineOf("two processes take turns", test.expected, actual, fault);
  return { diagnosis: null, smallestFailingProgram: null, timeline };
}
