/** Defines the students' commands that need the course's server. */
import { Option, type Command } from "commander";
import { ASSIGNMENT_NUMBERS, kindsOfAssignmentNumber } from "#kinds";
import { examples, verboseOption, wholeNumber } from "../../../options.ts";
import type { RealmType } from "../local/runner.ts";
import type { DevicesOptions } from "./devices.ts";
import type { GetKitOptions } from "./get-kit.ts";
import type { HistoryOptions } from "./history.ts";
import type { StatusOptions } from "./status.ts";
import type { TurnInOptions } from "./turn-in.ts";

export function addServerCommands(program: Command, realm: RealmType): void {
  program
    .command("login")
    .description("Log in to your course, by approving a code in a browser or with a token")
    .argument("[url]", "the course's address")
    .option(
      "--token <token>",
      "your token (default: UMIX_TOKEN or standard input). Without one, you get a code to approve in a browser",
    )
    .addHelpText("after", examples("umix login https://umix.example.edu"))
    .action(async (url: string | undefined, options: { token?: string }) => {
      const { login } = await import("./login.ts");
      await login(url, options);
    });

  program
    .command("logout")
    .description("Log this machine out")
    .argument("[url]", "one course's address (default: all of them)")
    .addHelpText("after", examples("umix logout", "umix logout https://umix.example.edu"))
    .action(async (url: string | undefined) => {
      const { logout } = await import("./login.ts");
      await logout(url);
    });

  program
    .command("devices")
    .description("List the machines on which you approved umix login, or log one out")
    .option("--revoke <id>", "log out the device that has this id")
    .option("--login <login>", "list or log out this person's devices (instructors only)")
    .option("--json", "print JSON, one device per line")
    .addHelpText("after", examples("umix devices", "umix devices --revoke 3f9a1c07b2e4"))
    .action(async (options: DevicesOptions) => {
      const { devices } = await import("./devices.ts");
      await devices(options);
    });

  for (const number of ASSIGNMENT_NUMBERS) addAssignmentCommands(program, realm, number);

  program
    .command("status")
    .description("Show your deadline, your last turn-in and, once published, your grade")
    .addOption(assignmentOption("all assignments"))
    .addOption(verboseOption())
    .option("--json", "print it as JSON")
    .addHelpText("after", examples("umix status"))
    .action(async (options: StatusOptions) => {
      const { status } = await import("./status.ts");
      await status(options);
    });

  program
    .command("history")
    .description("List your turn-ins, show one, or download one")
    .argument("[number]", "a turn-in's number in the list", wholeNumber(1))
    .addOption(assignmentOption("the course's first assignment"))
    .option("-o, --output <file>", "save the file as you turned it in; - for standard output")
    .option("--failing-program <file>", "save the smallest failing program of its report")
    .option(
      "--verbose",
      "show the expected and actual result of each failed test, and the full test program for each mistake",
    )
    .addOption(
      new Option("--receipt", "print its signed receipt").conflicts(["output", "failingProgram"]),
    )
    .option("--json", "print JSON, one turn-in per line")
    .addHelpText("after", examples("umix history", "umix history 2", "umix history 2 -o old.ts"))
    .action(async (number: number | undefined, options: HistoryOptions) => {
      const { history } = await import("./history.ts");
      await history(number, options);
    });
}

function addAssignmentCommands(program: Command, realm: RealmType, number: number): void {
  const kinds = kindsOfAssignmentNumber(number);
  const [{ grader, fileNames }] = kinds;
  const names = kinds.map((kind) => `./${kind.fileNames[0]}`).join(" and ");
  const getCommand = `getprogram${number}`;
  const turnInCommand = `turninprogram${number}`;
  program
    .command(getCommand)
    .description(`Create ./${grader} with the starter files, or update it. Your work is kept`)
    .addOption(assignmentOption(grader))
    .addOption(
      new Option(
        "-l, --language <language>",
        "the language of the starter files (default: typescript, if the course offers it)",
      ).choices(["typescript", "c"]),
    )
    .addHelpText("after", examples(getCommand, `${getCommand} --language c`))
    .action(async (options: GetKitOptions) => {
      const { getKit } = await import("./get-kit.ts");
      await getKit(kinds, options);
    });

  program
    .command(turnInCommand)
    .description(`Turn in ${names}. You may do so as often as you like`)
    .argument("[file]", `the file to turn in (default: ${names}, or the same in C)`)
    .addOption(assignmentOption(grader))
    .option("-y, --yes", "turn it in without asking, even if it would score zero")
    .option("--no-check", "do not check the file on this machine first")
    .option("--no-wait", "do not wait for the results of the public tests")
    .addOption(verboseOption())
    .option("--json", "print the submission as JSON")
    .addHelpText(
      "after",
      examples(
        turnInCommand,
        `${turnInCommand} ${fileNames.find((name) => name.endsWith(".c"))} --yes`,
      ),
    )
    .action(async (path: string | undefined, options: TurnInOptions) => {
      const { turnIn } = await import("./turn-in.ts");
      await turnIn(realm, kinds, path, options);
    });
}

function assignmentOption(fallback: string): Option {
  return new Option(
    "-a, --assignment <name>",
    `the assignment (default: the one that this folder is for, or else ${fallback})`,
  );
}
