/** Reads a roster that is either CSV or a workbook. */
import { isZip } from "#protocol/zip";
import { CourseError } from "../course-error.ts";
import { formatTruncatedList, quote } from "../wording.ts";
import { findHeader } from "./header.ts";
import { checkSize, readRoster, ROSTER_LIMITS, type ReadOptions, type Roster } from "./read.ts";
import { readSheets, type Sheet } from "./workbook.ts";

const namesOf = (sheets: readonly Sheet[]): string =>
  formatTruncatedList(
    sheets.map(({ name, isHidden }) => quote(name) + (isHidden ? " (hidden)" : "")),
  );

/**
 * Returns the sheet that the user named, or else the first visible sheet that has a header. A
 * hidden sheet is read only if it is named.
 */
function chooseSheet(sheets: readonly Sheet[], { sheet, named = {} }: ReadOptions): Sheet {
  if (sheets.length === 0) throw new CourseError("invalid", "The workbook is empty.");
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  const chosen =
    sheet === undefined
      ? (visible.find(({ text }) => findHeader(text.split("\n"), named)) ?? visible[0])
      : sheets.find(({ name }) => name.trim().toLowerCase() === sheet.toLowerCase());
  if (chosen !== undefined) return chosen;
  throw new CourseError(
    "invalid",
    sheet === undefined
      ? `Only hidden sheets of the workbook have rows. To import one, enter its name as the sheet (--sheet on the command line): ${namesOf(sheets)}.`
      : `The sheet ${quote(sheet)} does not exist or is empty. These sheets have rows: ${namesOf(sheets)}.`,
  );
}

function warningsAboutOtherSheets(chosen: Sheet, sheets: readonly Sheet[]): string[] {
  const others = sheets.filter((sheet) => sheet !== chosen);
  if (others.length === 0) return [];
  return [
    `Only the sheet ${quote(chosen.name)} was read. To import another, enter its name as the sheet (--sheet on the command line): ${namesOf(others)}.`,
  ];
}

/**
 * Hidden rows are imported with a warning, so that no student is dropped because a filter was left
 * on in the spreadsheet.
 */
function warningsAboutHiddenRows({ hiddenRows }: Sheet, { entries }: Roster): string[] {
  const students = entries
    .filter(({ line }) => hiddenRows.has(line))
    .map(({ line, login, name }) => `${login || name} (row ${line})`);
  if (students.length === 0) return [];
  return [
    `These students are on hidden rows, which were read like the others: ${formatTruncatedList(students)}. To leave them out, delete their rows.`,
  ];
}

function warningsAboutHiddenColumns({ hiddenColumns }: Sheet, { columns = [] }: Roster): string[] {
  const isHidden = (number: number): boolean =>
    hiddenColumns.some(([first, last]) => first <= number && number <= last);
  const headings = columns
    .filter(({ readAs }, index) => readAs.length > 0 && isHidden(index + 1))
    .map(({ heading }) => quote(heading));
  if (headings.length === 0) return [];
  return [
    `These columns are hidden, and were read like the others: ${formatTruncatedList(headings)}.`,
  ];
}

export async function readRosterFile(bytes: Uint8Array, options: ReadOptions): Promise<Roster> {
  if (!isZip(bytes)) return readRoster(bytes, options);
  const { maxBytes = ROSTER_LIMITS.maxBytes } = options;
  checkSize(bytes, maxBytes);
  const sheets = await readSheets(bytes, maxBytes);
  const chosen = chooseSheet(sheets, options);
  const roster = readRoster(Buffer.from(chosen.text), { ...options, encoding: "utf-8" });
  const warnings = [
    ...warningsAboutOtherSheets(chosen, sheets),
    ...warningsAboutHiddenRows(chosen, roster),
    ...warningsAboutHiddenColumns(chosen, roster),
    ...roster.warnings,
  ];
  return { ...roster, warnings };
}
