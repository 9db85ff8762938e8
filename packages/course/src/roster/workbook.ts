/**
 * Converts the sheets of an .xlsx workbook to text, so that they are read by the same rules as CSV.
 */
import { stringify } from "csv-stringify/sync";
import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { ZipError, ZipReader } from "#protocol/zip";
import { CourseError } from "../course-error.ts";
import { count } from "../wording.ts";
import { SAVE_AS_CSV } from "./decode.ts";
import { readVisibility, type SheetVisibility } from "./visibility.ts";
import { attributeOf, tagsNamed } from "./xml.ts";

export interface Sheet extends SheetVisibility {
  name: string;
  /** The sheet as text, with a line for each row. */
  text: string;
}

/**
 * A workbook's XML may be this many times the size limit of a CSV roster, since XML is about that
 * much longer.
 */
const XML_EXPANSION_FACTOR = 5;
const MAX_ZIP_ENTRIES = 1000;
const MAX_CELLS = 10_000_000;

const EMPTY_CELL = /<(?:\w+:)?c\s[^<>]*(?:\/>|><\/(?:\w+:)?c>)/g;
const EMPTY_ROW = /<(?:\w+:)?row\s[^<>]*(?:\/>|><\/(?:\w+:)?row>)/g;

function unpackXml(bytes: Uint8Array, maxBytes: number): Map<string, string> {
  const reader = new ZipReader({
    bytes: maxBytes * XML_EXPANSION_FACTOR,
    entries: MAX_ZIP_ENTRIES,
  });
  try {
    const entries = reader.open(bytes).filter(({ path }) => /\.xml(\.rels)?$/.test(path));
    if (!entries.some(({ path }) => path === "xl/workbook.xml")) {
      const message = `This file is a zip archive, or a workbook that is not .xlsx. ${SAVE_AS_CSV}`;
      throw new CourseError("invalid", message);
    }
    return new Map(entries.map((entry) => [entry.path, new TextDecoder().decode(entry.read())]));
  } catch (error) {
    if (!(error instanceof ZipError)) throw error;
    const code = error.reason === "too-large" ? "too-large" : "invalid";
    throw new CourseError(code, `The workbook cannot be read. ${error.message}`);
  }
}

/**
 * Counts the cells from A1 to the last row and column. The library read-excel-file allocates that
 * whole rectangle, even if it is empty.
 */
