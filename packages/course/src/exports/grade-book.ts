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
function mergeNotes(parts: readonly { column: GradeColumn; plan: ExportNotes }[]): ExportNotes {
  const concerned = new Map<string, string[]>();
  for (const { column, plan } of parts) {
    for (const warning of [...plan.warnings, ...column.warnings]) {
      concerned.set(warning, [...(concerned.get(warning) ?? []), column.assignment.name]);
    }
  }
  return {
    leftOut: distinct(parts.flatMap(({ plan }) => plan.leftOut)),
    unresolved: distinct(parts.flatMap(({ plan }) => plan.unresolved)),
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
    plan: planCsv(column.assignment, column.rows, options),
  }));
  // The percentage is computed from the exported scores, so a zero for missing work lowers it.
  const percentOf = (login: string): number | null =>
    weightedPercent(
      parts.map(({ column, plan }) => ({
        ...column.assignment,
        score: plan.scores.get(login) ?? null,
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
    ...parts.map(({ plan }) => plan.scores.get(login) ?? null),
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
 * Divides the scores among files that have no empty cell. The first file has the students with a
 * score in every column, if there are any. The other students need at most one file for each
 * column.
 */
function divideIntoSheets(plans: CanvasPlan[]): Sheet[] {
  const isComplete = (login: string): boolean => plans.every(({ scores }) => scores.has(login));
  const complete = [...(plans[0]?.scores.keys() ?? [])].filter(isComplete);
  const byStudents = new Map<string, Sheet>();
  for (const plan of plans) {
    const logins = [...plan.scores.keys()].filter((login) => !isComplete(login));
    const key = logins.join(" ");
    byStudents.set(key, { plans: [...(byStudents.get(key)?.plans ?? []), plan], logins });
  }
  const sheets = [{ plans, logins: complete }, ...byStudents.values()];
  return sheets.filter(({ logins }) => logins.length > 0);
}

function warningsAboutSheets(further: readonly Sheet[]): string[] {
  if (further.length === 0) return [];
  const logins = [...new Set(further.flatMap((sheet) => sheet.logins))].sort();
  return [
    `These grades take ${further.length + 1} files, because an empty cell would erase a grade in ` +
      "Canvas. Import every one. The first file alone lacks grades of " +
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
    plan: planCanvas(column.assignment, column.rows, options),
  }));
  const plans = parts.map(({ plan }) => plan);
  if (new Set(plans.map(({ heading }) => heading)).size < plans.length) {
    throw new CourseError(
      "invalid",
      "Two assignments would go into one of Canvas's columns. Export each alone, and name its column.",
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
