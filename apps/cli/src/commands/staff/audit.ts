import type { Command } from "commander";
import { changedFields, fieldsOf, type AuditEntry } from "#protocol";
import { wholeNumber } from "../../options.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printToStderr } from "../../terminal/print.ts";
import type { Column } from "../../terminal/table.ts";
import { formatGradeChanges } from "./change.ts";
import { addCommand, loadClient, printRows, type JsonOption } from "./define.ts";
import { formatTime } from "../../terminal/time.ts";

interface AuditOptions extends JsonOption {
  assignment?: string;
  login?: string;
  search?: string;
  limit: number;
  all?: true;
}

const PAGE_SIZE = 1000;
const MAX_CHANGE_TEXT_LENGTH = 160;

/** Lists only the fields that changed. With --json, the whole of both versions is printed. */
function describeChange(entry: AuditEntry): string {
  const before = fieldsOf(entry.before);
  const after = fieldsOf(entry.after);
  const toJson = (value: unknown): string => JSON.stringify(value ?? null);
  const text = changedFields(before, after)
    .map((field) => {
      const from = field in before ? `${toJson(before[field])} -> ` : "";
      return `${field}: ${from}${toJson(after[field])}`;
    })
    .join(", ");
  return text.length > MAX_CHANGE_TEXT_LENGTH ? `${text.slice(0, MAX_CHANGE_TEXT_LENGTH)}…` : text;
}

const COLUMNS: Column<AuditEntry>[] = [
  { heading: "Entry", cell: ({ id }) => id, align: "right" },
  { heading: "When", cell: ({ at }) => formatTime(at) },
  { heading: "Who", cell: ({ actor }) => actor ?? "-" },
  { heading: "Action", cell: ({ action }) => action },
  {
    heading: "Subject",
    cell: ({ assignment, subject }) => `${assignment ?? ""} ${subject ?? ""}`.trim(),
  },
  { heading: "Grades changed", cell: ({ moves }) => moves.length || null, align: "right" },
  { heading: "Change", cell: describeChange },
];

function printGradeChangesOf(entries: readonly AuditEntry[]): void {
  for (const { id, action, moves } of entries) {
    if (moves.length === 0) continue;
    print(`\nIn entry ${id} (${escapeLine(action)}), ${formatGradeChanges(moves, true)}`);
  }
}

export function addAuditCommand(program: Command): void {
  addCommand(
    program,
    "audit",
    "List the changes that staff made, and the grades that each change affected.",
    "",
    "--login aexample --json",
  )
    .option("--assignment <name>", "list only the changes to this assignment")
    .option("--login <login>", "list only the changes made by or to this person")
    .option("--search <words>", "like --login, but matching parts of a name, login, email or id")
    .option("--limit <count>", "list this many of the newest entries", wholeNumber(1), 50)
    .option("--all", "list the whole log")
    .action(async (options: AuditOptions) => {
      const client = await loadClient();
      const { assignment, login, search } = options;
      const wanted = options.all ? Infinity : options.limit;
      const entries: AuditEntry[] = [];
      let before: number | undefined;
      do {
        const limit = Math.min(PAGE_SIZE, wanted - entries.length);
        const page = await client.listAudit({
          query: { assignment, login, search, before, limit },
        });
        entries.push(...page.entries);
        before = page.next ?? undefined;
      } while (before !== undefined && entries.length < wanted);
      printRows(options, entries, COLUMNS, "No audit entries were found.");
      if (!options.json) printGradeChangesOf(entries);
      if (before !== undefined) printToStderr("There are older entries. Add --all to see them.");
    });
}
