import type { Command } from "commander";
import {
  describeRosterColumns,
  columnMappingSchema,
  ROSTER_FIELDS,
  type ListedPerson,
  type ColumnMapping,
  type Person,
  type RosterChange,
  type RosterImport,
} from "#protocol";
import { pluralise } from "#umix";
import { escapeText } from "../../terminal/escape.ts";
import { print, printJson, printToStderr, printWarning } from "../../terminal/print.ts";
import { formatTable, type Column } from "../../terminal/table.ts";
import { addCommand, addGroup, loadClient, printRows, type JsonOption } from "./define.ts";
import { readUpload } from "./files.ts";
import { deliverTokens, addTokenOptions, type TokenOptions } from "./tokens.ts";

export interface PlanOptions extends JsonOption {
  dryRun?: true;
  deactivateMissing?: true;
  plan?: string;
}

interface ImportOptions extends PlanOptions, ColumnMapping {
  encoding?: string;
  sheet?: string;
}

const DETAILS = ["name", "email", "studentId", "section"] as const satisfies (keyof Person)[];

export const PERSON_COLUMNS: Column<ListedPerson>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "Name", cell: ({ name }) => name },
  { heading: "Email", cell: ({ email }) => email },
  { heading: "Student id", cell: ({ studentId }) => studentId },
  { heading: "Section", cell: ({ section }) => section },
  {
    heading: "Access",
    cell: ({ active, hasToken }) => (!active ? "inactive" : hasToken ? "token" : "no token"),
  },
];

export function addRosterCommands(program: Command): void {
  const roster = addGroup(program, "roster", "Import and list students.", "import class.csv");

  const importing = addCommand(
    roster,
    "import <file>",
    "Add and update students. If any row has an error, nothing is changed. It reads CSV or .xlsx from a registrar, Canvas, " +
      "Moodle, Blackboard, Brightspace or Gradescope, or a list of email addresses. If a column " +
      'is not recognised, give its heading or number to an option such as --email-column. Give "none" to leave that field unread.',
    "class.csv --dry-run",
    "class.csv",
    'class.xlsx --email-column "Contact" --student-id-column 3',
  )
    .summary("Add and update students from a CSV file or a workbook.")
    .option("--dry-run", "show what would change, and change nothing")
    .option(
      "--deactivate-missing",
      "deactivate students whom the file does not list as enrolled; their work is kept",
    )
    .option("--plan <id>", "apply the changes only if they equal those of the dry run with this id")
    .option(
      "--encoding <name>",
      "the file's character encoding, such as shift_jis, if it is not detected correctly",
    )
    .option("--sheet <name>", "the workbook's sheet; by default the first with a header")
    .action(importRoster);
  for (const [field, name] of Object.entries(ROSTER_FIELDS)) {
    const flag = field.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
    importing.option(`--${flag}-column <column>`, `the column that holds the ${name}`);
  }

  addCommand(roster, "list", "List the students.", "", "--json")
    .option("--all", "include deactivated students")
    .action(async (options: JsonOption & { all?: true }) => {
      const client = await loadClient();
      const { people } = await client.listPeople({ query: { role: "student" } });
      const shown = people.filter(({ active }) => active || options.all);
      printRows(options, shown, PERSON_COLUMNS, "No students. Add them with umix roster import.");
    });

  addTokenOptions(
    addCommand(
      roster,
      "tokens",
      "Issue a token to each student who has none, as CSV for a mail merge.",
      "--output tokens.csv",
    ),
  ).action(async (options: TokenOptions) => {
    const client = await loadClient();
    const issued = await deliverTokens(options, async (tokens) => {
      for (const token of (await client.issueTokens()).tokens) tokens.push(token);
    });
    if (issued > 0) return;
    const { people } = await client.listPeople({ query: { role: "student" } });
    printToStderr(
      people.some(({ active }) => active)
        ? "Every student has a token already. To replace lost ones, run umix token rotate with " +
            "their logins, or with --all-students."
        : "There are no students yet. Add them with umix roster import.",
    );
  });
}

async function importRoster(path: string, options: ImportOptions): Promise<void> {
  const { dryRun, deactivateMissing, plan: planId, encoding, sheet } = options;
  const chosenColumns = Object.fromEntries(
    columnMappingSchema.keyof().options.map((key) => [key, options[key]]),
  );
  const file = await readUpload(path);
  const client = await loadClient();
  const query = { dryRun, deactivateMissing, planId, encoding, sheet, ...chosenColumns };
  const result = await client.importRoster({ query, file });
  printImport(result, options);
  const hasAdded = result.applied && result.changes.some(({ action }) => action === "add");
  if (hasAdded && !options.json)
    printToStderr("Next, issue their tokens: umix roster tokens --output tokens.csv");
}

function describeChange({ before, after }: RosterChange): string {
  if (before === null) return DETAILS.flatMap((field) => after[field] ?? []).join(", ");
  const changed = DETAILS.filter((field) => before[field] !== after[field]).map(
    (field) => `${field}: ${before[field] ?? "none"} -> ${after[field]}`,
  );
  if (after.active && !before.active) changed.push("active again");
  return changed.join(", ") || (after.active ? "only Canvas ids or excusals changed" : after.name);
}

export function printImport(result: RosterImport, options: PlanOptions): void {
  if (options.json) printJson(result);
  else printChanges(result, options);
  for (const warning of result.warnings) printWarning(warning);
}

function printChanges(result: RosterImport, options: PlanOptions): void {
  const { applied, changes, missing, skipped } = result;
  const columns: Column<RosterChange>[] = [
    { heading: "Line", cell: ({ line }) => line, align: "right" },
    { heading: "Change", cell: ({ action }) => action },
    { heading: "Login", cell: ({ after }) => after.login },
    { heading: "Details", cell: describeChange },
  ];
  if (changes.length > 0) print(`${formatTable(changes, columns)}\n`);
  for (const line of describeRosterColumns(result)) print(escapeText(line));
  for (const { line, reason } of skipped) print(escapeText(`Skipped line ${line}: ${reason}`));
  if (missing.length > 0 && !options.deactivateMissing) {
    const missingStudents = `${missing.join(", ")} (${pluralise(missing.length, "student")})`;
    print(
      escapeText(
        `These students are not in the file, or it does not list them as enrolled: ${missingStudents}.`,
      ),
    );
    print("They stay active. If they dropped the course, add --deactivate-missing.");
  }
  const tally = (action: RosterChange["action"]): number =>
    changes.filter((change) => change.action === action).length;
  const done = { add: "added", update: "updated", deactivate: "deactivated" };
  const tallies = (["add", "update", "deactivate"] as const).map(
    (action) => `${tally(action)} ${applied ? done[action] : `to ${action}`}`,
  );
  print(
    `File format: ${result.layout}. Students: ${tallies.join(", ")}, ${result.unchanged} unchanged.`,
  );
  if (!applied) {
    print("This was a dry run, so nothing has changed.");
    print(`To make exactly these changes, put --plan ${result.planId} in place of --dry-run.`);
  }
}
