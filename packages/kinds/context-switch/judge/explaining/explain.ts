/** From failed tests to the smallest failing program, its timeline and a diagnosis. */
import type { Explanation, Subject } from "#grading";
import type { Report } from "#protocol";
import { DEFAULT_SOURCE_LIMITS, traceLength } from "#umix";
import type { HaltCause, Session } from "#umix";
import { encodeScript, type Script } from "../../system/script.ts";
import { describeDifference } from "../comparing/difference.ts";
import type { Fault } from "../comparing/fault.ts";
import { FORK, scriptOf, yieldsTo } from "../comparing/scripts.ts";
import { switchesOf } from "../comparing/switches.ts";
import {
  failed,
  scriptTest,
  runTests,
  type Failure,
  type NamedTest,
  type Comparison,
} from "../comparing/comparison.ts";
import { diagnosisOf, recognise } from "../diagnosis/diagnose.ts";
import type { Observations, Recognition } from "../diagnosis/evidence.ts";
import { mending } from "../diagnosis/mending.ts";
import type { MistakeId } from "../diagnosis/mistakes.ts";
import { Probes } from "../diagnosis/probes.ts";
import { programSource } from "./program-source.ts";
import { callsUpToFault, shrink } from "./shrink.ts";
import { EVENTS_BEFORE_FAULT, timelineOf } from "./timeline.ts";

type TestedKernel = Pick<Observations, "facts" | "source">;

type NamedFailure = Failure<Comparison<NamedTest>>;

const FILE_NAME = "smallest-failure.ts";
const KERNEL_EVENTS = 400;
/** A fault within this many events is quick to shrink. */
const SOON = 80;

const MOST_MISTAKES = 3;
/** A further mistake is looked for in this many events of each failed test. */
const EVENTS_SEARCHED_AGAIN = 600;
/** These are not reported as further mistakes, since they may be symptoms of the first. */
const TOO_VAGUE: MistakeId[] = ["unrecognised", "runs-away"];

/** A run that ended at one of these limits is not repeated: that is slow, and shows nothing new. */
const COSTLY: HaltCause[] = ["load-step-limit", "run-step-limit", "memory-limit", "cpu-limit"];

/** The first that fails soon, since a rubric begins with the basics; or else the soonest. */
function choose(failures: readonly NamedFailure[]): NamedFailure | undefined {
  const lateness = ({ fault }: Failure): number => Math.max(fault.at, SOON);
  return failures.toSorted((a, b) => lateness(a) - lateness(b))[0];
}

const isCostly = ({ actual }: Failure): boolean => COSTLY.includes(actual.halt.cause);

/** Runs it again with kernel events. Undefined if it does not fail, or meets a backstop first. */
async function watch(
  session: Session,
  script: Script,
  { at }: Fault,
): Promise<Failure | undefined> {
  const kernelEventsFrom = Math.max(0, at - 2 * EVENTS_BEFORE_FAULT);
  const watched = scriptTest(script, { kernelEvents: KERNEL_EVENTS, kernelEventsFrom });
  return (await runTests(session, [watched]))
    .filter(failed)
    .find((comparison) => !isCostly(comparison));
}

function programOf(failure: Failure): Report["smallestFailingProgram"] {
  const difference = describeDifference(failure);
  const { source, excerpt } = programSource(failure.test.expected.trace, [
    "The smallest program found on which the kernel goes wrong. Run it with --kernel and without.",
    `Expected: ${difference.expected}`,
    `Instead:  ${difference.actual}`,
  ]);
  if (source.length > DEFAULT_SOURCE_LIMITS.bytes / 2) return null;
  const systemCalls = callsUpToFault(failure).length;
  return { fileName: FILE_NAME, source, excerpt, systemCalls, difference };
}

/** `smallest` is undefined if the failure could not be run again. */
async function examine(
  session: Session,
  kernel: TestedKernel,
  failure: Failure,
): Promise<{ mistake: Recognition; smallest: Failure | undefined }> {
  const shrunk = isCostly(failure) ? undefined : await shrink(session, failure);
  const smallest = shrunk && (await watch(session, callsUpToFault(shrunk), shrunk.fault));
  const probes = new Probes(smallest ? session : null);
  return {
    mistake: await recognise({ ...kernel, failure: smallest ?? failure, probes }),
    smallest,
  };
}

/** Runs the start of each failed test again, and gives those that fail in this session too. */
async function failAgain(
  session: Session,
  failures: readonly NamedFailure[],
): Promise<NamedFailure[]> {
  const tests = failures.map(({ test: { name, expected } }) => {
    const end = Math.min(traceLength(expected.trace), EVENTS_SEARCHED_AGAIN);
    return { name, ...scriptTest(scriptOf(expected.trace, end)) };
  });
  return (await runTests(session, tests)).filter(failed);
}

/** Sets aside the failures that the mistakes in `known` account for, and examines what is left. */
async function furtherMistakes(
  session: Session,
  kernel: TestedKernel,
  failures: readonly NamedFailure[],
  known: readonly Recognition[],
): Promise<Recognition[]> {
  const { mend, affects, also } = known.at(-1) ?? {};
  if (known.length === MOST_MISTAKES) return [];
  if (also) return [also];
  if (!mend && !affects) return [];
  const mended = mend ? mending(session, mend) : session;
  const left = (mend ? await failAgain(mended, failures) : failures).filter(
    ({ test, fault }) =>
      fault.at < EVENTS_SEARCHED_AGAIN &&
      !switchesOf(test.expected.trace, fault.at + 1).some((made) =>
        known.some((mistake) => mistake.affects?.(made)),
      ),
  );
  const chosen = choose(left);
  if (chosen === undefined) return [];
  const { mistake } = await examine(mended, kernel, chosen);
  if ([...TOO_VAGUE, ...known.map(({ id }) => id)].includes(mistake.id)) return [];
  return [
    { ...mistake, evidence: `This shows once the mistake above is set aside. ${mistake.evidence}` },
    ...(await furtherMistakes(mended, kernel, left, [...known, mistake])),
  ];
}

/** Null if nothing failed. */
export async function explainFailures(
  { session, ...kernel }: Subject,
  comparisons: readonly Comparison<NamedTest>[],
): Promise<Explanation | null> {
  const failures = comparisons.filter(failed);
  const chosen = choose(failures);
  if (chosen === undefined) return null;
  const { mistake, smallest } = await examine(session, kernel, chosen);
  const further = smallest ? await furtherMistakes(session, kernel, failures, [mistake]) : [];
  const { test, actual, fault } = smallest ?? chosen;
  return {
    diagnosis: diagnosisOf(mistake, kernel.facts),
    ...(further.length > 0 && {
      furtherDiagnoses: further.map((one) => diagnosisOf(one, kernel.facts)),
    }),
    smallestFailingProgram: smallest ? programOf(smallest) : null,
    timeline: timelineOf(smallest ? FILE_NAME : chosen.test.name, test.expected, actual, fault),
  };
}

/** A right kernel gets a timeline too: it shows how this one tells the two returns apart. */
export async function explainSuccess(session: Session): Promise<Explanation> {
  const script = encodeScript([FORK, ...yieldsTo(2, 1)]);
  const [comparison] = await runTests(session, [
    scriptTest(script, { kernelEvents: KERNEL_EVENTS }),
  ]);
  const timeline = comparison?.actual
    ? timelineOf(
        "two processes take turns",
        comparison.test.expected,
        comparison.actual,
        comparison.fault,
      )
    : null;
  return { diagnosis: null, smallestFailingProgram: null, timeline };
}
