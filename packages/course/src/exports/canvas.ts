/** A grade book that Canvas takes back. It knows students and columns only by its own ids. */
import type { Assignment, GradeExport } from "#protocol";
import { CourseError } from "../course-error.ts";
import { headingKey } from "../roster/columns.ts";
import type { CanvasColumn } from "../roster/member.ts";
import { count, listSome, quote } from "../wording.ts";
import { toCsv, type Cell } from "./csv.ts";
import { emptyScores, exportedScore, type ExportOptions, type GradeRow } from "./grade-rows.ts";

type Exported = Pick<Assignment, "name" | "title" | "maxScore">;

interface CanvasOptions extends ExportOptions {
  /** The heading of the scores. Canvas's id for it may be left off. */
  column?: string;
  /** From the grade book that was last imported as a roster. */
  canvasColumns?: readonly CanvasColumn[] | null;
}

const STUDENT_HEADINGS = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"];
const LIKE_A_TOTAL = /(current|final) (score|grade|points)|override (score|grade|status)/i;

const titleOf = ({ heading }: CanvasColumn): string => heading.replace(/ \(\d+\)$/, "");

/** "PA 1: Context switch" begins with pa1, and "PA10" does not. */
function beginsWith(title: string, name: string): boolean {
  const words = title.split(/[^\p{L}\p{N}]+/u);
  return words.some((_, last) => headingKey(words.slice(0, last + 1).join("")) === name);
}

function findColumn({ name, title }: Exported, options: CanvasOptions): CanvasColumn | undefined {
  const known = options.canvasColumns ?? [];
  const wanted = (options.column === undefined ? [name, title] : [options.column]).map(headingKey);
  const exact = known.filter((column) =>
    [column.heading, titleOf(column)].some((text) => wanted.includes(headingKey(text))),
  );
  const found =
    exact.length > 0 || options.column !== undefined
      ? exact
      : known.filter((column) => beginsWith(titleOf(column), headingKey(name)));
  if (found.length <= 1) return found[0];
  throw new CourseError(
    "invalid",
    `More than one of Canvas's columns could be ${name}. Name the one you mean as the column.`,
    found.map(({ heading }) => heading),
  );
}

function warningsAbout(column: CanvasColumn, maxScore: number, strangers: string[]): string[] {
  const { heading, pointsPossible } = column;
  const warnings: string[] = [];
  if (strangers.length > 0) {
    warnings.push(
      `Canvas's ids are not known for ${count(strangers.length, "student")}: ` +
        `${listSome(strangers)}. Import Canvas's grade book as a roster, then export again.`,
    );
  }
  if (titleOf(column) === heading) {
    warnings.push(
      `No column of Canvas's is known as ${quote(heading)}, so Canvas may offer to create it. ` +
        "To fill an existing one, name it as the column.",
    );
  }
  if (pointsPossible !== null && pointsPossible !== maxScore) {
    warnings.push(
      `${quote(heading)} has ${pointsPossible} points in Canvas, and these scores are out of ` +
        `${maxScore}. They are not scaled.`,
    );
  }
  return warnings;
}

export function exportCanvas(
  assignment: Exported,
  rows: readonly GradeRow[],
  options: CanvasOptions = {},
): GradeExport {
  const { name, title, maxScore } = assignment;
  const column = findColumn(assignment, options) ?? {
    heading: options.column ?? (LIKE_A_TOTAL.test(title) ? name : title),
    pointsPossible: null,
  };
  if (LIKE_A_TOTAL.test(column.heading)) {
    const heading = quote(column.heading);
    throw new CourseError("invalid", `Canvas would take ${heading} for a total, and ignore it.`);
  }
  const studentRows = rows.map(({ member: { canvas, name: fullName }, grade }): Cell[] => [
    ...(canvas === null
      ? [fullName, null, null, null, null]
      : [canvas.student, canvas.id, canvas.sisUserId, canvas.sisLoginId, canvas.section]),
    exportedScore(grade, options),
  ]);
  const strangers = rows.flatMap(({ member }) => (member.canvas === null ? member.login : []));
  const { unresolved, warnings } = emptyScores(rows, options);
  return {
    fileName: `${name}-canvas.csv`,
    csv: toCsv([
      [...STUDENT_HEADINGS, column.heading],
      ["    Points Possible", null, null, null, null, column.pointsPossible ?? maxScore],
      ...studentRows,
    ]),
    unresolved,
    warnings: [...warnings, ...warningsAbout(column, maxScore, strangers)],
  };
}
