import type { Command } from "commander";
import { examples, wholeNumber } from "../../../options.ts";
import type { RequestOptions } from "./requests.ts";

const TEXT_HELP = "your message, at most 2,000 characters";

export function addRequestCommands(program: Command): void {
  const group = program
    .command("requests")
    .description("Ask staff about a published grade; staff reply with the same commands")
    .addHelpText("after", examples('umix requests ask pa1 --text "Why?"', "umix requests list"));
  const add = (name: string, description: string, example: string): Command =>
    group
      .command(name)
      .description(description)
      .option("--json", "print JSON, one request per line")
      .addHelpText("after", examples(`umix requests ${name} ${example}`));
  const addWithId = (name: string, description: string, example: string): Command =>
    add(name, description, example).argument(
      "<id>",
      "the request's id, from umix requests list",
      wholeNumber(1),
    );

  add("ask", "Ask about your grade", 'pa1 --about "exercise C" --text "It passes on my machine."')
    .argument("<assignment>")
    .requiredOption("--text <text>", TEXT_HELP)
    .option("--about <name>", "the test or the broken rule that you are asking about")
    .action(async (assignment: string, options: RequestOptions) =>
      (await import("./requests.ts")).openRegradeRequest(assignment, options),
    );

  add(
    "list",
    "List the open requests, oldest first. Students see their own, and staff see all",
    "--all",
  )
    .option("-a, --assignment <name>", "list only this assignment's requests")
    .option("--all", "also list resolved requests")
    .action(async (options: RequestOptions) => (await import("./requests.ts")).list(options));

  addWithId("show", "Show a request", "4 --report")
    .option("--report", "also show the report that it is about")
    .action(async (id: number, options: RequestOptions) =>
      (await import("./requests.ts")).show(id, options),
    );

  for (const [name, change] of [
    ["reply", undefined],
    ["resolve", "resolve"],
    ["reopen", "reopen"],
  ] as const) {
    addWithId(
      name,
      change
        ? `Mark a request as ${change === "resolve" ? "resolved" : "open"}`
        : "Add a message to a request",
      '4 --text "Look at line 12."',
    )
      .option("--text <text>", TEXT_HELP)
      .option(
        "-y, --yes",
        "skip the confirmation that is asked for when a message would reopen a resolved request",
      )
      .action(async (id: number, options: RequestOptions) =>
        (await import("./requests.ts")).replyToRequest(id, change, options),
      );
  }
}
