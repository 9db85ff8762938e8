/** The few answers that change faster than live updates follow, and so are also asked for alone. */
import type { ApiResponse, SubmissionStatus } from "#protocol";
import type { ReadName } from "./client.ts";

export function isUnderWay(status: SubmissionStatus): boolean {
  return status === "queued" || status === "running";
}

function whileGrading(submissions: readonly { status: SubmissionStatus }[]): number | false {
  return submissions.some(({ status }) => isUnderWay(status)) && 1000;
}

/** Each gives the milliseconds until the route is asked again, or false for no need. */
export const PACES: { [Name in ReadName]?: (answer: ApiResponse<Name>) => number | false } = {
  getSubmission: (submission) => (submission.isFindingCause ? 1000 : whileGrading([submission])),
  getStanding: ({ submissions }) => whileGrading(submissions),
  listOwnStandings: ({ standings }) =>
    whileGrading(standings.flatMap(({ submissions }) => submissions)),
  getOperations: () => 3000,
  getPush: () => 3000,
};
