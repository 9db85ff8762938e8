import { kindsNumbered } from "#kinds";
import type { Client, Me, Standing, Submission } from "#protocol";
import { awaitCause } from "../../../report/await-cause.ts";
import { formatComments } from "../../../report/remarks.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { style } from "../../../terminal/style.ts";
import { kindOfFolder } from "../folder/kind.ts";
import { assignmentOf } from "../folder/kit.ts";
import { connectForFolder } from "./folder-server.ts";
import { withTimeout } from "./timeout.ts";
import { formatReceipt } from "./receipt.ts";
import { formatResults } from "./results.ts";

/** The student's standing (deadline, turn-ins and grade) on one assignment, with its server. */
export interface OwnStanding {
  client: Client;
  server: Me["server"];
  standing: Standing;
}

/**
 * Returns the assignment that the student named. Without one, it returns those that this folder is
 * for, or else all of the course's.
 */
async function assignmentsToShow(client: Client, named: string | undefined): Promise<string[]> {
  if (named !== undefined) return [named.toLowerCase()];
  const all = (await client.listAssignments(withTimeout())).assignments.map(({ name }) => name);
  const first = await kindOfFolder(".");
  if (first === undefined) return all;
  const here = await Promise.all(
    kindsNumbered(first.number).map((kind) => assignmentOf(undefined, kind, ".")),
  );
  return here.filter((name, index) => index === 0 || all.includes(name));
}

export async function fetchOwnStandings(
  named: string | undefined,
): Promise<[OwnStanding, ...OwnStanding[]]> {
  const client = await connectForFolder();
  const { person, server } = await client.getMe(withTimeout());
  const standings = (await assignmentsToShow(client, named)).map(async (assignment) => {
    const standing = await client.getStanding({
      params: { assignment, login: person.login },
      ...withTimeout(),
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
  return client.getSubmission({ params: { id }, ...withTimeout() });
}

/**
 * Fetches a turn-in. If the server is still searching for the line that causes a test to fail, this
 * waits a short while for the result.
 */
export async function fetchSubmissionWithCause(
  own: Pick<OwnStanding, "client">,
  id: string,
): Promise<Submission> {
  return awaitCause(own.client, await fetchSubmission(own, id));
}

/**
 * Formats a turn-in with its report. Source lines are quoted from the server's copy, since the file
 * on disk may have changed.
 */
export async function describeSubmission(
  own: Omit<OwnStanding, "server">,
  id: string,
  verbose = false,
): Promise<string> {
  const [submission, { fileName, text }] = await Promise.all([
    fetchSubmissionWithCause(own, id),
    own.client.getSubmissionSource({ params: { id }, ...withTimeout() }),
  ]);
  const by = submission.byStaff ? ", turned in by staff" : "";
  return [
    style.bold(`Turn-in ${submission.number}: ${escapeLine(fileName)}${by}`),
    formatReceipt(submission, own.standing.assignment.timezone),
    "",
    formatResults(submission, { name: fileName, text }, verbose),
    ...formatComments({ name: fileName, text }, submission.comments),
  ].join("\n");
}
