/** Reads a roster in any known layout. If any row is wrong, the whole file is refused. */
import { ROSTER_FIELDS, type ColumnMapping, type RosterImport } from "#protocol";
import { CourseError } from "../course-error.ts";
import { count, formatTruncatedList, quote } from "../wording.ts";
import { readCanvasColumns } from "./canvas-columns.ts";
import { cleanCell } from "./cells.ts";
import type { ColumnField } from "./columns.ts";
import { decodeRoster } from "./decode.ts";
import { findDuplicates, mergeRepeats } from "./duplicates.ts";
import { readEntry, type RosterEntry } from "./entry.ts";
import { headingKey } from "./headings.ts";
import type { CanvasColumn } from "./member.ts";
import { invalidRosterError, type RosterProblem, type Skipped } from "./problems.ts";
import { readTable, tooManyRows, type RosterTable } from "./table.ts";

export const ROSTER_LIMITS = { maxBytes: 10 * 2 ** 20, maxRows: 50_000 };

export interface ReadOptions {
  encoding?: string;
  /** The name of the sheet to read, if the file is a workbook. */
  sheet?: string;
  /** The columns that the user chose for some fields, by heading or by number. */
  named?: ColumnMapping;
  maxBytes?: number;
  maxRows?: number;
}

export interface Roster {
  /** The name of the file's format, such as "Canvas" or "Moodle". */
  layout: string;
  /** Each column's heading, and the fields that it was read as. Absent for a list of emails. */
  columns?: RosterImport["columns"];
  entries: RosterEntry[];
  skipped: Skipped[];
  warnings: string[];
  /** Null unless the file is Canvas's grade book. */
  canvasColumns: CanvasColumn[] | null;
}

const rowKey = (cells: readonly string[]): string => headingKey(cells.join(""));

/**
 * A file that was concatenated from one file for each section repeats its header and its title
 * rows, which are the rows above a header. This returns the line numbers of those repeats, and the
 * cells of the title rows and repeated headers.
 */
function findRepeatedHeaders(table: RosterTable): { repeats: Set<number>; titles: string[][] } {
  const header = rowKey(table.headings);
  const firstTitle = rowKey(table.preambleRows[0]?.cells ?? table.headings);
  const repeats = new Set<number>();
  const titles = table.preambleRows.map(({ cells }) => cells);
  const keys = table.rows.map(({ cells }) => rowKey(cells));
  for (const [index, key] of keys.entries()) {
    if (key !== header || header === "") continue;
    const start = index - table.preambleRows.length;
    for (const row of table.rows.slice(keys[start] === firstTitle ? start : index, index + 1)) {
      repeats.add(row.line);
      titles.push(row.cells);
    }
  }
  return { repeats, titles };
}

/**
 * Returns a map from a section's number to its name. In a roster from the registrar, a student's
 * row has only the number, and a table above the header has the name.
 */
function sectionNames(titles: readonly string[][]): Map<string, string> {
  const headings = titles.map((cells) => cells.map(headingKey));
  const keys = headings.find((row) => row.includes("secid") && row.includes("section"));
  if (keys === undefined) return new Map();
  const id = keys.indexOf("secid");
  const name = keys.indexOf("section");
  const pairs = titles.map((cells) => [cells[id] ?? "", cleanCell(cells[name] ?? "")] as const);
  return new Map(pairs.filter(([, section]) => /^\P{Control}{1,200}$/u.test(section)));
}

function describeColumns({ layout, headings, columns }: RosterTable): Roster["columns"] {
  if (layout === "Address list") return undefined;
  const fields = Object.entries({ ...ROSTER_FIELDS, canvasId: "Canvas id" });
  return headings.map((heading, index) => ({
    heading: cleanCell(heading),
    readAs: fields.flatMap(([field, name]) =>
      columns[field as ColumnField] === index ? name : [],
    ),
  }));
}

function statusWarnings(unknown: ReadonlySet<string>): string[] {
  if (unknown.size === 0) return [];
  const statuses = formatTruncatedList([...unknown].map(quote));
  return [`These statuses are not known, and were taken to mean enrolled: ${statuses}.`];
}

function encodingWarnings(
  entries: readonly RosterEntry[],
  guessedCodePage: string | null,
): string[] {
  const first = (pattern: RegExp): string | undefined => {
    const entry = entries.find(({ name }) => pattern.test(name ?? ""));
    return entry && `the name on line ${entry.line} is ${quote(entry.name ?? "")}`;
  };
  const garbled = first(/\ufffd|[ÃÂ][\xa0-\xbf]|\p{L}\?/u);
  if (garbled)
    return [
      `Some accented letters in this file are already garbled. For example, ${garbled}. Export the roster again as UTF-8.`,
    ];
  const accented = guessedCodePage && first(/[^ -~]/);
  if (!accented) return [];
  return [
    `The file's encoding was guessed to be ${guessedCodePage}. In that encoding, ${accented}. If that name is wrong, import the file again and specify its encoding.`,
  ];
}

export function checkSize(bytes: Uint8Array, maxBytes: number): void {
  if (bytes.length <= maxBytes) return;
  const limit = maxBytes % 2 ** 20 === 0 ? `${maxBytes / 2 ** 20} MiB` : count(maxBytes, "byte");
  throw new CourseError("too-large", `A roster may have at most ${limit}.`);
}

export function readRoster(bytes: Uint8Array, options: ReadOptions = {}): Roster {
  const { maxBytes = ROSTER_LIMITS.maxBytes, maxRows = ROSTER_LIMITS.maxRows } = options;
  checkSize(bytes, maxBytes);
  const { text, guessedCodePage } = decodeRoster(bytes, options.encoding);
  const table = readTable(text, maxRows, options.named ?? {});
  const { repeats, titles } = findRepeatedHeaders(table);
  const sections = sectionNames(titles);

  const rows: RosterEntry[] = [];
  const unknownStatuses = new Set<string>();
  const skipReason = table.layout === "Address list" ? "No email address" : "Above the header";
  const skipped = table.preambleRows.map(({ line, cells }) => ({
    line,
    reason: `${skipReason}: ${quote(cells.filter(Boolean).join(", "))}.`,
  }));
  const problems: RosterProblem[] = [];
  for (const row of table.rows) {
    const { line } = row;
    const reading = repeats.has(line) ? { skipped: "A repeated heading." } : readEntry(row, table);
    if ("skipped" in reading) skipped.push({ line, reason: reading.skipped });
    else if ("problem" in reading) problems.push({ line, problem: reading.problem });
    else {
      const { section } = reading.entry;
      rows.push({ ...reading.entry, section: section && (sections.get(section) ?? section) });
      if (reading.unknownStatus !== null) unknownStatuses.add(reading.unknownStatus);
    }
  }
  if (rows.length > maxRows) throw tooManyRows(maxRows);
  const { entries, repeats: skippedDuplicates } = mergeRepeats(rows);
  const allProblems = problems.concat(findDuplicates(entries));
  if (allProblems.length > 0) throw invalidRosterError(allProblems);
  if (entries.length === 0) {
    const reasons = skipped.map(({ line, reason }) => `Line ${line}: ${reason}`);
    throw new CourseError("invalid", "The roster has a header, but no students.", reasons);
  }
  return {
    layout: table.layout,
    columns: describeColumns(table),
    entries,
    skipped: skipped.concat(skippedDuplicates),
    warnings: [
      ...table.warnings,
      ...statusWarnings(unknownStatuses),
      ...encodingWarnings(entries, guessedCodePage),
    ],
    canvasColumns: table.layout === "Canvas" ? readCanvasColumns(table) : null,
  };
}
