/** Right switches with wrong results. A theory must predict every result of the ordinary probe. */
import { eventAt, type KernelEvent, type Variable } from "#umix";
import { switchesAlike } from "../comparing/fault.ts";
import { switchesOf, type Switch } from "../comparing/switches.ts";
import { failed, type FailedTrial } from "../comparing/trial.ts";
import { lineOf, ofKind, type Recogniser, type Recognition } from "./evidence.ts";
import type { MistakeId } from "./mistakes.ts";

/** One return from Yield. */
interface Result extends Switch {
  value: number | string;
  /** Who left in the switch before this one. */
  earlier: number | undefined;
  /** What the kernel did from the second return on. */
  steps: KernelEvent[];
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

type Theory = [MistakeId, claim: string, holds: (result: Result, first: Result) => boolean];

const THEORIES: Theory[] = [
  ["returns-nothing", "no value", ({ value }) => value === "undefined"],
  ["returns-no-pid", "something that is not an integer", ({ value }) => typeof value === "string"],
  ["returns-a-constant", "the same number", ({ value }, first) => value === first.value],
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

/** A variable that holds the resumed process's pid each time. */
function holderOfOwnPid(
  results: readonly Result[],
  variablesOf: (steps: KernelEvent[]) => Variable[] | undefined,
): string | undefined {
  const holds = ({ value }: Variable, pid: number): boolean =>
    value.match(/-?\d+/g)?.includes(String(pid)) ?? false;
  const holders = results.map(({ steps, to }) =>
    (variablesOf(steps) ?? []).filter((variable) => holds(variable, to)).map(({ name }) => name),
  );
  return holders[0]?.find((name) => holders.every((names) => names.includes(name)));
}

/**
 * A process can get its own pid from a static, from GetCurProc or from its stack. One is named
 * only when the others are ruled out.
 */
function sourceOfOwnPid(results: readonly Result[]): { id: MistakeId; source: string } | null {
  const watched = results.filter(({ steps }) => steps.at(-1)?.kind === "return");
  const steps = watched[0]?.steps;
  if (steps === undefined) return null;
  if (ofKind(steps, "get-cur-proc").length > 0) return null;
  const shared = holderOfOwnPid(watched, (steps) => steps.at(-1)?.statics);
  const local = holderOfOwnPid(watched, (steps) => steps[0]?.locals);
  if (shared !== undefined) {
    const source = `By then, that is what "${shared}" holds.`;
    return local === undefined ? { id: "returns-the-current-pid", source } : null;
  }
  const variable = local === undefined ? "a local" : `the local variable "${local}"`;
  return { id: "pid-in-a-local", source: `The value comes from ${variable}.` };
}

function describeResult({ to, from, value }: Result): string {
  const got = value === "undefined" ? "" : ` got ${value}, and`;
  return `process ${to}${got} should have got ${from}`;
}

function recognise(results: Result[], first: Result, wrong: Result): Recognition | null {
  const line = lineOf(ofKind(wrong.steps, "return")[0]);
  const theory = THEORIES.find(([, , holds]) => results.every((result) => holds(result, first)));
  if (theory) {
    const [id, claim] = theory;
    const evidence = `Every switch is right, but Yield always returns ${claim}: ${describeResult(wrong)}.`;
    const traced = id === "returns-the-current-pid" ? sourceOfOwnPid(results) : null;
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
  const [first] = results;
  // The example is from the program that the student is shown.
  const wrong = resultsOf(failure).find(({ at }) => at === failure.fault.at);
  return first && wrong ? recognise(results, first, wrong) : null;
};
