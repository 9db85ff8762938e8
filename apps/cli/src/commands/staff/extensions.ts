/**
 * The commands that give extensions: to one student, to a group, or to one student on every
 * assignment.
 */
import type { Command } from "commander";
import type { ApiResponse, ExtensionGroup } from "#protocol";
import { pluralise } from "#umix";
import { UsageFailure } from "../../failure.ts";
import { repeatable, wholeNumber } from "../../options.ts";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import { addGroup, loadClient, printResult } from "./define.ts";
import { changeAndShowGrade } from "./standing.ts";

interface GroupOptions extends ChangeOptions {
  section?: string[];
  allParts?: true;
}

interface SetOptions extends GroupOptions {
  due: string;
  closes?: string;
  comment?: string;
}

function addGroupOptions(command: Command): Command {
  return command
    .option(
      "--section <name>",
      "include all active students of this section; may be repeated",
      repeatable,
    )
    .option("--all-parts", "cover every part of the assignment, such as both pa3 and pa3-road");
}

function groupOf(
  logins: string[],
  { section: sections = [], allParts }: GroupOptions,
): ExtensionGroup {
  if (logins.length + sections.length === 0)
    throw new UsageFailure("Name a student, or give --section.");
  // If a date and time are typed without quotes, the time arrives as a separate argument, and would
  // be taken for a login.
  const timeFragment = logins.find((login) => /^\d+(:\d\d)+([ap]m)?$|^\d+[ap]m$/i.test(login));
  if (timeFragment !== undefined) {
    throw new UsageFailure(
      `${timeFragment} looks like part of a time, and is not a login.`,
      'Put quotes around a value with a space in it, as in "2027-01-17 22:00".',
    );
  }
  return { logins, sections, allParts: allParts ?? false };
}

/**
 * Returns the login if the group is one student on one assignment. That case uses its own route,
 * which can also shorten an extension, and whose response has the student's grade and turn-ins.
 */
function onlyLoginOf({ logins, sections, allParts }: ExtensionGroup): string | undefined {
  return logins.length === 1 && sections.length === 0 && !allParts ? logins[0] : undefined;
}

function printGroupResult(response: ApiResponse<"grantExtensions">, options: ChangeOptions): void {
  const { assignments, logins } = response;
  const text = `The extension for ${assignments.join(" and ")} changed for ${pluralise(logins.length, "student")}.`;
  printResult(options, response, [text, logins.join(", ")].filter(Boolean).join("\n"));
}

async function set(assignment: string, logins: string[], options: SetOptions): Promise<void> {
  const { due, closes, comment } = options;
  const extensionFields = { due, closes, comment };
  const group = groupOf(logins, options);
  const login = onlyLoginOf(group);
  const client = await loadClient();
  if (login !== undefined) {
    const params = { assignment, login };
    return changeAndShowGrade(options, (query) =>
      client.setExtension({ params, query, body: extensionFields }),
    );
  }
  const request = { params: { assignment }, body: { ...group, ...extensionFields } };
  await sendChange(
    options,
    (query) => client.grantExtensions({ ...request, query }),
    (response) => printGroupResult(response, options),
  );
}

async function remove(assignment: string, logins: string[], options: GroupOptions): Promise<void> {
  const group = groupOf(logins, options);
  const login = onlyLoginOf(group);
  const client = await loadClient();
  if (login !== undefined) {
    const params = { assignment, login };
    return changeAndShowGrade(options, (query) => client.removeExtension({ params, query }));
  }
  const request = { params: { assignment }, body: group };
  await sendChange(
    options,
    (query) => client.revokeExtensions({ ...request, query }),
    (response) => printGroupResult(response, options),
  );
}

async function setStandingExtension(
  login: string,
  options: ChangeOptions & { days: number },
): Promise<void> {
  const { days } = options;
  const client = await loadClient();
  await sendChange(
    options,
    (query) => client.setStandingExtension({ params: { login }, query, body: { days } }),
    (response) =>
      printResult(
        options,
        response,
        days === 0
          ? `${login} no longer has extra days on every assignment.`
          : `On every assignment, ${login}'s deadline is now ${pluralise(days, "day")} after the class's.`,
      ),
  );
}

export function addExtensionCommands(program: Command): void {
  const example = 'pa1 aexample --due "2027-01-20 22:00"';
  const group = addGroup(program, "extension", "Give students more time.", `set ${example}`);

  addGroupOptions(
    addChangeCommand(
      group,
      "set <assignment> [login...]",
      "Give students their own deadline, even after the class's has passed.",
      example,
      'pa3 --section A01 --all-parts --due "2027-02-20 22:00"',
    ),
  )
    .requiredOption("--due <time>", "their deadline, in the assignment's time zone")
    .option(
      "--closes <time>",
      "the time after which they can no longer turn in (default: the class's closing time, or their deadline if that is later)",
    )
    .option("--comment <text>", "the reason; the student can read it once grades are published")
    .action(set);

  addGroupOptions(
    addChangeCommand(group, "remove <assignment> [login...]", "Remove extensions.", "pa1 aexample"),
  ).action(remove);

  addChangeCommand(
    group,
    "standing <login>",
    "Give a student a standing extension: extra days on every assignment.",
    "aexample --days 2",
  )
    .requiredOption(
      "--days <n>",
      "how many days to add to each deadline; 0 removes the extra days",
      wholeNumber(0),
    )
    .action(setStandingExtension);
}
