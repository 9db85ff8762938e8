import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import { join } from "node:path";
import {
  openArchive,
  openArchivesAmong,
  partsOf,
  planImport,
  plannedOutcome,
  sendFiles,
  summarizeImport,
  type DownloadFile,
  type ImportedFile,
  type AssignmentPart,
  type FileMatch,
  type Plan,
} from "#downloads";
import type { Client } from "#protocol";
import { pluralise } from "#umix";
import { Failure, UsageFailure } from "../../failure.ts";
import { connect } from "../../login/connect.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printToStderr, printWarning } from "../../terminal/print.ts";
import { ProgressBar } from "../../terminal/progress.ts";
import type { Column } from "../../terminal/table.ts";
import { configuredZipLimits, fileOnDisk, filesBelow } from "../grading/disk-files.ts";
import { askToGoAhead, formatGradeChanges, shouldAsk, type ChangeOptions } from "./change.ts";
import { printRows, printWarnings } from "./define.ts";
import { resolveTurnInTime } from "./turn-in-time.ts";

export interface ImportOptions extends ChangeOptions {
  assignment?: string;
  at?: string;
  skipUnmatched?: true;
  onePart?: true;
  force?: true;
}

function describeOutcome({ status, problem, warnings }: ImportedFile): string {
  const details = problem === null ? warnings : [problem];
  return details.length === 0 ? status : `${status}: ${details.join(" ")}`;
}

const COLUMNS: Column<ImportedFile>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "Assignment", cell: ({ assignment }) => assignment },
  { heading: "File", cell: ({ file }) => file },
  { heading: "Result", cell: describeOutcome },
];

/**
 * Lists the files of a download, which is a folder or zip archive of submissions that was exported
 * from a site such as Canvas or Gradescope.
 */
async function readDownload(path: string): Promise<DownloadFile[]> {
  const limits = configuredZipLimits();
  if ((await stat(path)).isDirectory()) return openArchivesAmong(await filesBelow(path), limits);
  return openArchive(await fileOnDisk(path), limits).catch((error: Error) => {
    throw new Failure(error.message, "Give a folder, or a zip archive.");
  });
}

/** Returns the assignment to import, followed by its other parts, as pa3-road is for pa3. */
async function chooseParts(
  client: Client,
  options: ImportOptions,
): Promise<[AssignmentPart, ...AssignmentPart[]]> {
  const { assignments } = await client.listAssignments();
  if (options.assignment !== undefined) {
    const named = await client.getAssignment({ params: { assignment: options.assignment } });
    return options.onePart ? [named] : partsOf(named, assignments);
  }
  const [only, ...others] = assignments;
  if (only !== undefined && others.length === 0) return [only];
  const names = assignments.map(({ name }) => name).join(", ");
  throw new UsageFailure("Name the assignment with --assignment.", `The course has ${names}.`);
}

/**
 * Warns if some of the students have turned in before, since an older file that is imported now
 * could become their last turn-in.
 */
async function warnOfEarlierWork(client: Client, matches: FileMatch[]): Promise<void> {
  const loginsWithTurnIns = new Set<string>();
  for (const [assignment, matchesOfAssignment] of Map.groupBy(matches, (one) => one.assignment)) {
    const { students } = await client.listStudents({ params: { assignment } });
    const logins = new Set(matchesOfAssignment.map(({ login }) => login));
    for (const { login, submissionCount } of students) {
      if (submissionCount > 0 && logins.has(login)) loginsWithTurnIns.add(login);
    }
  }
  if (loginsWithTurnIns.size === 0) return;
  const students = pluralise(loginsWithTurnIns.size, "student");
  printWarning(
    `${students} already turned in. An imported file may become a student's latest turn-in, and count instead of the earlier one.`,
  );
}

/**
 * Prints the files that the plan skips, and its warnings. Throws if nothing in the download can be
 * imported.
 */
function reviewPlan(plan: Plan, downloadPath: string, { force }: ImportOptions): void {
  if (plan.mismatch !== null && !force) {
    throw new Failure(
      `${plan.mismatch} Nothing was imported.`,
      "Use --assignment to name the assignment that these files are for, or add --force to import them anyway.",
    );
  }
  for (const { path, reason } of plan.skipped) {
    printToStderr(escapeLine(`Skipped ${join(downloadPath, path)}: ${reason}`));
  }
  if (plan.matches.length === 0) {
    throw new Failure(`${downloadPath} holds no .ts or .c file for this assignment.`);
  }
  if (plan.mismatch !== null) printWarning(plan.mismatch);
  printWarnings(plan);
}

/**
 * Returns the idempotency key of one file. `at` is the value of --at as typed, such as "due", and
 * not the time that it resolves to, so that changing the deadline does not change the key.
 */
function keyOf({ assignment, login }: FileMatch, bytes: Uint8Array, at?: string): string {
  const hash = createHash("sha256").update(JSON.stringify([assignment, login, at]));
  return `import-${hash.update(bytes).digest("hex")}`;
}

export async function importSubmissions(
  downloadPath: string,
  options: ImportOptions,
): Promise<void> {
  const files = await readDownload(downloadPath);
  const client = await connect();
  const parts = await chooseParts(client, options);
  const { people } = await client.listPeople({ query: { role: "student" } });
  const maxBytes = (await client.getMe()).server.maxSourceBytes;
  const plan = await planImport(files, people, { parts, maxBytes });
  reviewPlan(plan, downloadPath, options);
  await warnOfEarlierWork(client, plan.matches);

  const withFullPath = (one: ImportedFile): ImportedFile => ({
    ...one,
    file: join(downloadPath, one.file),
  });
  const planned = plan.matches.map(plannedOutcome).map(withFullPath);
  const problems = planned.flatMap(({ file, problem }) => (problem ? `${file}: ${problem}` : []));
  const isBlocked = problems.length > 0 && !options.skipUnmatched;
  if (isBlocked && !options.dryRun) {
    throw new Failure(
      `${pluralise(problems.length, "file")} cannot be imported, so nothing was imported.`,
      [
        ...problems,
        "Fix these problems, or add --skip-unmatched to import only the other files. If a file matches no student, name it after the student's login.",
      ].join("\n"),
    );
  }

  const { dryRun = false } = options;
  const at = options.at ?? (dryRun ? "due" : undefined);
  if (at !== options.at) printToStderr("Without --at, a dry run treats every file as on time.");
  const times = new Map<string, string | undefined>();
  for (const { name, dueAt } of parts) {
    if (!planned.some(({ assignment }) => assignment === name)) continue;
    times.set(name, await resolveTurnInTime(client, at, dueAt));
  }
  const bar = new ProgressBar(dryRun ? "Checking" : "Importing");
  const confirm: typeof askToGoAhead = (effects) => {
    bar.clear();
    return askToGoAhead(effects);
  };
  const { outcomes, moves, failure } = await sendFiles(plan.matches, {
    client,
    receivedAtByAssignment: times,
    dryRun,
    confirm: shouldAsk(options) ? confirm : undefined,
    keyOf: (match, bytes) => keyOf(match, bytes, options.at),
    onProgress: (filesDone) => bar.update(filesDone, planned.length),
  }).finally(() => bar.clear());
  printRows(options, outcomes.map(withFullPath), COLUMNS, "");
  if (!options.json) print(`\n${formatGradeChanges(moves, !dryRun)}`);
  printToStderr(
    dryRun ? "This was a dry run, so nothing was imported." : summarizeImport(outcomes),
  );
  if (failure !== null) throw failure;
  if (isBlocked || outcomes.some(({ status }) => status === "refused")) process.exitCode = 1;
}
