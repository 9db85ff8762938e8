import { createHash } from "node:crypto";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import {
  ApiError,
  isClutter,
  placeFiles,
  type Assignment,
  type Client,
  type Placement,
} from "#protocol";
import { languageOf } from "#umix";
import { Failure, UsageFailure } from "../../failure.ts";
import { connect } from "../../login/connect.ts";
import { count, printNote, printWarning } from "../../terminal/print.ts";
import { ProgressBar } from "../../terminal/progress.ts";
import type { Column } from "../../terminal/table.ts";
import { printRows, type JsonOption } from "./define.ts";
import { readUpload } from "./files.ts";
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

/** Links are not followed: one in a student's folder could point at any file of the staff's. */
async function filesBelow(folder: string): Promise<string[]> {
  const paths: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (isClutter(entry.name)) continue;
    if (entry.isFile()) paths.push(entry.name);
    if (!entry.isDirectory()) continue;
    for (const path of await filesBelow(join(folder, entry.name)))
      paths.push(`${entry.name}/${path}`);
  }
  return paths;
}

async function chooseAssignment(client: Client, named: string | undefined): Promise<Assignment> {
  if (named !== undefined) return client.getAssignment({ params: { assignment: named } });
  const { assignments } = await client.listAssignments();
  const [only, ...others] = assignments;
  if (only !== undefined && others.length === 0) return only;
  const names = assignments.map(({ name }) => name).join(", ");
  throw new UsageFailure("Name the assignment with --assignment.", `The course has ${names}.`);
}

/** Finds, before anything is sent, the files that the server would refuse. */
async function check(
  placement: Placement,
  { languages }: Assignment,
  maxBytes: number,
): Promise<Outcome> {
  const { file } = placement;
  const outcome = (login: string | null, problem: string | null): Outcome => {
    return { file, login, status: problem ? "skipped" : "matched", submissionId: null, problem };
  };
  if ("problem" in placement) return outcome(null, placement.problem);
  if (!languages.includes(languageOf(file))) {
    return outcome(placement.login, `The assignment takes only ${languages.join(" and ")}.`);
  }
  const isTooLarge = (await stat(file)).size > maxBytes;
  return outcome(placement.login, isTooLarge ? `It is over ${count(maxBytes, "byte")}.` : null);
}

async function send(
  client: Client,
  outcome: Outcome,
  { assignment, at, receivedAt }: { assignment: string; at?: string; receivedAt?: string },
): Promise<Outcome> {
  const { login } = outcome;
  if (login === null || outcome.status !== "matched") return outcome;
  const file = await readUpload(outcome.file);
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

export async function importSubmissions(folder: string, options: ImportOptions): Promise<void> {
  if (!(await stat(folder)).isDirectory()) {
    throw new Failure(`${folder} is not a folder.`, "If it is an archive, unpack it first.");
  }
  const client = await connect();
  const assignment = await chooseAssignment(client, options.assignment);
  const { people } = await client.listPeople({ query: { role: "student" } });
  const { maxSourceBytes } = (await client.getMe()).server;
  const placements = placeFiles(
    await filesBelow(folder),
    people.filter(({ active }) => active),
  );
  if (placements.length === 0) throw new Failure(`${folder} holds no .ts or .c file.`);
  const planned = await Promise.all(
    placements.map((one) =>
      check({ ...one, file: join(folder, one.file) }, assignment, maxSourceBytes),
    ),
  );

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
    for (const outcome of planned) {
      bar.update(outcomes.length, planned.length);
      outcomes.push(
        await send(client, outcome, { assignment: assignment.name, at: options.at, receivedAt }),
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
