/** Until grades are published, nothing that a student receives depends on the hidden tests. */
import type { Policy, Role, SubmissionStatus } from "#protocol";
import { inOrderOfArrival, NO_ADJUSTMENTS, type TermWork, type TurnIn } from "./work.ts";

/** Scores, whole reports, the grade, and which turn-in counts. */
export function seesHiddenResults(role: Role, policy: Pick<Policy, "publishedAt">): boolean {
  return role !== "student" || policy.publishedAt !== null;
}

/** Once there is a public report, not even a crash in the hidden tests changes this. */
export function studentStatus(
  publicStatus: "graded" | "rejected" | null,
  status: SubmissionStatus,
): SubmissionStatus {
  return publicStatus ?? status;
}

/** Removes all that someone in `role` may not know, so that nothing computed from it can tell. */
export function asSeenBy(role: Role, work: TermWork): TermWork {
  if (seesHiddenResults(role, work.assignment)) return work;
  return {
    ...work,
    isHidden: true,
    adjustments: { ...NO_ADJUSTMENTS, extension: work.adjustments.extension },
    turnIns: work.turnIns.map(({ id, number, receivedAt, publicStatus = null, status }) => {
      const isRejected = studentStatus(publicStatus, status) === "rejected";
      return { id, number, receivedAt, status: isRejected ? "rejected" : "queued", score: null };
    }),
  };
}

/** For a rejected turn-in, the last graded one before it. Give statuses as the viewer sees them. */
export function earlierStanding<T extends Omit<TurnIn, "score">>(
  turnIns: readonly T[],
  id: string,
): T | null {
  const inOrder = inOrderOfArrival(turnIns);
  const index = inOrder.findIndex((turnIn) => turnIn.id === id);
  if (inOrder[index]?.status !== "rejected") return null;
  return inOrder.slice(0, index).findLast(({ status }) => status === "graded") ?? null;
}
