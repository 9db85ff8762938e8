import type { Command } from "commander";
import { basename } from "node:path";
import { describeLateness, type Client, type SubmissionSummary } from "#protocol";
import { pluralise } from "#umix";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  printResult,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { readUpload, savePrivately } from "./files.ts";
import { changeAndShowGrade, findTurnIn } from "./standing.ts";
import type { ImportOptions } from "./submission-import.ts";
import { formatTime } from "../../terminal/time.ts";
import { AT_OPTION_HELP, resolveTurnInTime } from "./turn-in-time.ts";
import type { ReportFlags } from "./submission-report.ts";

type OutputOption = JsonOption & { output?: string };
type TurnInArguments = [assignment: string, login: string, turnIn: string | undefined];

const TURN_IN_ARGUMENTS = "<assignment> <login> [turn-in]";

async function fetchTurnIn(
  client: Client,
  ...[assignment, login, turnIn]: TurnInArguments
): Promise<SubmissionSummary> {
  return findTurnIn(await client.getStanding({ params: { assignment, login } }), turnIn);
}

export function addSubmissionCommands(program: Command): void {
  const group = addGroup(
    program,
    "submissions",
    "Read, download and import students' files, and turn in a file on a student's behalf.",
    "show pa1 aexample",
    "download pa1",
  );

  addCommand(
    group,
    `show ${TURN_IN_ARGUMENTS}`,
    "Show a turn-in's whole report: by default the one that counts.",
    "pa1 aexample",
    "pa1 aexample 2",
  )
    .option(
      "--verbose",
      "show the expected and actual result of each failed test, and the full test program for each mistake",
    )
    .action(async (...[assignment, login, turnIn, options]: [...TurnInArguments, ReportFlags]) => {
      const client = await loadClient();
      const { id } = await fetchTurnIn(client, assignment, login, turnIn);
      const { printSubmission } = await import("./submission-report.ts");
      await printSubmission(client, id, options);
    });

  addCommand(
    group,
    `get ${TURN_IN_ARGUMENTS}`,
    "Save a turn-in's file, byte for byte: by default the one that counts.",
    "pa1 aexample 2",
  )
    .option("-o, --output <file>", "the file to write (default: ASSIGNMENT-LOGIN-NUMBER.ts or .c)")
    .action(async (...[assignment, login, turnIn, options]: [...TurnInArguments, OutputOption]) => {
      const client = await loadClient();
      const { id, number, language } = await fetchTurnIn(client, assignment, login, turnIn);
      const { bytes } = await client.downloadSubmission({ params: { id } });
      const name = `${assignment}-${login}-${number}.${language === "c" ? "c" : "ts"}`;
      await save(options.output ?? basename(name), bytes, options);
    });

  addCommand(group, "download <assignment>", "Save all files that count, as a zip archive.", "pa1")
    .option("-o, --output <file>", "the file to write (default: ASSIGNMENT-submissions.zip)")
    .action(async (assignment: string, options: OutputOption) => {
      const { bytes } = await (await loadClient()).downloadCounted({ params: { assignment } });
      await save(options.output ?? basename(`${assignment}-submissions.zip`), bytes, options);
      const { emptyArchiveWarnings } = await import("#downloads");
      printWarnings({ warnings: emptyArchiveWarnings(bytes) });
    });

  addChangeCommand(
    group,
    "add <assignment> <login> <file>",
    "Turn in for a student, even when the assignment is closed.",
    'pa1 aexample mykernel1.ts --at "2027-01-17 21:55"',
  )
    .option("--at <time>", AT_OPTION_HELP)
    .action(turnInFor);

  addWithdrawalCommands(group);

  addChangeCommand(
    group,
    "import <download>",
    "Turn in a class's files from a folder or a zip archive: a course site's download, or files " +
      "named after students by login, email, id or name. Files that were already imported are skipped.",
    "downloads --dry-run",
    "submissions.zip --assignment pa1 --at due",
  )
    .summary("Import a class's files from a folder or a zip archive.")
    .option("--assignment <name>", "the assignment, if the course has several")
    .option("--at <time>", AT_OPTION_HELP)
    .option("--skip-unmatched", "import the rest when some files cannot be matched to a student")
    .option(
      "--one-part",
      "if the assignment has two parts, import only the part that --assignment names",
    )
    .option("--force", "import the files even if they are for another assignment")
    .action(async (download: string, options: ImportOptions) => {
      const { importSubmissions } = await import("./submission-import.ts");
      await importSubmissions(download, options);
    });
}

function addWithdrawalCommands(group: Command): void {
  addChangeCommand(
    group,
    "withdraw <assignment> <login> <turn-in>",
    "Withdraw a turn-in. It is kept, but it no longer counts, and the student cannot see it.",
    `pa1 aexample 2 --comment "Another student's file"`,
  )
    .requiredOption("--comment <text>", "the reason, which only staff see")
    .action(async (...args: [...TurnInArguments, ChangeOptions & { comment: string }]) => {
      const [assignment, login, turnIn, options] = args;
      const client = await loadClient();
      const { id } = await fetchTurnIn(client, assignment, login, turnIn);
      const request = { params: { assignment, login, id }, body: { comment: options.comment } };
      await changeAndShowGrade(options, (query) =>
        client.withdrawSubmission({ ...request, query }),
      );
    });

  addChangeCommand(
    group,
    "restore <assignment> <login> <turn-in>",
    "Bring a withdrawn turn-in back.",
    "pa1 aexample 2",
  ).action(async (...[assignment, login, turnIn, options]: [...TurnInArguments, ChangeOptions]) => {
    const client = await loadClient();
    const { id } = await fetchTurnIn(client, assignment, login, turnIn);
    const params = { assignment, login, id };
    await changeAndShowGrade(options, (query) => client.restoreSubmission({ params, query }));
  });
}

async function save(path: string, bytes: Uint8Array, options: JsonOption): Promise<void> {
  await savePrivately(path, bytes);
  const text = `Wrote ${path} (${pluralise(bytes.length, "byte")}).`;
  printResult(options, { file: path, byteCount: bytes.length }, text);
}

async function turnInFor(
  name: string,
  login: string,
  path: string,
  options: ChangeOptions & { at?: string },
): Promise<void> {
  const file = await readUpload(path);
  const client = await loadClient();
  const params = { assignment: name, login };
  const { assignment, deadline } = await client.getStanding({ params });
  const receivedAt = await resolveTurnInTime(client, options.at, deadline.dueAt);
  await sendChange(
    options,
    (query) => client.turnInForStudent({ params, query: { ...query, receivedAt }, file }),
    (submission) => {
      const text =
        `Stored turn-in ${submission.number} for ${submission.login}, with the time ` +
        `${formatTime(submission.receivedAt, assignment.timezone)}: ${describeLateness(submission)}.`;
      printResult(options, submission, text);
    },
  );
}
