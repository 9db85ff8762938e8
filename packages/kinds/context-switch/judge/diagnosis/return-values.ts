/** Right switches with wrong results. A theory must predict every result of the ordinary probe. */
import { eventAt, type Run } from "#umix";
import { switchesAlike } from "../comparing/fault.ts";
import { switchesOf, type Switch } from "../comparing/switches.ts";
import { failed } from "../comparing/comparison.ts";
import { lineOf, ofKind, type Recogniser } from "./evidence.ts";
import { withResults, type Mend } from "./mending.ts";
import type { MistakeId } from "./mistakes.ts";
import { sourceOfOwnPid, type WayOut } from "./own-pid.ts";

/** One return from Yield. */
interface Result extends Switch, WayOut {
  value: number | string;
  /** Who left in the switch before this one. */
  earlier: number | undefined;
}

function resultsOf(actual: Run, expected: Run): Result[] {
  return switchesOf(expected.trace).flatMap((made, index, all): Result[] => {
    const event = eventAt(actual.trace, made.at);
    if (event?.kind !== "resume") return [];
    const events = actual.kernelEvents.filter(({ at }) => at === made.at);
    const back = events.findIndex(({ kind }) => kind === "second-return");
    const steps = back === -1 ? [] : events.slice(back);
    return [{ ...made, value: event.value, earlier: all[index - 1]?.from, steps }];
  });
}

interface Theory {
  id: MistakeId;
  /** What Yield returned. */
  claim: string;
  holds: (result: Result, example: Result) => boolean;
  /** The result depends on earlier switches, so any wrong one may be this mistake's doing. */
  hasMemory?: true;
}

const THEORIES: Theory[] = [
  { id: "returns-nothing", claim: "no value", holds: ({ value }) => value === "undefined" },
  {
    id: "returns-no-pid",
    claim: "something that is not an integer",
    holds: ({ value }) => typeof value === "string",
  },
  {
    id: "returns-a-constant",
    claim: "one and the same number",
    holds: ({ value }, example) => value === example.value,
  },
  {
    id: "returns-the-current-pid",
    claim: "the caller's own pid",
    holds: ({ value, to }) => value === to,
  },
  {
    id: "returns-the-target",
    claim: "the pid that the caller had yielded to",
    holds: ({ value, suspension }) => value === suspension?.target,
  },
  {
    id: "returns-off-by-one",
    claim: "one too little",
    holds: ({ value, from }) => value === from - 1,
  },
  {
    id: "returns-off-by-one",
    claim: "one too much",
    holds: ({ value, from }) => value === from + 1,
  },
  {
    id: "returns-an-old-pid",
    claim: "the process that left one switch earlier",
    holds: ({ value, earlier }) => value === earlier,
    hasMemory: true,
  },
  {
    id: "misses-new-processes",
    claim: "a wrong pid just when the process that left was new",
    holds: ({ value, from, fromIsFresh }) => (value !== from) === fromIsFresh,
    hasMemory: true,
  },
];

function mendFor({ holds, hasMemory }: Theory, example: Result): Mend {
  return (actual, expected) => {
    const explained = resultsOf(actual, expected).filter((one) => hasMemory ?? holds(one, example));
    return withResults(actual, new Map(explained.map(({ at, from }) => [at, from])));
  };
}

export const wrongResults: Recogniser = async (evidence) => {
  const { actual, test, fault } = evidence.failure;
  if (fault.kind !== "return-value") return null;
  const probe = await evidence.probes.ordinary();
  if (!failed(probe) || !switchesAlike(probe.test.expected, probe.actual)) return null;
  const results = resultsOf(probe.actual, probe.test.expected);
  // The theory must also fit the program that the student is shown.
  const shown = resultsOf(actual, test.expected).find(({ at }) => at === fault.at);
  if (shown === undefined) return null;
  const theory = THEORIES.find(({ holds }) =>
    [shown, ...results].every((one) => holds(one, shown)),
  );
  if (theory === undefined) return null;

  const seen = `In a short trial the right processes ran, but Yield returned ${theory.claim}.`;
  const isOwnPid = theory.id === "returns-the-current-pid";
  const source = isOwnPid ? await sourceOfOwnPid(results, probe.actual, evidence) : null;
  return {
    id: source?.id ?? theory.id,
    evidence: source ? `${seen} ${source.evidence}` : seen,
    line: source?.line ?? lineOf(ofKind(shown.steps, "return")[0]),
    mend: mendFor(theory, shown),
  };
};
