/** The assignments in Canvas's grade book, and who is excused from them. */
import { cleanCell } from "./cells.ts";
import type { Row } from "./lines.ts";
import type { CanvasColumn } from "./member.ts";
import type { RosterTable } from "./table.ts";

/** Matches a heading such as "Lab 1 (12345)", which has an assignment's title and Canvas's id. */
const ASSIGNMENT_HEADING = /^(\P{Control}{1,300}) \((\d{1,30})\)$/u;

export function titleOf(heading: string): string {
  return ASSIGNMENT_HEADING.exec(heading)?.[1] ?? heading;
}

/** Returns Canvas's id for the assignment, which stays the same when its title changes. */
export function assignmentIdOf(heading: string): string | undefined {
  return ASSIGNMENT_HEADING.exec(heading)?.[2];
}

/** Canvas writes numbers in the teacher's language: "1,000.00" or "1.000,00". */
function readPoints(cell: string): number | null {
  const [, whole, fraction = "0"] = /^(\d[\d.,' ]*?)(?:[.,](\d\d?))?$/.exec(cleanCell(cell)) ?? [];
  return whole === undefined ? null : Number(`${whole.replace(/\D/g, "")}.${fraction}`);
}

export function readCanvasColumns({ headings, rows, columns }: RosterTable): CanvasColumn[] {
  const nameColumn = columns.name ?? columns.familyName ?? 0;
  const points = rows.find(({ cells }) => /points possible/i.test(cells[nameColumn] ?? ""));
  return headings.flatMap((heading, index) =>
    assignmentIdOf(heading) === undefined
      ? []
      : { heading, pointsPossible: readPoints(points?.cells[index] ?? "") },
  );
}

/** Returns the ids of the assignments from which the row's student is excused ("EX"). */
export function readExcusals({ cells }: Row, { headings }: RosterTable): string[] {
  return cells
    .flatMap((cell, index) =>
      /^(ex|excused)$/i.test(cleanCell(cell)) ? (assignmentIdOf(headings[index] ?? "") ?? []) : [],
    )
    .sort();
}

/**
 * Merges the columns of a newly imported grade book with those of earlier imports. An earlier
 * column is kept unless the new file has a column with the same id or title, because Canvas can
 * export part of a grade book.
 */
export function mergeCanvasColumns(
  earlierColumns: readonly CanvasColumn[],
  importedColumns: readonly CanvasColumn[],
): CanvasColumn[] {
  const ids = new Set(importedColumns.map(({ heading }) => assignmentIdOf(heading)));
  const titles = new Set(importedColumns.map(({ heading }) => titleOf(heading)));
  const kept = earlierColumns.filter(
    ({ heading }) => !ids.has(assignmentIdOf(heading)) && !titles.has(titleOf(heading)),
  );
  return [...kept, ...importedColumns];
}