function countCells(sheet: string): number {
  let rows = 0;
  let columns = 1;
  for (const [tag] of sheet.matchAll(/<(?:[^\s<>:]*:)?(?:c|row)\s[^<]*/g)) {
    for (const [, address = ""] of tag.matchAll(/[\s:]r\s*=\s*["']([^"']*)/g)) {
      const [, letters = "", row = "Infinity"] = /^([A-Z]{0,3})(\d+)$/.exec(address) ?? [];
      const column = Buffer.from(letters).reduce((sum, letter) => sum * 26 + letter - 64, 0);
      rows = Math.max(rows, Number(row));
      columns = Math.max(columns, column);
    }
  }
  return rows * columns;
}

/**
 * Returns, for each cell style, the width to which a number format such as 000000 pads with zeros.
 * read-excel-file ignores number formats.
 */
function paddedWidths(styles: string): number[] {
  const formats = new Map<string | undefined, number>();
  for (const tag of tagsNamed(styles, "numFmt")) {
    const zeros = /^0{2,30}$/.exec(attributeOf(tag, "formatCode") ?? "")?.[0];
    if (zeros !== undefined) formats.set(attributeOf(tag, "numFmtId"), zeros.length);
  }
  const cellStyles = styles.split("cellXfs")[1]?.match(/<(?:\w+:)?xf\b[^<>]*/g) ?? [];
  return cellStyles.map((tag) => formats.get(attributeOf(tag, "numFmtId")) ?? 0);
}

/**
 * Pads each whole number with the leading zeros that its cell's format shows, as saving as CSV
 * would, so that student ids keep them.
 */
function withLeadingZeros(sheet: string, widths: readonly number[]): string {
  if (!widths.some(Boolean)) return sheet;
  const wholeNumber = /(<(?:\w+:)?c\s[^<>]*><(?:\w+:)?v>)(\d+)(?=<)/g;
  return sheet.replace(wholeNumber, (cell, tags: string, digits: string) =>
    (attributeOf(tags, "t") ?? "n") === "n"
      ? tags + digits.padStart(widths[Number(attributeOf(tags, "s"))] ?? 0, "0")
      : cell,
  );
}

/**
 * Rebuilds the workbook from its size-checked XML files, without empty cells and with leading
 * zeros. read-excel-file would unzip the original without limits.
 */
function checkedCopy(parts: ReadonlyMap<string, string>): Blob {
  const widths = paddedWidths(parts.get("xl/styles.xml") ?? "");
  const copy: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const [path, xml] of parts) {
    const isSheet = xml.includes("sheetData");
    const used = isSheet ? xml.replace(EMPTY_CELL, "").replace(EMPTY_ROW, "") : xml;
    if (isSheet) cells += countCells(used);
    if (cells > MAX_CELLS) {
      const limit = `A workbook may span at most ${count(MAX_CELLS, "cell")}, counting empty ones.`;
      throw new CourseError(
        "too-large",
        `${limit} Delete any stray cells far below or to the right of the roster.`,
      );
    }
    copy[path] = Buffer.from(isSheet ? withLeadingZeros(used, widths) : used);
  }
  return new Blob([zipSync(copy, { level: 0 })]);
}

/**
 * Turns a number such as 1.23456789E8 into 123456789. A number with more than 15 digits has been
 * rounded by Excel. It keeps its exponent, so that it is refused as a student id.
 */
function numberAsText(stored: string): string {
  return /e/i.test(stored) && Math.abs(Number(stored)) < 1e15 ? String(Number(stored)) : stored;
}

function cellAsText(cell: unknown): string {
  if (cell instanceof Date) return cell.toUTCString();
  return typeof cell === "string" || typeof cell === "boolean" ? String(cell) : "";
}

function textOf(rows: readonly unknown[][]): string {
  const texts = rows.map((cells) =>
    cells
      .slice(0, cells.findLastIndex((cell) => cell !== null) + 1)
      .map((cell) => cellAsText(cell).replace(/[\r\n\t]/g, " ")),
  );
  // If a spreadsheet program opened a CSV file with the wrong separator, each line of that file is
  // in a single cell. Such cells are returned as lines, without quoting.
  const isOneColumn = texts.every((cells) => cells.length <= 1);
  return isOneColumn ? texts.join("\n") : stringify(texts, { delimiter: "\t" });
}

/**
 * Returns the sheets that are not empty, in order. `maxBytes` is the size limit of a CSV roster.
 */
export async function readSheets(bytes: Uint8Array, maxBytes: number): Promise<Sheet[]> {
  const parts = unpackXml(bytes, maxBytes);
  const visibilities = readVisibility(parts);
  if (visibilities.length > MAX_ZIP_ENTRIES) {
    throw new CourseError(
      "too-large",
      `A workbook may have at most ${count(MAX_ZIP_ENTRIES, "sheet")}.`,
    );
  }
  const copy = checkedCopy(parts);
  const unreadableError = new CourseError(
    "invalid",
    `The workbook is damaged, or uses a feature that is not supported. ${SAVE_AS_CSV}`,
  );
  const read = await readXlsxFile(copy, { parseNumber: numberAsText }).catch(() => {
    throw unreadableError;
  });
  const sheets = read.map(({ sheet, data }, index) => {
    const visibility = visibilities[index];
    if (visibility === undefined) throw unreadableError;
    // read-excel-file gives no data for a sheet that is a chart.
    return { name: sheet, rows: Array.isArray(data) ? data : [], ...visibility };
  });
  // Many cells can refer to one shared string, so a small workbook can hold a very long text.
  let length = 0;
  for (const cells of sheets.flatMap(({ rows }) => rows)) {
    for (const cell of cells) length += cellAsText(cell).length;
  }
  if (length > maxBytes) {
    throw new CourseError(
      "too-large",
      `A workbook may hold at most ${count(maxBytes, "character")}.`,
    );
  }
  return sheets
    .map(({ rows, ...sheet }) => ({ ...sheet, text: textOf(rows) }))
    .filter(({ text }) => text.trim() !== "");
}
