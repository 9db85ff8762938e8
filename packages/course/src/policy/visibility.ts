/** Until grades are published, nothing that a student receives depends on the hidden tests. */
import type { Policy, Role, SubmissionStatus } from "#protocol";
import { inOrderOfArrival, type TurnIn } from "./grade.ts";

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

/** For a rejected turn-in, the last graded one before it. Give statuses as the viewer sees them. */
export function earlierStanding<T extends Omit<TurnIn, "score">>(
  turnIns: readonly T[],
  id: string,
): T | null {
  const inOrder = inOrderOfArrival(turnIns).map(({ turnIn }) => turnIn);
  const index = inOrder.findIndex((turnIn) => turnIn.id === id);
  if (inOrder[index]?.status !== "rejected") return null;
  return inOrder.slice(0, index).findLast(({ status }) => status === "graded") ?? null;
}
