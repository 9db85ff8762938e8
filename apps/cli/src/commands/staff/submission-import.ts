import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import {
  fileNameOf,
  openArchive,
  openArchivesAmong,
  placeFiles,
  type DownloadFile,
  type Placement,
} from "#downloads";
import { ApiError, type Assignment, type Client } from "#protocol";
import { count } from "#umix";
import { Failure, UsageFailure } from "../../failure.ts";
import { connect } from "../../login/connect.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { printNote, printWarning } from "../../terminal/print.ts";
import { ProgressBar } from "../../terminal/progress.ts";
import type { Column } from "../../terminal/table.ts";
import { configuredZipLimits, fileOnDisk, filesBelow } from "../grading/disk-files.ts";
import { printRows, printWarnings, type JsonOption } from "./define.ts";
import { timeOfTurnIn } from "./turn-in-time.ts";

export interface ImportOptions extends JsonOption {
  assignment?: string;
  at?: string;
  dryRun?: true;
  skipUnmatched?: true;
}

interface Outcome {
  file: string;
  login: string | null;
  status: "matched" | "imported" | "already-imported" | "skipped" | "refused";
  submissionId: string | null;
  problem: string | null;
}

const COLUMNS: Column<Outcome>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "File", cell: ({ file }) => file },
  {
    heading: "Result",
    cell: ({ status, problem }) => (problem ? `${status}: ${problem}` : status),
  },
];

async function readDownload(path: string): Promise<DownloadFile[]> {
  const limits = configuredZipLimits();
  if ((await stat(path)).isDirectory()) return openArchivesAmong(await filesBelow(path), limits);
  return openArchive(await fileOnDisk(path), limits).catch((error: Error) => {
    throw new Failure(error.message, "Give a folder, or a zip archive.");
  });
}

async function chooseAssignment(client: Client, named: string | undefined): Promise<Assignment> {
  if (named !== undefined) return client.getAssignment({ params: { assignment: named } });
  const { assignments } = await client.listAssignments();
  const [only, ...others] = assignments;
  if (only !== undefined && others.length === 0) return only;
  const names = assignments.map(({ name }) => name).join(", ");
  throw new UsageFailure("Name the assignment with --assignment.", `The course has ${names}.`);
}

function outcomeOf({ file, login, problem }: Placement, download: string): Outcome {
  const status = problem ? "skipped" : "matched";
  return { file: join(download, file.path), login, status, submissionId: null, problem };
}

async function send(
  client: Client,
  placement: Placement,
  {
    download,
    assignment,
    at,
    receivedAt,
  }: { download: string; assignment: string; at?: string; receivedAt?: string },
): Promise<Outcome> {
  const outcome = outcomeOf(placement, download);
  if (placement.problem !== null) return outcome;
  const { login } = placement;
  const file = { name: fileNameOf(placement.file.path), bytes: await placement.file.read() };
  // The time as it was typed: what "due" means changes when the deadline passes or moves.
  const hash = createHash("sha256").update(JSON.stringify([assignment, login, at]));
  const idempotencyKey = `import-${hash.update(file.bytes).digest("hex")}`;
  try {
    const request = { params: { assignment, login }, query: { receivedAt }, file, idempotencyKey };
    const { id, repeat } = await client.turnInForStudent(request);
    return { ...outcome, status: repeat ? "already-imported" : "imported", submissionId: id };
  } catch (error) {
    if (!(error instanceof ApiError) || !["invalid", "too-large"].includes(error.code)) throw error;
    return { ...outcome, status: "refused", problem: error.message };
  }
}

/** An old copy from elsewhere could become a student's last turn-in. */
async function warnOfEarlierWork(
  client: Client,
  assignment: string,
  planned: Outcome[],
): Promise<void> {
  const { students } = await client.listStudents({ params: { assignment } });
  const logins = new Set(planned.map(({ login }) => login));
  const amount = students.filter((row) => row.submissionCount > 0 && logins.has(row.login)).length;
  if (amount === 0) return;
  printWarning(`A file imported now may displace earlier turn-ins of ${count(amount, "student")}.`);
}

export async function importSubmissions(download: string, options: ImportOptions): Promise<void> {
  const files = await readDownload(download);
  const client = await connect();
  const assignment = await chooseAssignment(client, options.assignment);
  const { people } = await client.listPeople({ query: { role: "student" } });
  const maxBytes = (await client.getMe()).server.maxSourceBytes;
  const plan = await placeFiles(files, people, { ...assignment, maxBytes });
  for (const { path, reason } of plan.passedOver) {
    printNote(escapeLine(`Passed over ${join(download, path)}: ${reason}`));
  }
  if (plan.placements.length === 0) throw new Failure(`${download} holds no .ts or .c file.`);
  printWarnings(plan);

  const planned = plan.placements.map((placement) => outcomeOf(placement, download));
  const problems = planned.flatMap(({ file, problem }) => (problem ? `${file}: ${problem}` : []));
  await warnOfEarlierWork(client, assignment.name, planned);
  if (options.dryRun) {
    printRows(options, planned, COLUMNS, "");
    printNote("This was a dry run, so nothing was imported.");
    if (problems.length > 0 && !options.skipUnmatched) process.exitCode = 1;
    return;
  }
  if (problems.length > 0 && !options.skipUnmatched) {
    throw new Failure(
      `${count(problems.length, "file")} cannot be placed, so nothing was imported.`,
      [...problems, "Rename each after its student's login, or add --skip-unmatched."].join("\n"),
    );
  }

  const receivedAt = await timeOfTurnIn(client, options.at, assignment.dueAt);
  const bar = new ProgressBar("Importing");
  const outcomes: Outcome[] = [];
  try {
    for (const placement of plan.placements) {
      bar.update(outcomes.length, planned.length);
      outcomes.push(
        await send(client, placement, {
          download,
          assignment: assignment.name,
          at: options.at,
          receivedAt,
        }),
      );
    }
  } finally {
    bar.clear();
    printRows(options, outcomes, COLUMNS, "Nothing was imported.");
  }
  const tally = (status: Outcome["status"]): number =>
    outcomes.filter((outcome) => outcome.status === status).length;
  printNote(`Imported ${count(tally("imported"), "file")} of ${outcomes.length}.`);
  if (tally("refused") > 0) process.exitCode = 1;
}
