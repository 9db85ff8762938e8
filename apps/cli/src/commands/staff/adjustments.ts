/** What staff decide for one student. Each command ends by showing the grade that results. */
import type { Command } from "commander";
import type { ApiError } from "#protocol";
import { Failure } from "../../failure.ts";
import { escapeText } from "../../terminal/escape.ts";
import { canAsk, confirm } from "../../terminal/prompt.ts";
import { addCommand, addGroup, connectLazily, type JsonOption } from "./define.ts";
import { findTurnIn, printStanding } from "./standing.ts";
import { decimalNumber } from "./values.ts";

interface CommentOption extends JsonOption {
  comment: string;
}

const STUDENT = "<assignment> <login>";
const WHY = "why; the student can read it once grades are published";

export function addAdjustmentCommands(program: Command): void {
  addExtensionCommands(program);
  addPinCommands(program);
  addOverrideCommands(program);
  addWaiverCommands(program);
}

function addRemoval(
  group: Command,
  description: string,
  route: "removeExtension" | "removePin" | "removeOverride",
): void {
  addCommand(group, `remove ${STUDENT}`, description, "pa1 aexample").action(
    async (assignment: string, login: string, options: JsonOption) => {
      const client = await connectLazily();
      printStanding(await client[route]({ params: { assignment, login } }), options);
    },
  );
}

function addExtensionCommands(program: Command): void {
  const use = 'pa1 aexample --due "2027-01-20 22:00"';
  const group = addGroup(program, "extension", "Give a student more time.", `set ${use}`);
  type Options = Partial<CommentOption> & { due: string; closes?: string };

  addCommand(group, `set ${STUDENT}`, "Give a student their own deadline, even afterwards.", use)
    .requiredOption("--due <time>", "in the assignment's time zone")
    .option("--closes <time>", "their closing time; by default the class's, or their deadline")
    .option("--comment <text>", WHY)
    .action(async (assignment: string, login: string, options: Options) => {
      const { due, closes, comment } = options;
      const request = { params: { assignment, login }, body: { due, closes, comment } };
      printStanding(await (await connectLazily()).setExtension(request), options);
    });
  addRemoval(group, "Take an extension back.", "removeExtension");
}

function addPinCommands(program: Command): void {
  const use = "pa1 aexample 2";
  const group = addGroup(program, "pin", "Choose which turn-in counts.", `set ${use}`);

  addCommand(
    group,
    `set ${STUDENT} <turn-in>`,
    "Make a turn-in count, by its number or id. A late one keeps its penalty.",
    use,
  )
    .option("--comment <text>", WHY)
    .action(async (assignment: string, login: string, turnIn: string, options: CommentOption) => {
      const client = await connectLazily();
      const params = { assignment, login };
      const { id } = findTurnIn(await client.getStanding({ params }), turnIn);
      const body = { submissionId: id, comment: options.comment };
      printStanding(await client.setPin({ params, body }), options);
    });
  addRemoval(group, "Let the policy choose again.", "removePin");
}

function addOverrideCommands(program: Command): void {
  const use = 'pa1 aexample 85 --comment "Explained it in office hours"';
  const group = addGroup(program, "override", "Set a grade by hand.", `set ${use}`);

  addCommand(group, `set ${STUDENT}`, "Set a grade. No penalty or regrade changes it.", use)
    .argument("<score>", "the grade, in points", decimalNumber)
    .requiredOption("--comment <text>", WHY)
    .action(setOverride);
  addRemoval(group, "Go back to the computed grade.", "removeOverride");
}

/** A person at a terminal confirms a score that the server doubts. A script is only warned. */
async function setOverride(
  assignment: string,
  login: string,
  score: number,
  options: CommentOption,
): Promise<void> {
  const client = await connectLazily();
  const params = { assignment, login };
  const body = { score, comment: options.comment };
  const standing = await client
    .setOverride({ params, body: { ...body, force: !canAsk() } })
    .catch(async (error: ApiError) => {
      if (error.code !== "needs-force") throw error;
      if (await confirm(`${escapeText(error.message)} Set it anyway?`)) {
        return client.setOverride({ params, body: { ...body, force: true } });
      }
      throw new Failure("The grade was left as it is.");
    });
  printStanding(standing, options);
}

function addWaiverCommands(program: Command): void {
  const subject = "pa1 aexample library-routine";
  const use = `${subject} --comment "Allowed in lecture"`;
  const group = addGroup(program, "waiver", "Waive a finding's deduction.", `set ${use}`);

  addCommand(group, `set ${STUDENT} <rule>`, "Waive a rule in all of a student's turn-ins.", use)
    .requiredOption("--comment <text>", WHY)
    .action(async (assignment: string, login: string, rule: string, options: CommentOption) => {
      const request = { params: { assignment, login, rule }, body: { comment: options.comment } };
      printStanding(await (await connectLazily()).setWaiver(request), options);
    });

  addCommand(group, `remove ${STUDENT} <rule>`, "Take a waiver back.", subject).action(
    async (assignment: string, login: string, rule: string, options: JsonOption) => {
      const client = await connectLazily();
      printStanding(await client.removeWaiver({ params: { assignment, login, rule } }), options);
    },
  );
}
