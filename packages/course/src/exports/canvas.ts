/**
 * Writes a grade book for Canvas to import. Canvas matches a row to a student by ID, SIS User ID or
 * SIS Login ID. If none matches, it takes the first student with the name in the Student cell. An
 * empty score erases the student's grade in Canvas, and a student without a row keeps their grade.
 */
import type { Assignment, GradeExport } from "#protocol";
import { CourseError } from "../course-error.ts";
import { getOrThrow } from "../get-or-throw.ts";
import { assignmentIdOf } from "../roster/canvas-columns.ts";
import { givenNameFirst } from "../roster/cells.ts";
import type { CanvasColumn, Member } from "../roster/member.ts";
import { count, quote } from "../wording.ts";
import { findColumns } from "./canvas-column.ts";
import { toCsv, type CsvCell } from "./csv.ts";
import {
  exportNotesFor,
  isExcused,
  scoreOrReason,
  staysExcused,
  type ExportNotes,
  type ExportOptions,
  type GradeRow,
  type NoScoreReason,
} from "./grade-rows.ts";

const STUDENT_HEADINGS = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"];
const TOTAL_COLUMN_HEADING = /(current|final) (score|grade|points)|override (score|grade|status)/i;

function chooseColumn(
  assignment: Assignment,
  options: ExportOptions,
): { column: CanvasColumn; warnings: string[] } {
  const { name, title, maxScore } = assignment;
  const { found, isGuess } = findColumns(assignment, options);
  if (found.length > 1) {
    throw new CourseError(
      "invalid",
      `More than one of Canvas's columns could be ${name}. Give the right heading in the export's column option (--column).`,
      found.map(({ heading }) => heading),
    );
  }
  const column = found[0] ?? {
    heading: options.column ?? (TOTAL_COLUMN_HEADING.test(title) ? name : title),
    pointsPossible: null,
  };
  const heading = quote(column.heading);
  if (TOTAL_COLUMN_HEADING.test(column.heading)) {
    throw new CourseError(
      "invalid",
      `Canvas treats a column called ${heading} as a computed total, and does not import it. Give another heading in the export's column option (--column).`,
    );
  }
  const warnings: string[] = [];
  if (isGuess) {
    warnings.push(
      `The scores go into ${heading}, the only column that begins with ${name}. ` +
        "If that column is for another assignment, give the right heading in the export's column option (--column).",
    );
  }
  if (assignmentIdOf(column.heading) === undefined) {
    warnings.push(
      `No imported Canvas grade book has a column called ${heading}, so Canvas may offer to create it. ` +
        "To fill an existing column, give its heading in the export's column option (--column).",
    );
  }
  if (column.pointsPossible !== null && column.pointsPossible !== maxScore) {
    warnings.push(
      `${heading} has ${column.pointsPossible} points in Canvas, and these scores are out of ` +
        `${maxScore}. They are not scaled.`,
    );
  }
  return { column, warnings };
}

/**
 * Returns a function that finds the cells which identify a student to Canvas. That function returns
 * null if Canvas could match the cells to another student.
 */
function createIdentityCellLookup(
  students: readonly Member[],
): (member: Member) => CsvCell[] | null {
  const keyOf = (text: string): string => givenNameFirst(text).toLowerCase();
  const owners = new Map<string, Set<Member>>();
  for (const member of students) {
    const { name, canvas } = member;
    for (const key of [name, canvas?.student ?? "", canvas?.sisLoginId ?? ""].map(keyOf)) {
      owners.set(key, (owners.get(key) ?? new Set()).add(member));
    }
  }
  return (member) => {
    const { login, canvas } = member;
    const isShared = (text: string): boolean =>
      [...(owners.get(keyOf(text)) ?? [])].some((owner) => owner !== member);
    if (canvas === null) return isShared(login) ? null : [login, null, null, login, null];
    // If the student has left the Canvas course, their ids match nobody, and Canvas would give the
    // score to another student of the same name. Adding the login prevents that.
    const student = isShared(canvas.student) ? `${canvas.student} (${login})` : canvas.student;
    return [student, canvas.id, canvas.sisUserId, canvas.sisLoginId, canvas.section];
  };
}

