import { InvalidArgumentError, type Command } from "commander";
import { kindNamed, kindSuggestedBy } from "#kinds";
import {
  ASSIGNMENT_SETTINGS,
  graderPointsOf,
  type Assignment,
  type AssignmentChanges,
} from "#protocol";
import { pluralise } from "#umix";
import { Failure } from "../../failure.ts";
import { printToStderr } from "../../terminal/print.ts";
import { canAsk, confirm } from "../../terminal/prompt.ts";
import type { Column } from "../../terminal/table.ts";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  formatLabelledValues,
  printResult,
  printRows,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { formatTime } from "../../terminal/time.ts";
import { addSettingFlags, requireAtLeastOneChange, readSettingFlags } from "./setting-flags.ts";
import { formatItems } from "./values.ts";

interface SettingOptions extends ChangeOptions {
  languages?: Assignment["languages"];
  grader?: string;
}

const DEADLINE_EXAMPLE = '--due "2027-01-17 22:00" --timezone America/Los_Angeles';

const COLUMNS: Column<Assignment>[] = [
  { heading: "Name", cell: ({ name }) => name },
  { heading: "Title", cell: ({ title }) => title },
  { heading: "Due", cell: ({ dueAt, timezone }) => dueAt && formatTime(dueAt, timezone) },
  { heading: "Grader", cell: ({ graderVersion }) => graderVersion },
  { heading: "Grades", cell: ({ publishedAt }) => (publishedAt ? "published" : "hidden") },
];

function languageList(text: string): Assignment["languages"] {
  const names = text
    .toLowerCase()
    .split(",")
    .map((name) => name.trim());
  if (names.every((name) => name === "typescript" || name === "c")) return names;
  throw new InvalidArgumentError("Give typescript, c, or typescript,c.");
}

function addAssignmentOptions(command: Command): Command {
  return addSettingFlags(command, ASSIGNMENT_SETTINGS)
    .option(
      "--languages <list>",
      "the accepted languages: typescript, c, or typescript,c",
      languageList,
    )
    .option(
      "--grader <version>",
      "a grader version, or a bundled grader such as pa2. Once there are turn-ins, use umix regrade instead, except to replace a grader that belongs to a different assignment (such as pa1's grader on pa2)",
    );
}

function changesOf(options: SettingOptions): AssignmentChanges {
  return {
    ...readSettingFlags(options, ASSIGNMENT_SETTINGS),
    languages: options.languages,
    graderVersion: options.grader,
  };
}

function printAssignment(assignment: Assignment, options: JsonOption): void {
  const { timezone, publishedAt } = assignment;
  const time = (instant: string | null): string | null => instant && formatTime(instant, timezone);
  const facts = formatLabelledValues({
    Assignment: `${assignment.name}, ${assignment.title}`,
    "Time zone": timezone,
    Opens: time(assignment.opensAt) ?? "at once",
    Due: time(assignment.dueAt) ?? "no deadline",
    Closes: time(assignment.closesAt) ?? "when grades are published",
    Grace: pluralise(assignment.graceMinutes, "minute"),
    "Late penalty": `${assignment.latePenaltyPercent}% of the score for each day or part of a day late`,
    "Late days": assignment.mostLateDays === null ? null : `at most ${assignment.mostLateDays}`,
    "Turn-in used": `the ${assignment.counting} on-time turn-in, or a late one that gives a higher grade`,
    Languages: assignment.languages.join(", "),
    Weight: assignment.weight,
    Grader: `${assignment.graderVersion}, ${pluralise(graderPointsOf(assignment), "point")}`,
    "Marked by hand": formatItems(assignment.items),
    Grades: publishedAt === null ? "hidden from students" : `published ${time(publishedAt)}`,
  });
  printResult(options, assignment, facts);
}

/**
 * If the new assignment's name suggests a bundled grader, asks the user whether to use that grader.
 * Without a terminal nobody is asked: the new assignment gets the latest assignment's grader, with
 * a warning from the server.
 */
async function proposeGrader(name: string): Promise<string | undefined> {
  const suggested = kindSuggestedBy(name);
  if (suggested === undefined || !canAsk()) return undefined;
  const latest = (await (await loadClient()).listAssignments()).assignments.at(-1);
  if (latest === undefined || kindNamed(latest.kind) === suggested) return undefined;
  printToStderr(`Without --grader, ${name} would get the grader of ${latest.name}.`);
  if (await confirm(`Give it the bundled grader ${suggested.grader}?`)) return suggested.grader;
  throw new Failure("No assignment was added.", "Name its grader with --grader.");
}

export function addAssignmentCommands(program: Command): void {
  const group = addGroup(
    program,
    "assignment",
    "Create assignments, and set deadlines and the late policy.",
    `set pa1 ${DEADLINE_EXAMPLE}`,
  );

  addCommand(group, "list", "List the assignments.", "").action(async (options: JsonOption) => {
    const { assignments } = await (await loadClient()).listAssignments();
    printRows(options, assignments, COLUMNS, "There are no assignments.");
  });

  addCommand(group, "show <assignment>", "Show an assignment's settings.", "pa1").action(
    async (assignment: string, options: JsonOption) => {
      const client = await loadClient();
      printAssignment(await client.getAssignment({ params: { assignment } }), options);
    },
  );

  addAssignmentOptions(
    addCommand(
      group,
      "create <name>",
      "Add an assignment.",
      `pa2 --grader pa2 ${DEADLINE_EXAMPLE}`,
    ),
  ).action(async (name: string, options: SettingOptions) => {
    const grader = options.grader ?? (await proposeGrader(name));
    const changes = changesOf({ ...options, grader });
    const created = await (await loadClient()).createAssignment({ body: { ...changes, name } });
    printAssignment(created, options);
    printWarnings(created);
  });

  addAssignmentOptions(
    addChangeCommand(
      group,
      "set <assignment>",
      "Change an assignment. Grades are updated at once, and need no regrade.",
      `pa1 ${DEADLINE_EXAMPLE}`,
      'pa1 --grace 15 --late-penalty 10 --closes "2027-01-20 22:00"',
      "pa2 --grader pa2",
    ),
  )
    .option(
      "--force",
      "switch to a different assignment's grader, such as from pa1 to pa2, even if some turn-ins have already earned points",
    )
    .action(async (assignment: string, options: SettingOptions & { force?: true }) => {
      const { force } = options;
      const body = changesOf(options);
      requireAtLeastOneChange(body);
      const client = await loadClient();
      await sendChange(
        options,
        (query) =>
          client.updateAssignment({ params: { assignment }, query: { ...query, force }, body }),
        (changed) => printAssignment(changed, options),
      );
    });

  addChangeCommand(
    group,
    "remove <assignment>",
    "Remove an assignment with no turn-ins.",
    "pa1-resit",
  )
    .option("--force", "remove it even if it has grades that were set by hand")
    .action(async (assignment: string, options: ChangeOptions & { force?: true }) => {
      const client = await loadClient();
      const { force } = options;
      await sendChange(
        options,
        (query) => client.removeAssignment({ params: { assignment }, query: { ...query, force } }),
        (result) => printResult(options, result, `Removed ${assignment}.`),
      );
    });
}
