/**
 * Recognises a kernel that switches correctly, but makes Yield return the wrong value. Each theory
 * is a guess at what the kernel returns, and is accepted only if it predicts every result of the
 * basic probe, a short extra test in which a few processes yield to one another (see probes.ts).
 */
import { eventAt, type Run } from "#umix";
import { haveSameSwitchOrder } from "../comparing/first-difference.ts";
import { switchesOf, type Switch } from "../comparing/switches.ts";
import { failed } from "../comparing/comparison.ts";
import { lineOf, eventsOfType, type Recogniser } from "./evidence.ts";
import { withResults, type RunCorrection } from "./run-corrections.ts";
import type { MistakeId } from "./mistakes.ts";
import { diagnoseOwnPidResult, type ReturnPath } from "./own-pid.ts";

/** One return from Yield. */
interface YieldResult extends Switch, ReturnPath {
  value: number | string;
  /** The process that gave up the processor in the previous switch. */
  previousFrom: number | undefined;
}

function resultsOf(actual: Run, expected: Run): YieldResult[] {
  return switchesOf(expected.trace).flatMap((contextSwitch, index, all): YieldResult[] => {
    const event = eventAt(actual.trace, contextSwitch.at);
    if (event?.kind !== "resume") return [];
    const events = actual.kernelEvents.filter(({ at }) => at === contextSwitch.at);
    const secondReturnIndex = events.findIndex(({ kind }) => kind === "second-return");
    const steps = secondReturnIndex === -1 ? [] : events.slice(secondReturnIndex);
    return [
      { ...contextSwitch, value: event.value, previousFrom: all[index - 1]?.from, events: steps },
    ];
  });
}

interface Theory {
  id: MistakeId;
  /** Completes the sentence "Yield returned …" in the report. */
  claim: string;
  /** Returns whether `result` fits the theory. `example` is the wrong result in the report. */
  predicts: (result: YieldResult, example: YieldResult) => boolean;
  /**
   * True if the kernel's wrong result depends on earlier switches. Every wrong result is then
   * attributed to this mistake, and not only those that `predicts` predicts.
   */
  dependsOnHistory?: true;
}

const THEORIES: Theory[] = [
  { id: "returns-nothing", claim: "no value", predicts: ({ value }) => value === "undefined" },
  {
    id: "returns-no-pid",
    claim: "something that is not an integer",
    predicts: ({ value }) => typeof value === "string",
  },
  {
    id: "returns-a-constant",
    claim: "the same number every time",
    predicts: ({ value }, example) => value === example.value,
  },
  {
    id: "returns-the-current-pid",
    claim: "the caller's own pid",
    predicts: ({ value, to }) => value === to,
  },
  {
    id: "returns-the-target",
    claim: "the pid that the caller had yielded to",
    predicts: ({ value, suspension }) => value === suspension?.target,
  },
  {
    id: "returns-off-by-one",
    claim: "the correct pid minus 1",
    predicts: ({ value, from }) => value === from - 1,
  },
  {
    id: "returns-off-by-one",
    claim: "the correct pid plus 1",
    predicts: ({ value, from }) => value === from + 1,
  },
  {
    id: "returns-an-old-pid",
    claim: "the pid that was correct one switch earlier",
    predicts: ({ value, previousFrom }) => value === previousFrom,
    dependsOnHistory: true,
  },
  {
    id: "misses-new-processes",
    claim:
      "a wrong pid whenever the process that gave up the processor had never given it up before",
    predicts: ({ value, from, isFirstSuspension }) => (value !== from) === isFirstSuspension,
    dependsOnHistory: true,
  },
];

/**
 * Returns a function that takes a run, and corrects each result of Yield that the theory explains.
 */
function correctionFor(
  { predicts, dependsOnHistory }: Theory,
  example: YieldResult,
): RunCorrection {
  return (actual, expected) => {
    const explained = resultsOf(actual, expected).filter(
      (one) => dependsOnHistory ?? predicts(one, example),
    );
    return withResults(actual, new Map(explained.map(({ at, from }) => [at, from])));
  };
}

export const returnsWrongValue: Recogniser = async (evidence) => {
  const { actual, test, fault } = evidence.failure;
  if (fault.kind !== "return-value") return null;
  const probe = await evidence.probes.basic();
  if (!failed(probe) || !haveSameSwitchOrder(probe.test.expected, probe.actual)) return null;
  const results = resultsOf(probe.actual, probe.test.expected);
  // The theory must also fit the program that the student is shown.
  const shown = resultsOf(actual, test.expected).find(({ at }) => at === fault.at);
  if (shown === undefined) return null;
  const theory = THEORIES.find(({ predicts }) =>
    [shown, ...results].every((one) => predicts(one, shown)),
  );
  if (theory === undefined) return null;

  const observation = `In a short extra test, the right processes ran, but Yield returned ${theory.claim}.`;
  const isOwnPid = theory.id === "returns-the-current-pid";
  const source = isOwnPid ? await diagnoseOwnPidResult(results, probe.actual, evidence) : null;
  return {
    id: source?.id ?? theory.id,
    evidence: source ? `${observation} ${source.evidence}` : observation,
    line: source?.line ?? lineOf(eventsOfType(shown.events, "return")[0]),
    removeEffects: correctionFor(theory, shown),
  };
};
