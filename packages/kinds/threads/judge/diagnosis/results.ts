/** The right thread went on, but its yield returned the wrong id. A theory must predict every probe. */
import type { ResultFacts } from "../../violation.ts";
import type { Found, ThreadsCheck, Seen } from "./mistakes.ts";

/** In each, the thread that is resumed, the one that it yielded to and the one that yields back all differ. */
const RINGS = [
  { workload: "create*3 yield:3 yield:2 yield:1 yield:3", calls: 7, target: 2 },
  { workload: "create*5 yield:2 yield:4 yield:5 yield:2", calls: 9, target: 4 },
];
const FROM_THREAD_0 = "create*3 yield:3 yield:0 yield:3";

/** Returns the result of each ring's last yield. A right one is "right", and any other failure is null. */
async function resultsOfRings(seen: Seen): Promise<(ResultFacts | "right" | null)[]> {
  const results: (ResultFacts | "right" | null)[] = [];
  for (const { workload, calls } of RINGS) {
    const { status, violation } = await seen.probe(workload);
    if (status === "passed" || (violation !== null && violation.at > calls)) results.push("right");
    else results.push(violation?.rule === "yield-result" ? violation.facts : null);
  }
  return results;
}

/** The compiler has found a path without a result, and the run left MyYieldThread by it. */
function lacksResult({ facts, violation }: Seen): Found | null {
  const warning = facts.warnings.find(
    ({ code, message }) => code === "missing-result" && message.includes("MyYieldThread"),
  );
  return warning?.position?.line === violation.line ? { id: "yield-returns-nothing" } : null;
}

export const returnsWrongId: ThreadsCheck = async (seen) => {
  const { violation } = seen;
  if (violation.rule !== "yield-result") return null;
  const { result, due, caller } = violation.facts;
  if (result === null) return { id: "yield-returns-nothing" };
  const lacking = lacksResult(seen);
  if (lacking !== null) return lacking;

  if (due === -1) {
    const hint =
      "A yield to an id that is not live returns -1 at once. Follow this id through your tests.";
    return { id: "wrong-yield-result", hint };
  }

  const rings = await resultsOfRings(seen);
  const allAre = (predicted: (facts: ResultFacts, ring: number) => number | undefined): boolean =>
    rings.every(
      (one, ring) => one !== null && one !== "right" && one.result === predicted(one, ring),
    );
  const detail = "It does so in two trials with further threads too.";
  if (result === caller && allAre((facts) => facts.caller))
    return { id: "yield-returns-own-id", detail };
  if (allAre((_, ring) => RINGS[ring]?.target)) {
    const inTrials = "In two trials with further threads, it returned its own argument.";
    return { id: "yield-returns-the-target", detail: inTrials };
  }
  if (due === 0 && result === 1 && rings.every((one) => one === "right")) {
    const { violation: other } = await seen.probe(FROM_THREAD_0);
    if (other?.rule === "yield-result" && other.facts.due === 0 && other.facts.result === 1)
      return {
        id: "id-zero-through-longjmp",
        detail: "Yields by other threads are reported rightly.",
      };
  }
  return { id: "wrong-yield-result", isUnsure: true };
};
