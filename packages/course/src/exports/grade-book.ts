/** The whole course's grades, as CSV or for Canvas. */
import type { Assignment, GradeBook, GradeExport } from "#protocol";
import { CourseError } from "../course-error.ts";
import { weightedPercent } from "../policy/percent.ts";
import { count } from "../wording.ts";
import { canvasCsv, computeCanvasScores, type CanvasScores } from "./canvas.ts";
import { toCsv } from "./csv.ts";
import type { ExportNotes, ExportOptions, GradeRow } from "./grade-rows.ts";
import { computeCsvScores } from "./grades-csv.ts";

/** One assignment's grades. All columns of a book list the same students in the same order. */
export interface GradeColumn {
  assignment: Assignment;
  rows: readonly GradeRow[];
  /** Warnings about the grades, such as an unapplied regrade, that hold for every export format. */
  warnings: readonly string[];
}

/**
 * Removes repeats, so that a student who is left out of several assignments for one reason is
 * listed once.
 */
function distinct<Entry>(entries: readonly Entry[]): Entry[] {
  return [...new Map(entries.map((entry) => [JSON.stringify(entry), entry])).values()];
}

/**
 * Merges the assignments' warnings and lists of omitted students. A warning that several
 * assignments share appears once, prefixed with all their names.
 */
function mergeNotes(
  columnExports: readonly { column: GradeColumn; exported: ExportNotes }[],
): ExportNotes {
  const assignmentsByWarning = new Map<string, string[]>();
  for (const { column, exported } of columnExports) {
    for (const warning of [...exported.warnings, ...column.warnings]) {
      assignmentsByWarning.set(warning, [
        ...(assignmentsByWarning.get(warning) ?? []),
        column.assignment.name,
      ]);
    }
  }
  return {
    leftOut: distinct(columnExports.flatMap(({ exported }) => exported.leftOut)),
    unresolved: distinct(columnExports.flatMap(({ exported }) => exported.unresolved)),
    warnings: [...assignmentsByWarning].map(
      ([warning, names]) => `${names.join(", ")}: ${warning}`,
    ),
  };
}

export function exportBookAsCsv(
  columns: readonly GradeColumn[],
  book: GradeBook,
  options: ExportOptions,
): GradeExport {
  const columnExports = columns.map((column) => ({
    column,
    exported: computeCsvScores(column.assignment, column.rows, options),
  }));
  // The percentage is computed from the exported scores, so a zero for missing work lowers it.
  const percentOf = (login: string): number | null =>
    weightedPercent(
      columnExports.map(({ column, exported }) => ({
        ...column.assignment,
        score: exported.scores.get(login) ?? null,
      })),
    );
  const heading = [
    "login",
    "name",
    "email",
    "student_id",
    "section",
    ...book.assignments.map(({ name }) => name),
    "late_days_used",
    "late_days_left",
    "total",
    "percent",
  ];
  const lines = book.students.map(({ login, name, email, studentId, section, lateDays, total }) => [
    login,
    name,
    email,
    studentId,
    section,
    ...columnExports.map(({ exported }) => exported.scores.get(login) ?? null),
    lateDays.allowed - lateDays.left,
    lateDays.left,
    total,
    percentOf(login),
  ]);
  return {
    fileName: "grades.csv",
    csv: toCsv([heading, ...lines]),
    furtherFiles: [],
    ...mergeNotes(columnExports),
  };
}

/** A file for Canvas, in which every student in `logins` has a score in every column. */
interface Sheet {
  canvasColumns: CanvasScores[];
  logins: string[];
}

/**
 * Divides the scores among files that have no empty cell, because Canvas erases a grade when it
 * imports an empty cell. The first file has the students with a score in every column, if there are
 * any. The other students need at most one file for each column.
 */
function divideIntoSheets(canvasColumns: CanvasScores[]): Sheet[] {
  const isComplete = (login: string): boolean =>
    canvasColumns.every(({ scores }) => scores.has(login));
  const complete = [...(canvasColumns[0]?.scores.keys() ?? [])].filter(isComplete);
  const byStudents = new Map<string, Sheet>();
  for (const exported of canvasColumns) {
    const logins = [...exported.scores.keys()].filter((login) => !isComplete(login));
    const key = logins.join(" ");
    byStudents.set(key, {
      canvasColumns: [...(byStudents.get(key)?.canvasColumns ?? []), exported],
      logins,
    });
  }
  const sheets = [{ canvasColumns, logins: complete }, ...byStudents.values()];
  return sheets.filter(({ logins }) => logins.length > 0);
}

function warningsAboutSheets(additionalSheets: readonly Sheet[]): string[] {
  if (additionalSheets.length === 0) return [];
  const logins = [...new Set(additionalSheets.flatMap((sheet) => sheet.logins))].sort();
  return [
    `The export is split into ${additionalSheets.length + 1} files, because an empty cell would erase a grade in ` +
      "Canvas. Import all of them. The later files have grades of " +
      `${count(logins.length, "student")}: ${logins.join(", ")}.`,
  ];
}

export function exportBookForCanvas(
  columns: readonly GradeColumn[],
  options: ExportOptions,
): GradeExport {
  if (columns.length === 0)
    throw new CourseError("invalid", "No assignment's grades are published.");
  const columnExports = columns.map((column) => ({
    column,
    exported: computeCanvasScores(column.assignment, column.rows, options),
  }));
  const canvasColumns = columnExports.map(({ exported }) => exported);
  if (new Set(canvasColumns.map(({ heading }) => heading)).size < canvasColumns.length) {
    throw new CourseError(
      "invalid",
      "Two assignments have the same column heading in Canvas. Export each assignment separately, and give each a different heading in the export's column option (--column).",
    );
  }
  const [first = { canvasColumns, logins: [] }, ...additionalSheets] =
    divideIntoSheets(canvasColumns);
  const notes = mergeNotes(columnExports);
  return {
    ...notes,
    fileName: "grades-canvas.csv",
    csv: canvasCsv(first.canvasColumns, first.logins),
    furtherFiles: additionalSheets.map((sheet, index) => ({
      fileName: `grades-canvas-part${index + 2}.csv`,
      csv: canvasCsv(sheet.canvasColumns, sheet.logins),
    })),
    warnings: [...warningsAboutSheets(additionalSheets), ...notes.warnings],
  };
}
