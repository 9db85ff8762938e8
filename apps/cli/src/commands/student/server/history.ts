import { writeFile } from "node:fs/promises";
import {
  describeLateness,
  receiptSchema,
  type StudentAssignment,
  type SubmissionSummary,
} from "#protocol";
import { pluralise } from "#umix";
import { Failure, UsageFailure } from "../../../failure.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { print, printFile, printJson, printToStderr } from "../../../terminal/print.ts";
import { formatTable } from "../../../terminal/table.ts";
import { formatTime } from "../../../terminal/time.ts";
import { markNewsSeen } from "./news.ts";
import { timeoutOption } from "./timeout.ts";
import {
  describeSubmission,
  fetchSubmissionWithCause,
  fetchOwnStandings,
  fetchSubmission,
  type OwnStanding,
} from "./standing.ts";

export interface HistoryOptions {
  assignment?: string;
  output?: string;
  /** The path at which to save the smallest failing program. */
  failingProgram?: string;
  receipt?: boolean;
  json?: boolean;
  verbose?: boolean;
}

/**
 * Runs `umix history`. A standing is a student's deadline, turn-ins and grade on one assignment.
 */
export async function history(number: number | undefined, options: HistoryOptions): Promise<void> {
  const { output, failingProgram, receipt, json } = options;
  const saves = output !== undefined || failingProgram !== undefined;
  if (number === undefined && (saves || receipt)) {
    throw new UsageFailure("Which turn-in?", "Give its number, as in umix history 2 -o old.ts.");
  }
  const [ownStanding, ...others] = await fetchOwnStandings(options.assignment);
  if (others.length > 0) {
    const names = others.map(({ standing }) => standing.assignment.name).join(", ");
    printToStderr(
      `Showing your turn-ins for ${ownStanding.standing.assignment.name}. To see another assignment (${names}), add --assignment and its name.`,
    );
  }
  const { submissions } = ownStanding.standing;
  if (number === undefined) {
    return json
      ? submissions.toReversed().forEach(printJson)
      : print(formatList(ownStanding.standing));
  }
  const chosen = submissions.find((submission) => submission.number === number);
  if (chosen === undefined) {
    const made = pluralise(submissions.length, "turn-in");
    const isWithdrawn = submissions.some((other) => other.number > number);
    const why = isWithdrawn ? "staff have withdrawn it" : `you have ${made}`;
    throw new Failure(`There is no turn-in ${number}: ${why}.`);
  }
  if (receipt) return printJson(receiptSchema.parse(chosen));
  if (output !== undefined) {
    const file = await ownStanding.client.downloadSubmission({
      params: { id: chosen.id },
      ...timeoutOption(),
    });
    await save(output, file.bytes);
  }
  if (failingProgram !== undefined)
    await save(failingProgram, await smallestProgram(ownStanding, chosen));
  if (saves) return;
  if (json) return printJson(await fetchSubmission(ownStanding, chosen.id));
  print(await describeSubmission(ownStanding, chosen.id, options.verbose));
  await markNewsSeen(
    ownStanding.client,
    ownStanding.standing,
    (item) => item.kind === "comment" && item.turnIn.id === chosen.id,
  );
}

function formatList({ submissions, assignment, grade }: StudentAssignment): string {
  if (submissions.length === 0) return "You have not turned in anything.";
  const table = formatTable(submissions.toReversed(), [
    { heading: "#", cell: (row) => row.number, align: "right" },
    { heading: "Received", cell: (row) => formatTime(row.receivedAt, assignment.timezone) },
    { heading: "", cell: describeLateness },
    { heading: "File", cell: (row) => row.fileName },
    { heading: "Result", cell: describeResult },
    { heading: "", cell: (row) => (row.id === grade?.submissionId ? "counts" : null) },
  ]);
  return `${table}\n\nTo see turn-in N, run umix history N. To download its file, run umix history N -o FILE.`;
}

function describeResult({ status, score, maxScore, publicTests }: SubmissionSummary): string {
  if (status === "rejected") return "rejected";
  if (score !== undefined) return `${score} of ${maxScore} points`;
  if (publicTests) return `${publicTests.passed} of ${publicTests.total} public tests`;
  return status === "error" ? "server error (not a zero)" : "not tested yet";
}

async function smallestProgram(
  ownStanding: OwnStanding,
  { id }: SubmissionSummary,
): Promise<string> {
  const { report, publicReport, isFindingCause } = await fetchSubmissionWithCause(ownStanding, id);
  const program = (report ?? publicReport)?.smallestFailingProgram;
  if (program) return program.source;
  if (isFindingCause)
    throw new Failure(
      "The server is still looking for the smallest failing program.",
      "Try again soon.",
    );
  throw new Failure(
    report
      ? "That turn-in has no failing program."
      : "The smallest failing program is shown once grades are published.",
  );
}

async function save(path: string, content: Uint8Array | string): Promise<void> {
  if (path === "-") return printFile(content);
  await writeFile(path, content, { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EEXIST") throw error;
    throw new Failure(`${path} exists already, and was left as it is.`, "Choose another name.");
  });
  print(`Saved ${escapeLine(path)}.`);
}
