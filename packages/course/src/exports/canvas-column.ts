/** Finds the column of Canvas's grade book that holds an assignment's scores. */
import type { Assignment } from "#protocol";
import { titleOf } from "../roster/canvas-columns.ts";
import { headingKey } from "../roster/headings.ts";
import type { CanvasColumn } from "../roster/member.ts";

export interface ColumnOptions {
  /**
   * The column's heading, if staff gave one. Canvas ends a heading with the assignment's id, as in
   * "PA 1 (1234)". That suffix may be left off.
   */
  column?: string;
  /** The columns of the Canvas grade books that were imported as rosters. */
  canvasColumns?: readonly CanvasColumn[] | null;
}

/**
 * Whether a title begins with an assignment's name. "PA 1: Context switch" begins with pa1, and
 * neither "PA10" nor "PA 1.5" does.
 */
function beginsWith(title: string, name: string): boolean {
  const words = title.split(/(?!(?<=\d)\.\d)[^\p{L}\p{N}]+/u);
  return words.some((_, last) => headingKey(words.slice(0, last + 1).join("")) === name);
}

/**
 * If `column` is set, returns only the columns with that heading. Otherwise returns the columns
 * whose heading is the assignment's name or title. If there are none, it returns those whose
 * heading begins with the name, and sets `isGuess`.
 */
export function findColumns(
  { name, title }: Pick<Assignment, "name" | "title">,
  { column, canvasColumns }: ColumnOptions,
): { found: CanvasColumn[]; isGuess: boolean } {
  const known = canvasColumns ?? [];
  const wanted = (column === undefined ? [name, title] : [column]).map(headingKey);
  const exact = known.filter(({ heading }) =>
    [heading, titleOf(heading)].some((text) => wanted.includes(headingKey(text))),
  );
  if (exact.length > 0 || column !== undefined) return { found: exact, isGuess: false };
  const found = known.filter(({ heading }) => beginsWith(titleOf(heading), headingKey(name)));
  return { found, isGuess: found.length > 0 };
}
