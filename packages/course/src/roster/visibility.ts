/** Finds the hidden sheets, rows and columns of an .xlsx workbook. */
import { attributeOf, tagsNamed } from "./xml.ts";

export interface SheetVisibility {
  isHidden: boolean;
  /** The numbers of the hidden rows, counted from 1. Rows that a filter hides are among them. */
  hiddenRows: Set<number>;
  /** The ranges of hidden columns. Each has its first and last column, counted from 1. */
  hiddenColumns: [first: number, last: number][];
}

function isHidden(tag: string, sizeAttribute: string): boolean {
  const isMarked = ["1", "true"].includes(attributeOf(tag, "hidden") ?? "");
  return isMarked || Number(attributeOf(tag, sizeAttribute)) === 0;
}

function hiddenRowsOf(sheet: string): Set<number> {
  const hidden = new Set<number>();
  let number = 0;
  for (const row of tagsNamed(sheet.replaceAll("<row>", "<row >"), "row")) {
    // A row without a number follows the one before it.
    number = Number(attributeOf(row, "r") ?? number + 1);
    if (isHidden(row, "ht")) hidden.add(number);
  }
  return hidden;
}

function hiddenColumnsOf(sheet: string): SheetVisibility["hiddenColumns"] {
  return tagsNamed(sheet, "col")
    .filter((range) => isHidden(range, "width"))
    .map((range) => [Number(attributeOf(range, "min")), Number(attributeOf(range, "max"))]);
}

/** Returns an item for each sheet, in the workbook's order. `parts` are its XML files, by path. */
export function readVisibility(parts: ReadonlyMap<string, string>): SheetVisibility[] {
  const contents = new Map<string | undefined, Omit<SheetVisibility, "isHidden">>();
  const unread = new Map(parts);
  for (const link of tagsNamed(parts.get("xl/_rels/workbook.xml.rels") ?? "", "Relationship")) {
    const target = attributeOf(link, "Target") ?? "";
    const path = target.startsWith("/") ? target.slice(1) : `xl/${target}`;
    const xml = unread.get(path) ?? "";
    // Each file is searched once, however many links point at it.
    unread.delete(path);
    const hidden = { hiddenRows: hiddenRowsOf(xml), hiddenColumns: hiddenColumnsOf(xml) };
    contents.set(attributeOf(link, "Id"), hidden);
  }
  return tagsNamed(parts.get("xl/workbook.xml") ?? "", "sheet")
    .filter((sheet) => attributeOf(sheet, "name"))
    .map((sheet) => ({
      // The states are "visible", "hidden" and "veryHidden".
      isHidden: (attributeOf(sheet, "state") ?? "visible") !== "visible",
      hiddenRows: new Set(),
      hiddenColumns: [],
      ...contents.get(attributeOf(sheet, "id")),
    }));
}
