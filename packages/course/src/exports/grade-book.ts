/** The whole course's grades, as CSV or for Canvas. */
import type { Assignment, GradeBook, GradeExport } from "#protocol";
import { CourseError } from "../course-error.ts";
import { weightedPercent } from "../policy/percent.ts";
import { count } from "../wording.ts";
import { canvasCsv, planCanvas, type CanvasPlan } from "./canvas.ts";
import { toCsv } from "./csv.ts";
import type { ExportNotes, ExportOptions, GradeRow } from "./grade-rows.ts";
import { planCsv } from "./grades-csv.ts";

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
function mergeNotes(parts: readonly { column: GradeColumn; exported: ExportNotes }[]): ExportNotes {
  const concerned = new Map<string, string[]>();
  for (const { column, exported } of parts) {
    for (const warning of [...exported.warnings, ...column.warnings]) {
      concerned.set(warning, [...(concerned.get(warning) ?? []), column.assignment.name]);
    }
  }
  return {
    leftOut: distinct(parts.flatMap(({ exported }) => exported.leftOut)),
    unresolved: distinct(parts.flatMap(({ exported }) => exported.unresolved)),
    warnings: [...concerned].map(([warning, names]) => `${names.join(", ")}: ${warning}`),
  };
}

export function exportBookAsCsv(
  columns: readonly GradeColumn[],
  book: GradeBook,
  options: ExportOptions,
): GradeExport {
  const parts = columns.map((column) => ({
    column,
    exported: planCsv(column.assignment, column.rows, options),
  }));
  // The percentage is computed from the exported scores, so a zero for missing work lowers it.
  const percentOf = (login: string): number | null =>
    weightedPercent(
      parts.map(({ column, exported }) => ({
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
    ...parts.map(({ exported }) => exported.scores.get(login) ?? null),
    lateDays.allowed - lateDays.left,
    lateDays.left,
    total,
    percentOf(login),
  ]);
  return {
    fileName: "grades.csv",
    csv: toCsv([heading, ...lines]),
    furtherFiles: [],
    ...mergeNotes(parts),
  };
}

/** A file for Canvas, in which each of these students has a score in each of these columns. */
interface Sheet {
  plans: CanvasPlan[];
  logins: string[];
}

/**
 * Divides the scores among files that have no empty cell, because Canvas erases a grade when it
 * imports an empty cell. The first file has the students with a score in every column, if there are
 * any. The other students need at most one file for each column.
 */
function divideIntoSheets(plans: CanvasPlan[]): Sheet[] {
  const isComplete = (login: string): boolean => plans.every(({ scores }) => scores.has(login));
  const complete = [...(plans[0]?.scores.keys() ?? [])].filter(isComplete);
  const byStudents = new Map<string, Sheet>();
  for (const exported of plans) {
    const logins = [...exported.scores.keys()].filter((login) => !isComplete(login));
    const key = logins.join(" ");
    byStudents.set(key, { plans: [...(byStudents.get(key)?.plans ?? []), exported], logins });
  }
  const sheets = [{ plans, logins: complete }, ...byStudents.values()];
  return sheets.filter(({ logins }) => logins.length > 0);
}

function warningsAboutSheets(further: readonly Sheet[]): string[] {
  if (further.length === 0) return [];
  const logins = [...new Set(further.flatMap((sheet) => sheet.logins))].sort();
  return [
    `The export is split into ${further.length + 1} files, because an empty cell would erase a grade in ` +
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
  const parts = columns.map((column) => ({
    column,
    exported: planCanvas(column.assignment, column.rows, options),
  }));
  const plans = parts.map(({ exported }) => exported);
  if (new Set(plans.map(({ heading }) => heading)).size < plans.length) {
    throw new CourseError(
      "invalid",
      "Two assignments have the same column heading in Canvas. Export each assignment separately, and give each a different heading in the export's column option (--column).",
    );
  }
  const [first = { plans, logins: [] }, ...further] = divideIntoSheets(plans);
  const notes = mergeNotes(parts);
  return {
    ...notes,
    fileName: "grades-canvas.csv",
    csv: canvasCsv(first.plans, first.logins),
    furtherFiles: further.map((sheet, index) => ({
      fileName: `grades-canvas-part${index + 2}.csv`,
      csv: canvasCsv(sheet.plans, sheet.logins),
    })),
    warnings: [...warningsAboutSheets(further), ...notes.warnings],
  };
}
