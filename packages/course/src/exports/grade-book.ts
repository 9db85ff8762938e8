/** The whole course in one file. */
import type { GradeBook, GradeExport } from "#protocol";
import { CourseError } from "../course-error.ts";
import { count } from "../wording.ts";
import { canvasCsv, planCanvas } from "./canvas.ts";
import { toCsv } from "./csv.ts";
import { exportCsv } from "./grades-csv.ts";
import type { ExportOptions, Exported, GradeRow } from "./grade-rows.ts";

/** Every column has the same students, in the same order. */
export interface GradeColumn {
  assignment: Exported;
  rows: readonly GradeRow[];
}

type Account = Omit<GradeExport, "fileName" | "csv">;

/** A student who is left out of several assignments for one reason is listed once. */
function distinct<Entry>(entries: readonly Entry[]): Entry[] {
  return [...new Map(entries.map((entry) => [JSON.stringify(entry), entry])).values()];
}

function accountForAll(columns: readonly GradeColumn[], accounts: readonly Account[]): Account {
  return {
    leftOut: distinct(accounts.flatMap(({ leftOut }) => leftOut)),
    unresolved: distinct(accounts.flatMap(({ unresolved }) => unresolved)),
    warnings: accounts.flatMap(({ warnings }, index) =>
      warnings.map((warning) => `${columns[index]?.assignment.name}: ${warning}`),
    ),
  };
}

export function exportBookAsCsv(
  columns: readonly GradeColumn[],
  book: GradeBook,
  options: ExportOptions,
): GradeExport {
  const accounts = columns.map(({ assignment, rows }) => exportCsv(assignment, rows, options));
  const leftOut = accounts.map((account) => new Set(account.leftOut.map(({ login }) => login)));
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
  ];
  const lines = book.students.map(({ login, name, grades, lateDays, total }, index) => {
    const {
      email = null,
      studentId = null,
      section = null,
    } = columns[0]?.rows[index]?.member ?? {};
    const scores = grades.map(({ score }, column) =>
      leftOut[column]?.has(login) ? null : (score ?? 0),
    );
    return [
      login,
      name,
      email,
      studentId,
      section,
      ...scores,
      lateDays.allowed - lateDays.left,
      lateDays.left,
      total,
    ];
  });
  return {
    fileName: "grades.csv",
    csv: toCsv([heading, ...lines]),
    ...accountForAll(columns, accounts),
  };
}

/** An empty cell would erase a grade in Canvas, so only a student with every score gets a row. */
export function exportBookForCanvas(
  columns: readonly GradeColumn[],
  options: ExportOptions,
): GradeExport {
  if (columns.length === 0)
    throw new CourseError("invalid", "No assignment's grades are published.");
  const plans = columns.map(({ assignment, rows }) => planCanvas(assignment, rows, options));
  if (new Set(plans.map(({ heading }) => heading)).size < plans.length) {
    throw new CourseError(
      "invalid",
      "Two assignments would go into one of Canvas's columns. Export each alone, and name its column.",
    );
  }
  const account = accountForAll(columns, plans);
  const lacking = new Set(
    account.leftOut.filter(({ reason }) => reason !== "inactive").map(({ login }) => login),
  );
  if (lacking.size > 0) {
    account.warnings.push(
      `None of the grades of ${count(lacking.size, "student")} is in the file, since an empty cell erases one. Export each assignment alone for: ${[...lacking].join(", ")}.`,
    );
  }
  return { fileName: "grades-canvas.csv", csv: canvasCsv(plans), ...account };
}
