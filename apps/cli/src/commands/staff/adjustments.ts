/**
 * The commands that adjust one student's grade: pin the turn-in that counts, override the grade,
 * excuse the student, or waive a deduction. Each ends by showing the resulting grade.
 */
import type { Command } from "commander";
import { addChangeCommand, type ChangeOptions } from "./change.ts";
import { addGroup, loadClient } from "./define.ts";
import { changeAndShowGrade, findTurnIn } from "./standing.ts";
import { parseNonNegativeNumber } from "./values.ts";

interface CommentOption extends ChangeOptions {
  comment: string;
}

const STUDENT_ARGUMENTS = "<assignment> <login>";
const COMMENT_HELP = "the reason; the student can read it once grades are published";

export function addAdjustmentCommands(program: Command): void {
  addPinCommands(program);
  addOverrideCommands(program);
  addExcusalCommands(program);
  addWaiverCommands(program);
}

function addRemoveCommand(
  group: Command,
  description: string,
  route: "removePin" | "removeOverride" | "removeExcusal",
): void {
  addChangeCommand(group, `remove ${STUDENT_ARGUMENTS}`, description, "pa1 aexample").action(
    async (assignment: string, login: string, options: ChangeOptions) => {
      const client = await loadClient();
      await changeAndShowGrade(options, (query) =>
        client[route]({ params: { assignment, login }, query }),
      );
    },
  );
}

function addPinCommands(program: Command): void {
  const example = "pa1 aexample 2";
  const group = addGroup(program, "pin", "Choose which turn-in counts.", `set ${example}`);

  addChangeCommand(
    group,
    `set ${STUDENT_ARGUMENTS} <turn-in>`,
    "Choose the turn-in that is used for the grade, by its number or id. A late one keeps its penalty.",
    example,
  )
    .option("--comment <text>", COMMENT_HELP)
    .action(async (assignment: string, login: string, turnIn: string, options: CommentOption) => {
      const client = await loadClient();
      const params = { assignment, login };
      const { id } = findTurnIn(await client.getStanding({ params }), turnIn);
      const body = { submissionId: id, comment: options.comment };
      await changeAndShowGrade(options, (query) => client.setPin({ params, query, body }));
    });
  addRemoveCommand(
    group,
    "Remove the pin, so that the course's policy decides which turn-in counts.",
    "removePin",
  );
}

function addOverrideCommands(program: Command): void {
  const example = 'pa1 aexample 85 --comment "Explained it in office hours"';
  const group = addGroup(program, "override", "Set a grade by hand.", `set ${example}`);

  addChangeCommand(
    group,
    `set ${STUDENT_ARGUMENTS}`,
    "Set a grade. No penalty or regrade changes it.",
    example,
  )
    .argument("<score>", "the grade, in points", parseNonNegativeNumber)
    .requiredOption("--comment <text>", COMMENT_HELP)
    .action(async (assignment: string, login: string, score: number, options: CommentOption) => {
      const request = { params: { assignment, login }, body: { score, comment: options.comment } };
      const client = await loadClient();
      await changeAndShowGrade(options, (query) => client.setOverride({ ...request, query }));
    });
  addRemoveCommand(group, "Go back to the computed grade.", "removeOverride");
}

function addExcusalCommands(program: Command): void {
  const example = 'pa1 aexample --comment "Joined the course late"';
  const group = addGroup(
    program,
    "excuse",
    "Excuse a student from an assignment.",
    `set ${example}`,
  );

  addChangeCommand(
    group,
    `set ${STUDENT_ARGUMENTS}`,
    "Leave the assignment out of this student's total.",
    example,
  )
    .requiredOption("--comment <text>", COMMENT_HELP)
    .action(async (assignment: string, login: string, options: CommentOption) => {
      const request = { params: { assignment, login }, body: { comment: options.comment } };
      const client = await loadClient();
      await changeAndShowGrade(options, (query) => client.setExcusal({ ...request, query }));
    });
  addRemoveCommand(group, "Make the assignment count again.", "removeExcusal");
}

function addWaiverCommands(program: Command): void {
  const subject = "pa1 aexample library-routine";
  const example = `${subject} --comment "Allowed in lecture"`;
  const group = addGroup(
    program,
    "waiver",
    "Give back the points that a student lost for breaking a code rule.",
    `set ${example}`,
  );

  addChangeCommand(
    group,
    `set ${STUDENT_ARGUMENTS} <rule>`,
    "Cancel a code rule's deduction in all of a student's turn-ins for this assignment. umix submissions show lists the rules that have a deduction.",
    example,
  )
    .requiredOption("--comment <text>", COMMENT_HELP)
    .action(async (assignment: string, login: string, rule: string, options: CommentOption) => {
      const request = { params: { assignment, login, rule }, body: { comment: options.comment } };
      const client = await loadClient();
      await changeAndShowGrade(options, (query) => client.setWaiver({ ...request, query }));
    });

  addChangeCommand(
    group,
    `remove ${STUDENT_ARGUMENTS} <rule>`,
    "Remove a waiver, so that the rule's deduction applies again.",
    subject,
  ).action(async (assignment: string, login: string, rule: string, options: ChangeOptions) => {
    const client = await loadClient();
    const params = { assignment, login, rule };
    await changeAndShowGrade(options, (query) => client.removeWaiver({ params, query }));
  });
}
