/**
 * Checks for a yield that resumed the correct thread but returned the wrong id. A mistake is named
 * only if it explains the results of all the probes, which are short extra workloads.
 */
import type { ResultFacts } from "../../violation.ts";
import type { RecognisedMistake, ThreadsCheck, FailureEvidence } from "./mistakes.ts";

/**
 * Probes in which threads yield in a ring. At the last yield, three ids differ: the resumed
 * thread's, the id that this thread had yielded to (`target`), and the id of the thread that
 * resumes it. `calls` is the number of calls in the workload.
 */
const RINGS = [
  { workload: "create*3 yield:3 yield:2 yield:1 yield:3", calls: 7, target: 2 },
  { workload: "create*5 yield:2 yield:4 yield:5 yield:2", calls: 9, target: 4 },
];
/** A probe in which thread 0 resumes thread 3, whose yield must therefore return 0. */
const FROM_THREAD_0 = "create*3 yield:3 yield:0 yield:3";

/**
 * Returns one item for each ring: "right" if its yields were correct, the facts of a wrong result,
 * or null if it failed in another way.
 */
async function resultsOfRings(
  evidence: FailureEvidence,
): Promise<(ResultFacts | "right" | null)[]> {
  const results: (ResultFacts | "right" | null)[] = [];
  for (const { workload, calls } of RINGS) {
    const { status, violation } = await evidence.probe(workload);
    if (status === "passed" || (violation !== null && violation.at > calls)) results.push("right");
    else results.push(violation?.rule === "yield-result" ? violation.facts : null);
  }
  return results;
}

/**
 * Recognises a missing return statement, if the compiler warned of one in MyYieldThread and the
 * failing call returned at the line of that warning.
 */
function diagnoseMissingReturn({ facts, violation }: FailureEvidence): RecognisedMistake | null {
  const warning = facts.warnings.find(
    ({ code, message }) => code === "missing-result" && message.includes("MyYieldThread"),
  );
  return warning?.position?.line === violation.line ? { id: "yield-returns-nothing" } : null;
}

export const yieldReturnsWrongId: ThreadsCheck = async (evidence) => {
  const { violation } = evidence;
  if (violation.rule !== "yield-result") return null;
  const { result, expectedResult, caller } = violation.facts;
  if (result === null) return { id: "yield-returns-nothing" };
  const missingReturn = diagnoseMissingReturn(evidence);
  if (missingReturn !== null) return missingReturn;

  if (expectedResult === -1) {
    const hint =
      "If no live thread has the id that is passed to MyYieldThread, it must return -1 without switching. Check how your MyYieldThread validates its argument.";
    return { id: "wrong-yield-result", hint };
  }

  const rings = await resultsOfRings(evidence);
  const everyRingReturned = (
    predicted: (facts: ResultFacts, ring: number) => number | undefined,
  ): boolean =>
    rings.every(
      (one, ring) => one !== null && one !== "right" && one.result === predicted(one, ring),
    );
  const detail =
    "In two extra tests with more threads, MyYieldThread also returned the caller's own id.";
  if (result === caller && everyRingReturned((facts) => facts.caller))
    return { id: "yield-returns-own-id", detail };
  if (everyRingReturned((_, ring) => RINGS[ring]?.target)) {
    const targetDetail =
      "In two extra tests with more threads, MyYieldThread returned its own argument.";
    return { id: "yield-returns-the-target", detail: targetDetail };
  }
  if (expectedResult === 0 && result === 1 && rings.every((one) => one === "right")) {
    const { violation: other } = await evidence.probe(FROM_THREAD_0);
    if (
      other?.rule === "yield-result" &&
      other.facts.expectedResult === 0 &&
      other.facts.result === 1
    )
      return {
        id: "id-zero-through-longjmp",
        detail: "The result is correct when any other thread resumes the caller.",
      };
  }
  return { id: "wrong-yield-result", isUnsure: true };
};
