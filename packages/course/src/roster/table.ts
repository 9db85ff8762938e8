/** Splits a roster's text into the rows above its header, the header, and the rows below it. */
import { CsvError, parse } from "csv-parse/sync";
import { ROSTER_FIELDS, type ColumnMapping } from "#protocol";
import { CourseError } from "../course-error.ts";
import { count, quote } from "../wording.ts";
import { readAddressList } from "./address-list.ts";
import {
  recogniseColumns,
  hasLoginOrEmail,
  warningsAboutHeadings,
  type Columns,
} from "./columns.ts";
import { findHeader, guessHeader, splitRoughly, type HeaderLine } from "./header.ts";
import { headingKey, type Layout } from "./headings.ts";
import { countNewlines, lineAt, type Row } from "./lines.ts";

export interface RosterTable {
  /** The file's format, which is recognised by its headings. */
  layout: Layout;
  separator: string;
  /**
   * The rows above the header. In a list of addresses, these are the lines that have no address.
   */
  preambleRows: Row[];
  headings: string[];
  columns: Columns;
  /** The rows below the header that are not empty. */
  rows: Row[];
  warnings: string[];
}

/**
 * A file may exceed the limit on students by this many rows, for Canvas's own rows, staff and
 * repeated headers.
 */
const MAX_NON_STUDENT_ROWS = 1000;
const MAX_LINE_LENGTH = 250_000;

export function tooManyRows(maxRows: number): CourseError {
  return new CourseError("too-large", `A roster may have at most ${count(maxRows, "row")}.`);
}

