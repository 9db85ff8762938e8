/** Right switches with wrong results. A theory must predict every result of the ordinary probe. */
import { eventAt, type Run } from "#umix";
import { switchesAlike } from "../comparing/fault.ts";
import { switchesOf, type Switch } from "../comparing/switches.ts";
import { failed, type FailedTrial } from "../comparing/trial.ts";
import { lineOf, ofKind, type Recogniser, type Recognition } from "./evidence.ts";
import type { MistakeId } from "./mistakes.ts";
import { sourceOfOwnPid, type Resumption } from "./own-pid.ts";

/** One return from Yield. */
interface Result extends Switch, Resumption {
  value: number | string;
  /** Who left in the switch before this one. */
  earlier: number | undefined;
}

function resultsOf({ tried, actual }: FailedTrial): Result[] {
  return switchesOf(tried.expected.trace).flatMap((made, index, all): Result[] => {
    const event = eventAt(actual.trace, made.at);
    if (event?.kind !== "resume") return [];
    const events = actual.kernelEvents.filter(({ at }) => at === made.at);
    const back = events.findIndex(({ kind }) => kind === "second-return");
    const steps = back === -1 ? [] : events.slice(back);
    return [{ ...made, value: event.value, earlier: all[index - 1]?.from, steps }];
  });
}

type Theory = [MistakeId, claim: string, holds: (result: Result, example: Result) => boolean];

const THEORIES: Theory[] = [
  ["returns-nothing", "no value", ({ value }) => value === "undefined"],
  ["returns-no-pid", "something that is not an integer", ({ value }) => typeof value === "string"],
  ["returns-a-constant", "the same number", ({ value }, example) => value === example.value],
  ["returns-the-current-pid", "the caller's own pid", ({ value, to }) => value === to],
  [
    "returns-the-target",
    "the pid that the caller had yielded to",
    ({ value, suspension }) => value === suspension?.target,
  ],
  ["returns-off-by-one", "one too little", ({ value, from }) => value === from - 1],
  ["returns-off-by-one", "one too much", ({ value, from }) => value === from + 1],
  [
    "returns-an-old-pid",
    "the process that left one switch earlier",
    ({ value, earlier }) => value === earlier,
  ],
];

function describeResult({ to, from, value }: Result): string {
  const got = value === "undefined" ? "" : ` got ${value}, and`;
  return `process ${to}${got} should have got ${from}`;
}

function recognise(results: Result[], wrong: Result, run: Run): Recognition | null {
  const line = lineOf(ofKind(wrong.steps, "return")[0]);
  const theory = THEORIES.find(([, , holds]) => results.every((result) => holds(result, wrong)));
  if (theory) {
    const [id, claim] = theory;
    const evidence = `Every switch is right, but Yield always returns ${claim}: ${describeResult(wrong)}.`;
    const traced = id === "returns-the-current-pid" ? sourceOfOwnPid(results, run) : null;
    if (traced === null) return { id, evidence, line };
    return { id: traced.id, evidence: `${evidence} ${traced.source}`, line };
  }
  if (results.every(({ value, from, fromIsFresh }) => (value !== from) === fromIsFresh)) {
    const evidence = `Yield is wrong just when the process that leaves is new: ${describeResult(wrong)}.`;
    return { id: "misses-new-processes", evidence, line };
  }
  return null;
}

export const wrongResults: Recogniser = async ({ failure, probes }) => {
  if (failure.fault.kind !== "return-value") return null;
  const probe = await probes.ordinary();
  if (!failed(probe) || !switchesAlike(probe.tried.expected, probe.actual)) return null;
  const results = resultsOf(probe);
  // The example is from the program that the student is shown.
  const wrong = resultsOf(failure).find(({ at }) => at === failure.fault.at);
  return wrong && results.length > 0 ? recognise(results, wrong, probe.actual) : null;
};
