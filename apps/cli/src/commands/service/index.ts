import { type Command, InvalidArgumentError, Option } from "commander";
import { availableParallelism } from "node:os";
import { examples, wholeNumber } from "../../options.ts";
import { addCommand } from "../staff/define.ts";
import type { NextTermOptions } from "./next-term.ts";
import type { ServeOptions } from "./serve.ts";
import type { WorkerOptions } from "./worker.ts";

/** The embedded database has enough connections for this many workers. */
const MAX_WORKERS = 20;

interface DataOptions {
  data?: string;
}

const dataOption = (): Option =>
  new Option(
    "--data <dir>",
    "the folder of the embedded database; not used if DATABASE_URL is set (default: umix-data)",
  ).env("UMIX_DATA");

/**
 * Rejects an empty host, such as an unset shell variable, because Node would then listen on every
 * network interface.
 */
function hostName(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("Give an address, such as 0.0.0.0.");
  return text.trim();
}

/**
 * Adds `umix course next`. It is defined here because, unlike the other `course` commands, it opens
 * a database directly and needs no server.
 */
export function addNextTermCommand(course: Command): void {
  addCommand(
    course,
    "next <backup>",
    "Create next term's course from a backup of the current course. Run this on the server's machine.",
    "winter.backup --data /srv/umix-spring --shift-weeks 12",
  )
    .addOption(dataOption())
    .requiredOption(
      "--shift-weeks <n>",
      "move every date this many weeks later",
      wholeNumber(0, 520),
    )
    .action(async (file: string, options: NextTermOptions) =>
      (await import("./next-term.ts")).makeNextTerm(file, options),
    );
}

export function addServiceCommands(program: Command): void {
  program
    .command("serve")
    .description("Run the API, the dashboard and workers.")
    .addOption(dataOption())
    .option("--host <host>", "the address to listen on", hostName, "127.0.0.1")
    .option("--port <n>", "the port, or 0 for any free one", wholeNumber(0, 65_535), 8080)
    .option(
      "--workers <n>",
      "how many worker processes to start; 0 leaves grading to `umix worker`",
      wholeNumber(0, MAX_WORKERS),
      Math.min(availableParallelism(), 4),
    )
    .option(
      "--demo",
      "fill the course with a made-up class (works only in a git clone of Umix Grader)",
    )
    .addHelpText("after", examples("umix serve", "umix serve --data /srv/umix --port 3000"))
    .action(async (options: ServeOptions) => (await import("./serve.ts")).serve(options));

  program
    .command("worker")
    .description(
      "Run a worker, which grades turn-ins for a server that runs elsewhere. Run one worker for each core.",
    )
    .addOption(dataOption())
    .option("--jobs <n>", "how many files to grade at once", wholeNumber(1, 64), 1)
    .addHelpText("after", examples("DATABASE_URL=postgres://umix:PASSWORD@db/umix umix worker"))
    .action(async (options: WorkerOptions) =>
      (await import("./worker.ts")).runWorkerCommand(options),
    );

  program
    .command("recover")
    .description("On the server's machine: give an instructor who lost their token a new one.")
    .argument("[login]", "the instructor's login (default: the instructor who was added first)")
    .addOption(dataOption())
    .option("--json", "print the login and the token as JSON")
    .addHelpText("after", examples("umix recover", "umix recover ada --data /srv/umix"))
    .action(async (login: string | undefined, options: DataOptions & { json?: boolean }) =>
      (await import("./recover.ts")).recover(login, options),
    );

  program
    .command("backup")
    .description("On the server's machine: save the whole course, secrets included, to one file.")
    .argument("[file]", "a new file, or - for standard output (default: umix-DATE-TIME.backup)")
    .addOption(dataOption())
    .addHelpText("after", examples("umix backup week-3.backup --data /srv/umix"))
    .action(async (file: string | undefined, options: DataOptions) =>
      (await import("./backup.ts")).backup(file, options),
    );

  program
    .command("restore")
    .description("Load a backup into a new data folder or an empty database.")
    .argument("<file>", "made by `umix backup`, or - for standard input")
    .addOption(dataOption())
    .addHelpText("after", examples("umix restore week-3.backup --data /srv/umix-restored"))
    .action(async (file: string, options: DataOptions) =>
      (await import("./backup.ts")).restore(file, options),
    );
}
