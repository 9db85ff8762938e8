import { maxScoreOfGrade, statusOfGrade, type Assignment, type GradeExport } from "#protocol";
import { findColumns } from "./canvas-column.ts";
import { toCsv, type CsvCell } from "./csv.ts";
import {
  exportNotesFor,
  scoreOrReason,
  type ExportNotes,
  type ExportOptions,
  type GradeRow,
} from "./grade-rows.ts";

interface RowWithCountedTurnIn extends GradeRow {
  /** The turn-in that counts. Its score is after waivers, and before the late penalty. */
  counted: {
    receivedAt: string;
    score: number | null;
    maxScore: number | null;
    sha256: string;
  } | null;
  /** The points of each rubric heading or test, keyed by the heading of their column. */
  breakdown?: ReadonlyMap<string, number>;
}

/**
 * Returns each student's score on one assignment, keyed by login, with lists and warnings about the
 * students who have no score.
 */
export function computeCsvScores(
  assignment: Assignment,
  rows: readonly GradeRow[],
  options: ExportOptions,
): ExportNotes & { scores: Map<string, number> } {
  // An imported Canvas grade book says who is excused, which matters in a plain CSV file too.
  const { found: canvasColumns } = findColumns(assignment, options);
  const results = rows.map((row) => ({
    ...row,
    result: scoreOrReason(assignment, row, canvasColumns, options),
  }));
  const scores = new Map<string, number>();
  for (const { member, result } of results) {
    if (typeof result === "number") scores.set(member.login, result);
  }
  return { scores, ...exportNotesFor(assignment, results, options, "The score is empty for") };
}

/**
 * Returns a column for each item that staff mark by hand. If any student was given points by hand
 * outside the items (an adjustment), there is a column for those too.
 */
function markColumns(
  { items }: Assignment,
  rows: readonly GradeRow[],
): Record<string, (row: GradeRow) => CsvCell> {
  const pointsFor =
    (name: string | null) =>
    (row: GradeRow): CsvCell =>
      row.adjustments.marks.find(({ item }) => item === name)?.points ?? null;
  const columns = Object.fromEntries(items.map(({ name }) => [`item: ${name}`, pointsFor(name)]));
  const adjustment = pointsFor(null);
  return rows.some((row) => adjustment(row) !== null) ? { ...columns, adjustment } : columns;
}

/**
 * Exports one assignment's grades as CSV. Users' scripts read the columns by name, so a column may
 * be added but never renamed or removed.
 */
export function exportCsv(
  assignment: Assignment,
  rows: readonly RowWithCountedTurnIn[],
  options: ExportOptions,
): GradeExport {
  const { scores, ...notes } = computeCsvScores(assignment, rows, options);
  const columns: Record<string, (row: RowWithCountedTurnIn) => CsvCell> = {
    login: ({ member }) => member.login,
    name: ({ member }) => member.name,
    email: ({ member }) => member.email,
    student_id: ({ member }) => member.studentId,
    section: ({ member }) => member.section,
    score: ({ member }) => scores.get(member.login) ?? null,
    max_score: ({ grade, counted }) => maxScoreOfGrade(grade, counted, assignment),
    status: ({ grade }) => statusOfGrade(grade),
    score_before_penalty: ({ counted }) => counted?.score ?? null,
    late_days: ({ grade, counted }) => counted && grade.lateDays,
    penalty_percent: ({ grade, counted }) => counted && grade.penaltyPercent,
    overridden: ({ grade }) => (grade.overridden ? "yes" : "no"),
    received_at: ({ counted }) => counted?.receivedAt ?? null,
    submission_id: ({ grade }) => grade.submissionId,
    sha256: ({ counted }) => counted?.sha256 ?? null,
    reason: ({ grade }) => grade.reason,
    free_late_days: ({ grade, counted }) => counted && grade.freeLateDays,
    ...markColumns(assignment, rows),
  };
  // If two versions of the grader graded the turn-ins, the file has both versions' breakdown
  // columns.
  for (const heading of new Set(rows.flatMap(({ breakdown }) => [...(breakdown?.keys() ?? [])]))) {
    columns[heading] = ({ breakdown }) => breakdown?.get(heading) ?? null;
  }
  const cellReaders = Object.values(columns);
  return {
    fileName: `${assignment.name}-grades.csv`,
    csv: toCsv([Object.keys(columns), ...rows.map((row) => cellReaders.map((read) => read(row)))]),
    furtherFiles: [],
    ...notes,
  };
}
