/** Checks for a MyCreateThread that returned the wrong id, or failed to find a free one. */
import { strayIndexIn } from "#umix";
import { MAXTHREADS } from "../../kind.ts";
import type { Found, ThreadsCheck, FailureEvidence } from "./mistakes.ts";
import { passesFirstCalls } from "./probes.ts";

/**
 * A workload that fills the table and frees an id below the most recently allocated one, so the
 * next search must wrap round.
 */
const WRAPAROUND_WORKLOAD = `create*${MAXTHREADS - 1} yield:3 exit create`;
/** The number of calls in WRAPAROUND_WORKLOAD. */
const WRAPAROUND_CALLS = MAXTHREADS + 2;

/**
 * Recognises that the last MyCreateThread counted up to MAXTHREADS, and never read the entry of the
 * free id.
 */
async function countsPastTheTable(evidence: FailureEvidence, free: number): Promise<Found | null> {
  const { operations, violation } = evidence;
  const entries = (await evidence.record(operations, violation.at))?.entries ?? [];
  const past = entries.find(({ changes }) =>
    changes.some(({ after }) => after === String(MAXTHREADS)),
  );
  const names = entries.flatMap(({ reads }) => reads.map(({ name }) => name));
  if (past === undefined || names.some((name) => name.includes(`[${free}]`))) return null;
  const detail = `Your search for a free id counted up to ${MAXTHREADS}, and never looked at the entry for id ${free}.`;
  return { id: "id-search-does-not-wrap", detail, line: past.line };
}

/**
 * Diagnoses a wrong result of MyCreateThread. If the expected id is not above the most recently
 * allocated one, the search for a free id had to wrap round, and an extra workload shows why it
 * failed.
 */
export const createsWrongId: ThreadsCheck = async (evidence) => {
  const { violation, run } = evidence;
  if (violation.rule !== "ids") return null;
  const { result, due, givenBefore } = violation.facts;
  if (due === -1) return { id: "never-refuses" };
  const isPastTheTable = result !== null && result >= MAXTHREADS;
  if (due > givenBefore || (result !== -1 && !isPastTheTable)) return { id: "wrong-id" };
  if (isPastTheTable)
    return { id: "id-search-does-not-wrap", line: strayIndexIn(run)?.position?.line };
  if (!(await passesFirstCalls(evidence, WRAPAROUND_WORKLOAD, WRAPAROUND_CALLS)))
    return (await countsPastTheTable(evidence, due)) ?? { id: "id-not-reused" };
  if (due !== givenBefore) return { id: "id-not-reused", isUnsure: true };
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
  if (violation.state.waiting < MAXTHREADS - 1) return null;
  const { violation: whenFull } = await evidence.probe(`create*${MAXTHREADS}`);
  const failsAlike = whenFull?.at === MAXTHREADS && whenFull.rule === "halts";
  return failsAlike ? { id: "never-refuses", detail: `${MAXTHREADS} threads were live.` } : null;
};
