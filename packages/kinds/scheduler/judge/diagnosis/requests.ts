/**
 * Diagnoses a call of MyRequestCPUrate (a request for a share of the CPU) that returned the wrong
 * result. Each probe, which is a short extra workload, repeats the request after fewer events, to
 * find which earlier event matters.
 */
import type { RequestFacts } from "../../violation.ts";
import type { SchedulerFinding, SchedulerCheck, FailureEvidence } from "./mistakes.ts";

/**
 * Returns a workload in which a process without a share makes the same request, after one other
 * process has reserved the same total.
 */
function minimalWorkloadFor({ percent, others }: RequestFacts): string {
  const earlier = others > 0 ? `request:${others}@2` : "";
  return `proportional fork ${earlier} request:${percent}@1`;
}

async function returnsWrongResultIn(evidence: FailureEvidence, workload: string): Promise<boolean> {
  return (await evidence.probe(workload)).violation?.rule === "request-result";
}

/**
 * Returns whether the kernel adds the caller's new share to its old share, instead of replacing it.
 * Such a kernel lets a process with 60% ask for 40%, but not for 41%.
 */
async function countsOldShare(facts: RequestFacts, evidence: FailureEvidence): Promise<boolean> {
  return (
    facts.held > 0 &&
    (await returnsWrongResultIn(evidence, "proportional request:60 request:41")) &&
    (await evidence.passes("proportional request:60 request:40"))
  );
}

async function keepsShareAfterExit(evidence: FailureEvidence): Promise<boolean> {
  const afterExit = (percent: number): string =>
    `proportional fork request:60@2 exit@2 request:${percent}@1`;
  return (
    evidence.operations.some(({ kind }) => kind === "exit") &&
    (await returnsWrongResultIn(evidence, afterExit(41))) &&
    (await evidence.passes(afterExit(40)))
  );
}

async function diagnoseRequest(
  facts: RequestFacts,
  evidence: FailureEvidence,
): Promise<SchedulerFinding> {
  const { percent, due: expectedResult, isOpposite } = facts;
  const id = expectedResult === -1 ? "refusal-returns-zero" : "refuses-a-good-request";
  if (percent === 0 && (await evidence.passes("proportional request:1")))
    return { id: "request-for-zero" };
  if (!isOpposite)
    return {
      id,
      hint: "MyRequestCPUrate must return 0 to grant a request, and -1 to refuse it. No other result is allowed.",
    };
  if (await returnsWrongResultIn(evidence, minimalWorkloadFor(facts))) return { id };
  if (expectedResult === 0 && (await countsOldShare(facts, evidence))) {
    const detail =
      "In an extra test, a process that held 60% was allowed to change to 40%, but not to 41%.";
    return { id: "old-share-counted", detail };
  }
  if (expectedResult === 0 && (await keepsShareAfterExit(evidence))) {
    const detail =
      "In an extra test, after a process with 60% had exited, your kernel granted 40% but refused 41%.";
    return { id: "share-not-freed", detail };
  }
  return {
    id,
    isUnsure: true,
    hint: "How much does your data say is reserved? Follow that total through each earlier fork, exit and request.",
  };
}

export const mishandlesRequest: SchedulerCheck = async (evidence) => {
  const { violation } = evidence;
  if (violation.rule !== "request-result") return null;
  const found = await diagnoseRequest(violation.facts, evidence);
  // A share that was not freed is a mistake in EndingProc, so the line in MyRequestCPUrate would
  // mislead.
  return { ...found, line: found.id === "share-not-freed" ? null : violation.state.requestLine };
};
