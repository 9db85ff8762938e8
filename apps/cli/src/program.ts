/**
 * Parses the command line and sets the exit status: 0 for success, 1 for failure and 2 for wrong
 * usage.
 */
import { Command, CommanderError } from "commander";
import { installedVersion } from "#installation";
import { asFailure } from "./failure.ts";
import { examples } from "./options.ts";
import { escapeText } from "./terminal/escape.ts";
import { printFailure } from "./terminal/print.ts";

/**
 * The names under which the tool is installed. `getprogramN` and `turninprogramN` are also
 * subcommands of `umix`.
 */
export type CommandName = "umix" | `getprogram${number}` | `turninprogram${number}`;

export function createProgram(): Command {
  return new Command("umix")
    .description("Run, test, turn in and grade kernels for the teaching operating system Umix.")
    .version(installedVersion())
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(escapeText(text)) })
    .showHelpAfterError("Add --help to see the options and an example.")
    .addHelpText("after", examples("umix run pa1a.ts", "umix test", "umix run --help"));
}

export async function runCommand(program: Command, name: CommandName): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", stopIfPipeClosed);
  try {
    await (name === "umix" ? program : asTopLevelCommand(program, name)).parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      const failure = asFailure(error);
      printFailure(failure);
      process.exitCode = failure.exitStatus;
    }
  }
}

function asTopLevelCommand(program: Command, name: CommandName): Command {
  const command = program.commands.find((candidate) => candidate.name() === name);
  if (command === undefined) throw new Error(`There is no command ${name}.`);
  command.parent = null;
  return command.version(installedVersion());
}

/**
 * Exits quietly when the reader of the output closes its pipe, as in `umix run flood.ts | head`.
 */
function stopIfPipeClosed(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") throw error;
  process.exit();
}