function warningsAbout(scoredRows: readonly GradeRow[], column: CanvasColumn): string[] {
  const warn = (rows: readonly GradeRow[], say: (students: string) => string): string[] => {
    const logins = rows.map(({ member }) => member.login).join(", ");
    return rows.length === 0 ? [] : [say(`${count(rows.length, "student")}: ${logins}`)];
  };
  const isKnownColumn = assignmentIdOf(column.heading) !== undefined;
  return [
    ...warn(
      scoredRows.filter(({ member }) => member.canvas === null),
      (students) =>
        `Canvas's ids are not known for ${students}. Their rows hold only the login, which ` +
        "Canvas may not know. Import Canvas's grade book as a roster, then export again.",
    ),
    ...warn(
      scoredRows.filter(
        ({ member, grade }) =>
          grade.status === "missing" && !(isKnownColumn && member.canvas?.excused),
      ),
      (students) =>
        `This file gives zero for missing work to ${students}. If Canvas marks any of them as excused ` +
        `(EX), the zero will replace that. To keep excusals, import Canvas's grade book as a roster, then export again.`,
    ),
    ...warn(
      scoredRows.filter(({ member }) => isExcused(member, [column])),
      (students) =>
        `A grade that staff set by hand will replace the excusal (EX) in Canvas for ${students}.`,
    ),
  ];
}

/** The contents of one assignment's column in the exported file. */
export interface CanvasScores extends ExportNotes {
  heading: string;
  pointsPossible: number;
  /** A map from a student's login to the cells that identify them to Canvas, and their score. */
  scores: Map<string, { cells: CsvCell[]; result: CsvCell }>;
}

export function computeCanvasScores(
  assignment: Assignment,
  rows: readonly GradeRow[],
  options: ExportOptions,
): CanvasScores {
  const { column, warnings } = chooseColumn(assignment, options);
  const identityCellsOf = createIdentityCellLookup(
    rows.map(({ member }) => member).concat(options.inactive ?? []),
  );
  const results = rows.map((row) => {
    const cells = identityCellsOf(row.member);
    let result: number | NoScoreReason = scoreOrReason(assignment, row, [column], options);
    if (typeof result === "number") {
      if (row.isWithheld) result = "withheld";
      else if (staysExcused(row, [column])) result = "excused";
      else if (cells === null) result = "ambiguous";
    }
    return { ...row, cells: cells ?? [], result };
  });
  const scoredRows = results.filter(({ result }) => typeof result === "number");
  // Canvas reads "EX" as an excusal, which also replaces any zero that it was sent before.
  const excused = results.filter(
    ({ result, cells }) => result === "excused-by-staff" && cells.length > 0,
  );
  const entries = [...scoredRows, ...excused.map((row) => ({ ...row, result: "EX" }))];
  const notes = exportNotesFor(
    assignment,
    results.filter((row) => !excused.includes(row)),
    options,
    "The file leaves the grade in Canvas unchanged for",
  );
  return {
    heading: column.heading,
    pointsPossible: column.pointsPossible ?? assignment.maxScore,
    scores: new Map(entries.map((row) => [row.member.login, row])),
    ...notes,
    warnings: [
      ...notes.warnings,
      ...(entries.length === 0 ? ["There is no grade to send."] : []),
      ...warningsAbout(scoredRows, column),
      ...warnings,
    ],
  };
}

/** Writes the file. Every student in `logins` must have a score in each of `columns`. */
export function canvasCsv(columns: readonly CanvasScores[], logins: readonly string[]): string {
  const rowOf = (login: string): CsvCell[] => {
    const entries = columns.map(({ scores }) => getOrThrow(scores, login));
    return [...(entries[0]?.cells ?? []), ...entries.map(({ result }) => result)];
  };
  return toCsv([
    [...STUDENT_HEADINGS, ...columns.map(({ heading }) => heading)],
    [
      "    Points Possible",
      null,
      null,
      null,
      null,
      ...columns.map(({ pointsPossible }) => pointsPossible),
    ],
    ...logins.map(rowOf),
  ]);
}

export function exportCanvas(
  assignment: Assignment,
  rows: readonly GradeRow[],
  options: ExportOptions,
): GradeExport {
  const columnScores = computeCanvasScores(assignment, rows, options);
  const { leftOut, unresolved, warnings } = columnScores;
  return {
    fileName: `${assignment.name}-canvas.csv`,
    csv: canvasCsv([columnScores], [...columnScores.scores.keys()]),
    furtherFiles: [],
    leftOut,
    unresolved,
    warnings,
  };
}
