/** Until grades are published, nothing that a student receives depends on the hidden tests. */
import type { Policy, Role, SubmissionStatus } from "#protocol";
import { inOrderOfArrival, NO_ADJUSTMENTS, type AssignmentWork, type TurnIn } from "./work.ts";

/** Whether someone in `role` may see scores, whole reports, the grade, and which turn-in counts. */
export function seesHiddenResults(role: Role, policy: Pick<Policy, "publishedAt">): boolean {
  return role !== "student" || policy.publishedAt !== null;
}

/**
 * Returns the status that a student is shown. Once there is a public report it is that report's
 * status, so not even a crash in the hidden tests shows.
 */
export function studentStatus(
  publicStatus: "graded" | "rejected" | null,
  status: SubmissionStatus,
): SubmissionStatus {
  return publicStatus ?? status;
}

/**
 * Returns a student's turn-ins and adjustments for one assignment, without the scores and
 * adjustments that someone in `role` may not see, so that nothing computed from the result can
 * reveal them.
 */
export function asSeenBy(role: Role, work: AssignmentWork): AssignmentWork {
  if (seesHiddenResults(role, work.assignment)) return work;
  return {
    ...work,
    areScoresHidden: true,
    adjustments: { ...NO_ADJUSTMENTS, extension: work.adjustments.extension },
    turnIns: work.turnIns.map(({ id, number, receivedAt, publicStatus = null, status }) => {
      const isRejected = studentStatus(publicStatus, status) === "rejected";
      return { id, number, receivedAt, status: isRejected ? "rejected" : "queued", score: null };
    }),
  };
}

/**
 * If the turn-in `id` was rejected, returns the last graded turn-in before it, and otherwise null.
 * The statuses in `turnIns` must be those that the viewer may see.
 */
export function gradedTurnInBeforeRejected<T extends Omit<TurnIn, "score">>(
  turnIns: readonly T[],
  id: string,
): T | null {
  const inOrder = inOrderOfArrival(turnIns);
  const index = inOrder.findIndex((turnIn) => turnIn.id === id);
  if (inOrder[index]?.status !== "rejected") return null;
  return inOrder.slice(0, index).findLast(({ status }) => status === "graded") ?? null;
}
