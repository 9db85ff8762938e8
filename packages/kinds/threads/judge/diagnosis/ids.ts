/** Checks for a MyCreateThread that returned the wrong id, or failed to find a free one. */
import { findStrayIndexRemark } from "#umix";
import { MAXTHREADS } from "../../kind.ts";
import type { RecognisedMistake, ThreadsCheck, FailureEvidence } from "./mistakes.ts";
import { passesFirstCalls } from "./probes.ts";

/**
 * A workload that fills the table and frees an id below the most recently allocated one, so the
 * next search must wrap round.
 */
const WRAPAROUND_WORKLOAD = `create*${MAXTHREADS - 1} yield:3 exit create`;
/** The number of calls in WRAPAROUND_WORKLOAD. */
const WRAPAROUND_CALL_COUNT = MAXTHREADS + 2;

/**
 * Recognises that the last MyCreateThread counted up to MAXTHREADS, and never read the entry of the
 * free id.
 */
async function diagnoseMissingWraparound(
  evidence: FailureEvidence,
  freeId: number,
): Promise<RecognisedMistake | null> {
  const { operations, violation } = evidence;
  const entries = (await evidence.record(operations, violation.at))?.entries ?? [];
  const overflowEntry = entries.find(({ changes }) =>
    changes.some(({ after }) => after === String(MAXTHREADS)),
  );
  const names = entries.flatMap(({ reads }) => reads.map(({ name }) => name));
  if (overflowEntry === undefined || names.some((name) => name.includes(`[${freeId}]`)))
    return null;
  const detail = `Your search for a free id counted up to ${MAXTHREADS}, and never looked at the entry for id ${freeId}.`;
  return { id: "id-search-does-not-wrap", detail, line: overflowEntry.line };
}

/**
 * Diagnoses a wrong result of MyCreateThread. If the expected id is not above the most recently
 * allocated one, the search for a free id had to wrap round, and an extra workload shows why it
 * failed.
 */
export const createsWrongId: ThreadsCheck = async (evidence) => {
  const { violation, run } = evidence;
  if (violation.rule !== "ids") return null;
  const { result, expectedResult, previouslyAllocatedId } = violation.facts;
  if (expectedResult === -1) return { id: "never-refuses" };
  const isPastTheTable = result !== null && result >= MAXTHREADS;
  if (expectedResult > previouslyAllocatedId || (result !== -1 && !isPastTheTable))
    return { id: "wrong-id" };
  if (isPastTheTable)
    return { id: "id-search-does-not-wrap", line: findStrayIndexRemark(run)?.position?.line };
  if (!(await passesFirstCalls(evidence, WRAPAROUND_WORKLOAD, WRAPAROUND_CALL_COUNT)))
    return (await diagnoseMissingWraparound(evidence, expectedResult)) ?? { id: "id-not-reused" };
  if (expectedResult !== previouslyAllocatedId) return { id: "id-not-reused", isUnsure: true };
  return {
    id: "id-search-skips-the-last",
    detail: "Your package reuses freed ids, except for the most recently allocated one.",
  };
};

/**
 * Recognises a thread package that halts when MyCreateThread is called with a full thread table.
 */
export const failsWhenFull: ThreadsCheck = async (evidence) => {
  const { violation, operations } = evidence;
  if (violation.rule !== "halts" || operations.at(-1)?.kind !== "create") return null;
  if (violation.state.readyCount < MAXTHREADS - 1) return null;
  const { violation: whenFull } = await evidence.probe(`create*${MAXTHREADS}`);
  const failsInSameWay = whenFull?.at === MAXTHREADS && whenFull.rule === "halts";
  return failsInSameWay
    ? { id: "never-refuses", detail: `${MAXTHREADS} threads were live.` }
    : null;
};