function splitRows(allLines: readonly string[], header: HeaderLine, maxRows: number): Row[] {
  const { index: linesAbove, separator } = header;
  const rows: Row[] = [];
  let lastLine = linesAbove;
  try {
    parse(allLines.slice(linesAbove).join("\n"), {
      delimiter: separator,
      record_delimiter: "\n",
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      on_record: (cells: string[], { lines }) => {
        lastLine = linesAbove + lines;
        const line = cells.reduce((first, cell) => first - countNewlines(cell), lastLine);
        if (rows.push({ line, cells }) > maxRows + MAX_NON_STUDENT_ROWS) throw tooManyRows(maxRows);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const index = allLines.findIndex((line, at) => at >= lastLine && line !== "");
    const problem = `Line ${index + 1}: a quotation mark is misplaced, or never closed.`;
    throw new CourseError("invalid", "The roster cannot be read. Nothing was imported.", [problem]);
  }
  return rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ""));
}

/**
 * Refuses a file in which a column that is used has the same heading as another column, unless the
 * user chose the column by number.
 */
function checkUnambiguous({ headings, columns }: RosterTable, chosenColumns: ColumnMapping): void {
  const keys = headings.map(headingKey);
  for (const index of Object.values(columns)) {
    const key = keys[index] ?? "";
    if (keys.lastIndexOf(key) === index || Object.values(chosenColumns).includes(`${index + 1}`))
      continue;
    const problem = `Two of the roster's columns are headed ${quote(headings[index] ?? "")}.`;
    throw new CourseError(
      "invalid",
      `${problem} Delete one of them, or specify which to use by its column number, as in --email-column 3.`,
    );
  }
}

/**
 * Refuses a letter with very many accents, because Unicode normalisation sorts them in quadratic
 * time.
 */
function checkAccents(text: string): void {
  const offset = text.search(/[\p{M}\p{Grapheme_Extend}]{100}/u);
  if (offset === -1) return;
  const message = `Line ${lineAt(text, offset)} has 100 accents or more on one letter, so the file is probably not text. Export the roster as CSV and try again.`;
  throw new CourseError("invalid", message);
}

function splitLines(text: string): string[] {
  const lines = text.split("\n");
  const tooLong = lines.findIndex((line) => line.length > MAX_LINE_LENGTH);
  if (tooLong === -1) return lines.map((line) => (/^[,;| \t]+$/.test(line) ? "" : line));
  const limit = count(MAX_LINE_LENGTH, "character");
  throw new CourseError(
    "too-large",
    `Line ${tooLong + 1} is over ${limit}, so the file is probably not CSV. Export the roster as CSV and try again.`,
  );
}

/** Returns an error that lists the file's columns, so that the user can choose among them. */
function columnsError(problem: string, { headings, rows }: RosterTable): CourseError {
  return new CourseError(
    "invalid",
    `${problem} Specify which column holds each field, by heading or number. Use options such as --email-column, or ` +
      '"Choose which columns to read" in the dashboard. The file has these columns:',
    headings.map((heading, index) => {
      const example = rows.slice(0, 20).find(({ cells }) => cells[index])?.cells[index];
      const parts = [heading && quote(heading), example && `for example ${quote(example)}`];
      return `Column ${index + 1}: ${parts.filter(Boolean).join(", ") || "empty"}`;
    }),
  );
}

function addressTable(lines: readonly string[], maxRows: number): RosterTable | null {
  const list = readAddressList(lines, maxRows + MAX_NON_STUDENT_ROWS);
  if (list === null) return null;
  const { rows, linesWithoutAddress: preambleRows } = list;
  if (rows.length + preambleRows.length > maxRows + MAX_NON_STUDENT_ROWS)
    throw tooManyRows(maxRows);
  const shape = { separator: ",", headings: ["", ""], columns: { name: 0, email: 1 } };
  return { layout: "Address list", ...shape, preambleRows, rows, warnings: [] };
}

export function readTable(
  text: string,
  maxRows: number,
  chosenColumns: ColumnMapping,
): RosterTable {
  checkAccents(text);
  const lines = splitLines(text);
  if (lines.every((line) => line.trim() === "")) {
    throw new CourseError("invalid", "The roster is empty.");
  }
  const found = findHeader(lines, chosenColumns);
  const list = found === undefined ? addressTable(lines, maxRows) : null;
  if (list !== null) return list;

  const header = found ?? guessHeader(lines);
  const { separator } = header;
  const rows = splitRows(lines, header, maxRows);
  const first = rows[0]?.cells ?? [];
  const hasHeader = found !== undefined || !first.some((cell) => cell.includes("@"));
  const headings = hasHeader ? (rows.shift()?.cells ?? []) : first.map(() => "");
  const {
    layout,
    columns,
    keywordMatches: keywordHeadings,
    absent,
  } = recogniseColumns(headings, chosenColumns);
  // A heading that matched only because it includes the keyword "email", such as "Email sent", is
  // ignored if its column has no addresses.
  const holdsAddresses = rows.some(({ cells }) => cells[columns.email ?? -1]?.includes("@"));
  if (keywordHeadings.get("email")?.length === 1 && !holdsAddresses) {
    keywordHeadings.delete("email");
    delete columns.email;
  }
  const warnings = warningsAboutHeadings(headings, keywordHeadings);
  if (found === undefined && hasHeader) {
    warnings.push(`Line ${header.index + 1} was taken as the header, and not as a student.`);
  }
  const preambleRows = lines
    .slice(0, header.index)
    .flatMap((line, at) => (line ? { line: at + 1, cells: splitRoughly(line, separator) } : []));
  const table: RosterTable = { layout, separator, preambleRows, headings, columns, rows, warnings };

  const [absentField] = absent;
  if (absentField !== undefined) {
    const name = quote(chosenColumns[`${absentField}Column`] ?? "");
    throw columnsError(`There is no column ${name} for the ${ROSTER_FIELDS[absentField]}.`, table);
  }
  if (!hasLoginOrEmail(columns)) {
    throw columnsError("The roster has no header with a login or an email column.", table);
  }
  if (hasHeader) checkUnambiguous(table, chosenColumns);
  return table;
}
