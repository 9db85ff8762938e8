import type { Command } from "commander";
import type { Client, Comment } from "#protocol";
import { pluralise } from "#umix";
import { Failure } from "../../failure.ts";
import { wholeNumber } from "../../options.ts";
import { sendText } from "../../resend.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { canAsk, confirm } from "../../terminal/prompt.ts";
import type { Column } from "../../terminal/table.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  printResult,
  printRows,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { findTurnIn } from "./standing.ts";

type TextOptions = JsonOption & { text: string };

const COLUMNS: Column<Comment>[] = [
  { heading: "Id", cell: ({ id }) => id },
  { heading: "Line", cell: ({ line }) => line, align: "right" },
  { heading: "By", cell: ({ author }) => author },
  { heading: "Comment", cell: ({ text }) => text },
];

const TURN_IN_ARGUMENTS = "<assignment> <login> [turn-in]";
const TEXT_HELP = "at most 2,000 characters; the student sees it once grades are published";

async function findTurnInParams(
  client: Client,
  assignment: string,
  login: string,
  numberOrId?: string,
): Promise<{ id: string }> {
  return {
    id: findTurnIn(await client.getStanding({ params: { assignment, login } }), numberOrId).id,
  };
}

async function confirmRemoval(client: Client, id: string): Promise<void> {
  const { comments } = await client.listSharedComments();
  const shared = comments.find((comment) => comment.id === id.toLowerCase());
  if (shared === undefined) return;
  const { diagnosis, turnIns } = shared;
  const question = `This comment is for everyone with the diagnosis ${escapeLine(diagnosis)}, and reaches ${pluralise(turnIns, "student")}. Remove it?`;
  if (!(await confirm(question))) throw new Failure("The comment was not removed.");
}

export function addCommentCommands(program: Command): void {
  const group = addGroup(
    program,
    "comments",
    "Comment on turn-ins.",
    'add pa1 aexample --line 7 --text "Why a local?"',
  );

  addCommand(
    group,
    `add ${TURN_IN_ARGUMENTS}`,
    "Comment on a turn-in: by default, the one that counts.",
    'pa1 aexample --line 7 --text "Why a local?"',
  )
    .requiredOption("--text <text>", TEXT_HELP)
    .option("--line <n>", "the line to comment on (default: the whole file)", wholeNumber(1))
    .action(
      async (
        assignment: string,
        login: string,
        numberOrId: string | undefined,
        { json, ...body }: TextOptions & { line?: number },
      ) => {
        const client = await loadClient();
        const params = await findTurnInParams(client, assignment, login, numberOrId);
        const result = await sendText(
          (attempt) => client.addComment({ params, body, ...attempt }),
          "umix comments list",
        );
        printResult({ json }, result, `Added the comment ${result.id}.`);
      },
    );

  addCommand(
    group,
    "add-all <assignment> <diagnosis>",
    "Add a comment to every existing and future turn-in with this diagnosis. It appears at the line that the diagnosis points to.",
    'pa1 pid-in-a-local --text "See lecture 3"',
  )
    .requiredOption("--text <text>", TEXT_HELP)
    .action(async (assignment: string, diagnosis: string, { json, text }: TextOptions) => {
      const result = await (
        await loadClient()
      ).commentOnDiagnosis({ params: { assignment }, body: { diagnosis, text } });
      printResult(
        { json },
        result,
        `The comment ${result.id} is on the counted turn-in of ${pluralise(result.turnIns, "student")}. Later turn-ins with this diagnosis will get it too.`,
      );
      printWarnings(result);
    });

  addCommand(
    group,
    `list ${TURN_IN_ARGUMENTS}`,
    "List the comments on a turn-in.",
    "pa1 aexample",
  ).action(
    async (
      assignment: string,
      login: string,
      numberOrId: string | undefined,
      options: JsonOption,
    ) => {
      const client = await loadClient();
      const { comments = [] } = await client.getSubmission({
        params: await findTurnInParams(client, assignment, login, numberOrId),
      });
      printRows(options, comments, COLUMNS, "This turn-in has no comments.");
    },
  );

  addCommand(
    group,
    "remove <id>",
    "Remove a comment, from every turn-in that has it.",
    "0b9d2c1e-5f0a-4c57-9d53-7a1c2e6f8b40",
  )
    .option("-y, --yes", "do not ask before removing a comment that was added with add-all")
    .action(async (id: string, options: JsonOption & { yes?: boolean }) => {
      const client = await loadClient();
      if (canAsk() && !options.yes) await confirmRemoval(client, id);
      const result = await client.removeComment({ params: { id }, query: {} });
      printResult(options, result, `Removed it from ${pluralise(result.turnIns, "turn-in")}.`);
    });
}
