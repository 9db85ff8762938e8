/**
 * A few API routes have their own polling interval, because their responses can change sooner than
 * the page's general reload (see use-live-updates.ts) would show.
 */
import type { ApiResponse, SubmissionStatus } from "#protocol";
import type { ReadOnlyRouteName } from "./client.ts";

export function isUnderWay(status: SubmissionStatus): boolean {
  return status === "queued" || status === "running";
}

function pollIntervalWhileGrading(
  submissions: readonly { status: SubmissionStatus }[],
): number | false {
  return submissions.some(({ status }) => isUnderWay(status)) && 1000;
}

/**
 * For each such route, a function returns the milliseconds until the next poll, or false to stop
 * polling.
 */
export const POLL_INTERVALS: {
  [Name in ReadOnlyRouteName]?: (response: ApiResponse<Name>) => number | false;
} = {
  getSubmission: (submission) =>
    submission.isFindingCause ? 1000 : pollIntervalWhileGrading([submission]),
  getStanding: ({ submissions }) => pollIntervalWhileGrading(submissions),
  listOwnStandings: ({ standings }) =>
    pollIntervalWhileGrading(standings.flatMap(({ submissions }) => submissions)),
  getOperations: () => 3000,
  getPush: () => 3000,
};
