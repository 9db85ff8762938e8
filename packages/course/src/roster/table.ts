/** Finds the header in a roster's text, and with it the separator, and splits the rows. */
import { CsvError, parse } from "csv-parse/sync";
import { CourseError } from "../course-error.ts";
import { count, quote } from "../wording.ts";
import { headingKey, recogniseColumns, type Columns } from "./columns.ts";
import { countNewlines, lineAt } from "./lines.ts";

export interface Row {
  /** Where it begins, counted from 1. */
  line: number;
  cells: string[];
}

export interface Table {
  separator: string;
  /** The title rows. */
  above: string[][];
  headings: string[];
  columns: Columns;
  /** Those below the header that are not empty. */
  rows: Row[];
}

const SEPARATORS = [",", ";", "\t", "|"];
const MOST_TITLE_ROWS = 100;
/** Room for rows that are not students: Canvas's own, staff, and repeated headers. */
const MOST_OTHER_ROWS = 1000;
const LONGEST_LINE = 250_000;

export function tooManyRows(maxRows: number): CourseError {
  return new CourseError("too-large", `A roster may have at most ${count(maxRows, "row")}.`);
}

/** Good enough for headings and titles, and unlike a parser it is not upset by a stray quote. */
function splitRoughly(line: string, separator: string): string[] {
  return line.split(separator).map((cell) => cell.replaceAll('"', "").trim());
}

interface Header {
  offset: number;
  separator: string;
  above: string[][];
}

/** The line that names the most fields, since a title row may well say "Email" too. */
function findHeader(text: string): Header | undefined {
  const lines: string[] = [];
  let best: Header | undefined;
  let mostFields = 0;
  for (const { 0: line, index: offset } of text.matchAll(/[^\n]+/g)) {
    for (const separator of SEPARATORS) {
      const fields = Object.keys(recogniseColumns(splitRoughly(line, separator)) ?? {}).length;
      if (fields <= mostFields) continue;
      mostFields = fields;
      best = { offset, separator, above: lines.map((title) => splitRoughly(title, separator)) };
    }
    if (lines.push(line) > MOST_TITLE_ROWS) break;
  }
  return best;
}

function splitRows(text: string, { offset, separator }: Header, maxRows: number): Row[] {
  const linesAbove = countNewlines(text.slice(0, offset));
  const rows: Row[] = [];
  let lastLine = linesAbove;
  try {
    parse(text.slice(offset), {
      delimiter: separator,
      record_delimiter: "\n",
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      on_record: (cells: string[], { lines }) => {
        lastLine = linesAbove + lines;
        const line = cells.reduce((first, cell) => first - countNewlines(cell), lastLine);
        if (rows.push({ line, cells }) > maxRows + MOST_OTHER_ROWS) throw tooManyRows(maxRows);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const index = text.split("\n").findIndex((line, at) => at >= lastLine && line !== "");
    const problem = `Line ${index + 1}: a quotation mark is misplaced, or never closed.`;
    throw new CourseError("invalid", "The roster cannot be read. Nothing was imported.", [problem]);
  }
  return rows;
}

function checkUnambiguous({ line, cells }: Row, columns: Columns): void {
  const keys = cells.map(headingKey);
  for (const index of Object.values(columns)) {
    if (keys.lastIndexOf(keys[index] ?? "") === index) continue;
    const heading = quote(cells[index] ?? "");
    throw new CourseError("invalid", `Line ${line}: two columns are headed ${heading}. Keep one.`);
  }
}

function checkLineLengths(text: string): void {
  for (const { 0: line, index } of text.matchAll(/[^\n]+/g)) {
    if (line.length <= LONGEST_LINE) continue;
    const limit = count(LONGEST_LINE, "character");
    throw new CourseError("too-large", `Line ${lineAt(text, index)} is over ${limit}. Is it CSV?`);
  }
}

export function readTable(wholeText: string, maxRows: number): Table {
  checkLineLengths(wholeText);
  const text = wholeText.replace(/^[,;| \t]+$/gm, "");
  if (text.trim() === "") throw new CourseError("invalid", "The roster is empty.");
  const header = findHeader(text);
  const [headerRow, ...rows] = header === undefined ? [] : splitRows(text, header, maxRows);
  const columns = recogniseColumns(headerRow?.cells ?? []);
  if (header === undefined || headerRow === undefined || columns === null) {
    throw new CourseError(
      "invalid",
      `The roster has no header with a login or an email column. It begins ${quote(text.trim())}. ` +
        'The simplest header is "login,name,email,student id".',
    );
  }
  checkUnambiguous(headerRow, columns);
  return {
    separator: header.separator,
    above: header.above,
    headings: headerRow.cells,
    columns,
    rows: rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== "")),
  };
}
