import {
  breakdownOf,
  exportBookAsCsv,
  exportBookForCanvas,
  exportCanvas,
  exportCsv,
  type CanvasColumn,
  type CanvasIdentity,
  type Member,
} from "#course";
import * as store from "#store";
import type { Database } from "#store";
import { gradeBookOf, loadColumns } from "../grades/course-book.ts";
import { loadGradeBook, type GradeBookRow } from "../grades/grade-book.ts";
import { loadTermGrades } from "../grades/term.ts";
import { waivedRulesOf } from "../grades/waivers.ts";
import { warningsAboutGrades } from "../grades/warnings.ts";
import type { Handlers } from "../handler-types.ts";
import { requireAssignment } from "../lookups.ts";
import { Refusal } from "../refusal.ts";

/** Reads what every export needs besides the grades. */
async function readExportInputs(
  db: Database,
  now: Date,
): Promise<{ canvasColumns: CanvasColumn[] | null; inactive: Member[]; now: string }> {
  const members = await store.listPeopleWithCanvas<CanvasIdentity>(db);
  return {
    canvasColumns: await store.readCanvasColumns<CanvasColumn>(db),
    inactive: members.filter(({ role, active }) => role === "student" && !active),
    now: now.toISOString(),
  };
}

async function withBreakdowns(
  db: Database,
  rows: GradeBookRow[],
  by: "headings" | "tests",
): Promise<(GradeBookRow & { breakdown?: Map<string, number> })[]> {
  const gradingIds = rows.flatMap(({ counted }) => counted?.gradingId ?? []);
  const reports = await store.readReportsForScoring(db, gradingIds);
  return rows.map((row) => {
    const report = row.counted && reports.get(row.counted.gradingId);
    return report
      ? { ...row, breakdown: breakdownOf(report, by, waivedRulesOf(row.adjustments)) }
      : row;
  });
}

export const exportHandlers = {
  exportGrades: ({ db, params, query: { format, breakdown, ...exportOptions }, now }) =>
    store.inSnapshot(db, async (trx) => {
      const assignment = await requireAssignment(trx, params.assignment);
      if (breakdown !== undefined && format !== "csv") {
        throw new Refusal(
          "invalid",
          "Only the CSV export can be broken down by rubric heading or by test.",
        );
      }
      const graded = await loadGradeBook(trx, assignment);
      const rows = breakdown === undefined ? graded : await withBreakdowns(trx, graded, breakdown);
      const write = format === "csv" ? exportCsv : exportCanvas;
      const exported = write(assignment, rows, {
        ...exportOptions,
        ...(await readExportInputs(trx, now())),
      });
      const aboutGrades = await warningsAboutGrades(trx, assignment, rows);
      return { ...exported, warnings: [...exported.warnings, ...aboutGrades] };
    }),

  exportGradeBook: ({ db, query: { format, missing }, now }) =>
    store.inSnapshot(db, async (trx) => {
      const terms = await loadTermGrades(trx);
      const options = { missing, ...(await readExportInputs(trx, now())) };
      if (format === "csv") {
        return exportBookAsCsv(await loadColumns(trx, terms), gradeBookOf(terms, now()), options);
      }
      const assignments = terms.assignments.filter(({ publishedAt }) => publishedAt !== null);
      return exportBookForCanvas(await loadColumns(trx, { ...terms, assignments }), options);
    }),
} satisfies Partial<Handlers>;
