import { kindsOfAssignmentNumber } from "#kinds";
import type { Client, Me, StudentAssignment, Submission } from "#protocol";
import { waitForCauseOfFailure } from "../../../report/await-cause.ts";
import { formatComments } from "../../../report/remarks.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { style } from "../../../terminal/style.ts";
import { kindOfFolder } from "../folder/kind.ts";
import { assignmentOf } from "../folder/kit.ts";
import { connectToCourseServer } from "./folder-server.ts";
import { timeoutOption } from "./timeout.ts";
import { formatReceipt } from "./receipt.ts";
import { formatResults } from "./results.ts";

/**
 * The student's standing (deadline, turn-ins and grade) on one assignment, with the server that it
 * came from and a client for that server.
 */
export interface OwnStanding {
  client: Client;
  server: Me["server"];
  standing: StudentAssignment;
}

/**
 * Returns the assignment that the student named. If they named none, it returns the assignments
 * that the current folder is for, or else all of the course's assignments.
 */
async function assignmentsToShow(client: Client, givenName: string | undefined): Promise<string[]> {
  if (givenName !== undefined) return [givenName.toLowerCase()];
  const all = (await client.listAssignments(timeoutOption())).assignments.map(({ name }) => name);
  const folderKind = await kindOfFolder(".");
  if (folderKind === undefined) return all;
  const folderAssignments = await Promise.all(
    kindsOfAssignmentNumber(folderKind.number).map((kind) => assignmentOf(undefined, kind, ".")),
  );
  return folderAssignments.filter((name, index) => index === 0 || all.includes(name));
}

export async function fetchOwnStandings(
  givenName: string | undefined,
): Promise<[OwnStanding, ...OwnStanding[]]> {
  const client = await connectToCourseServer();
  const { person, server } = await client.getMe(timeoutOption());
  const standings = (await assignmentsToShow(client, givenName)).map(async (assignment) => {
    const standing = await client.getStanding({
      params: { assignment, login: person.login },
      ...timeoutOption(),
    });
    return { client, server, standing };
  });
  // The list is never empty, because a course always has at least one assignment.
  return (await Promise.all(standings)) as [OwnStanding, ...OwnStanding[]];
}

export function fetchSubmission(
  { client }: Pick<OwnStanding, "client">,
  id: string,
): Promise<Submission> {
  return client.getSubmission({ params: { id }, ...timeoutOption() });
}

/**
 * Fetches a turn-in. If the server is still searching for the line that causes a test to fail, this
 * waits a short while for the result.
 */
export async function fetchSubmissionWithCause(
  ownStanding: Pick<OwnStanding, "client">,
  id: string,
): Promise<Submission> {
  return waitForCauseOfFailure(ownStanding.client, await fetchSubmission(ownStanding, id));
}

/**
 * Formats a turn-in with its report. Source lines are quoted from the server's copy, since the file
 * on disk may have changed.
 */
export async function describeSubmission(
  ownStanding: Omit<OwnStanding, "server">,
  id: string,
  verbose = false,
): Promise<string> {
  const [submission, { fileName, text }] = await Promise.all([
    fetchSubmissionWithCause(ownStanding, id),
    ownStanding.client.getSubmissionSource({ params: { id }, ...timeoutOption() }),
  ]);
  const by = submission.byStaff ? ", turned in by staff" : "";
  return [
    style.bold(`Turn-in ${submission.number}: ${escapeLine(fileName)}${by}`),
    formatReceipt(submission, ownStanding.standing.assignment.timezone),
    "",
    formatResults(submission, { name: fileName, text }, verbose),
    ...formatComments({ name: fileName, text }, submission.comments),
  ].join("\n");
}
