/** From failed tests to the smallest failing program, its timeline and a diagnosis. */
import type { Report } from "#protocol";
import { DEFAULT_SOURCE_LIMITS, encodeScript } from "#umix";
import type { HaltCause, KernelFacts, Script, Session } from "#umix";
import { describeDifference } from "../comparing/difference.ts";
import type { Fault } from "../comparing/fault.ts";
import { FORK, yieldsTo } from "../comparing/scripts.ts";
import { failed, scriptCase, tryCases, type FailedTrial } from "../comparing/trial.ts";
import { diagnose } from "../diagnosis/diagnose.ts";
import { Probes } from "../diagnosis/probes.ts";
import { programSource } from "./program-source.ts";
import { callsUpToFault, shrink } from "./shrink.ts";
import { EVENTS_BEFORE_FAULT, timelineOf } from "./timeline.ts";

export type Explanation = Pick<Report, "diagnosis" | "smallestFailingProgram" | "timeline">;

export interface NamedFailure {
  name: string;
  failure: FailedTrial;
}

const FILE_NAME = "smallest-failure.ts";
const KERNEL_EVENTS = 400;
/** A fault within this many events is quick to shrink. */
const SOON = 80;

/** Running into one of these again would cost as much again, and show nothing new. */
const COSTLY: HaltCause[] = ["load-step-limit", "run-step-limit", "memory-limit", "cpu-limit"];

/** The first that fails soon, since a rubric begins with the basics; or else the soonest. */
function choose(failures: readonly NamedFailure[]): NamedFailure | undefined {
  const lateness = ({ failure }: NamedFailure): number => Math.max(failure.fault.at, SOON);
  return failures.toSorted((a, b) => lateness(a) - lateness(b))[0];
}

const isCostly = ({ actual }: FailedTrial): boolean => COSTLY.includes(actual.halt.cause);

/** Runs it again with kernel events. Undefined if it does not fail, or meets a backstop first. */
async function watch(
  session: Session,
  script: Script,
  { at }: Fault,
): Promise<FailedTrial | undefined> {
  const kernelEventsFrom = Math.max(0, at - 2 * EVENTS_BEFORE_FAULT);
  const watched = scriptCase(script, { kernelEvents: KERNEL_EVENTS, kernelEventsFrom });
  return (await tryCases(session, [watched])).filter(failed).find((trial) => !isCostly(trial));
}

function programOf(script: Script, failure: FailedTrial): Report["smallestFailingProgram"] {
  const difference = describeDifference(failure);
  const source = programSource(failure.tried.expected.trace, [
    "The smallest program found on which the kernel goes wrong. Run it with --kernel and without.",
    `Expected: ${difference.expected}`,
    `Instead:  ${difference.actual}`,
  ]);
  if (source.length > DEFAULT_SOURCE_LIMITS.bytes / 2) return null;
  return { fileName: FILE_NAME, source, systemCalls: script.length, difference };
}

async function explainAsItStands(
  facts: KernelFacts,
  { name, failure }: NamedFailure,
): Promise<Explanation> {
  return {
    diagnosis: await diagnose({ facts, failure, wearsOut: false, probes: new Probes(null) }),
    smallestFailingProgram: null,
    timeline: timelineOf(name, failure.tried.expected, failure.actual, failure.fault),
  };
}

/** Null if nothing failed. */
export async function explainFailures(
  session: Session,
  facts: KernelFacts,
  failures: readonly NamedFailure[],
): Promise<Explanation | null> {
  const chosen = choose(failures);
  if (chosen === undefined) return null;
  if (isCostly(chosen.failure)) return explainAsItStands(facts, chosen);

  const { smallest, wearsOut } = await shrink(session, chosen.failure);
  const script = callsUpToFault(smallest);
  const failure = await watch(session, script, smallest.fault);
  if (failure === undefined) return explainAsItStands(facts, chosen);
  return {
    diagnosis: await diagnose({ facts, failure, wearsOut, probes: new Probes(session) }),
    smallestFailingProgram: programOf(script, failure),
    timeline: timelineOf(FILE_NAME, failure.tried.expected, failure.actual, failure.fault),
  };
}

/** A right kernel gets a timeline too: it shows how this one tells the two returns apart. */
export async function explainSuccess(session: Session): Promise<Explanation> {
  const script = encodeScript([FORK, ...yieldsTo(2, 1)]);
  const [trial] = await tryCases(session, [scriptCase(script, { kernelEvents: KERNEL_EVENTS })]);
  const timeline = trial?.actual
    ? timelineOf("there and back", trial.tried.expected, trial.actual, trial.fault)
    : null;
  return { diagnosis: null, smallestFailingProgram: null, timeline };
}
