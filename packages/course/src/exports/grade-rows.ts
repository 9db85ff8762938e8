/**
 * Decides, for every export format, which students get no score, and writes the warnings about
 * them.
 */
import type { Adjustments, Assignment, Grade, GradeExport } from "#protocol";
import { assignmentIdOf } from "../roster/canvas-columns.ts";
import type { CanvasColumn, Member } from "../roster/member.ts";
import { count } from "../wording.ts";
import type { ColumnOptions } from "./canvas-column.ts";
import { missingWorkStatus } from "./missing-work.ts";

export interface GradeRow {
  member: Member;
  grade: Grade;
  adjustments: Pick<Adjustments, "extension" | "marks">;
  /**
   * True if the class's grades are published, but this student's grade is withheld until their
   * extension ends.
   */
  isWithheld?: boolean;
}

export interface ExportOptions extends ColumnOptions {
  /**
   * What is exported for a student who turned nothing in by their deadline. The default is "empty".
   */
  missing?: "empty" | "zero";
  /** The current time. A student whose deadline is after it gets no zero. */
  now: string;
  /** The inactive students, who get no row and are named in a warning. */
  inactive?: readonly Member[];
}

/** The lists and warnings that come with an export's files. */
export type ExportNotes = Pick<GradeExport, "leftOut" | "unresolved" | "warnings">;

/**
 * Why a student has no score. "excused" means excused in Canvas, and "excused-by-staff" means
 * excused in this course. The command-line tools of earlier releases reject a reason that they do
 * not know, so `legacyReasonFor` maps each newer reason to an older one.
 */
export type NoScoreReason =
  GradeExport["leftOut"][number]["reason"] | "not-due" | "excused-by-staff" | "withheld";

const REASONS: Record<NoScoreReason, string> = {
  error: "whose grading failed and must be retried",
  pending: "whose grading is pending",
  missing: "with no turn-in",
  "not-due": "whose work is not due yet",
  withheld: "whose grade is not published until their extension ends",
  excused: "whom Canvas's grade book marks as excused",
  "excused-by-staff": "whom staff have excused",
  ambiguous: "whose login Canvas would confuse with another student's",
  inactive: "no longer in the course",
};

function legacyReasonFor(reason: NoScoreReason): GradeExport["leftOut"][number]["reason"] {
  if (reason === "not-due") return "missing";
  if (reason === "withheld") return "pending";
  return reason === "excused-by-staff" ? "excused" : reason;
}

export function isExcused({ canvas }: Member, columns: readonly CanvasColumn[]): boolean {
  return columns.some(({ heading }) => canvas?.excused?.includes(assignmentIdOf(heading) ?? ""));
}

/**
 * Whether the student is excused in Canvas, so that no score may be exported for them. Importing
 * any score into Canvas cancels the excusal, so a score is exported for such a student only if
 * staff set the grade by hand (an override).
 */
export function staysExcused(
  { member, grade }: GradeRow,
  columns: readonly CanvasColumn[],
): boolean {
  return isExcused(member, columns) && !grade.overridden;
}

/**
 * Returns the score to export, or why there is none. `columns` are the assignment's columns in
 * Canvas.
 */
export function scoreOrReason(
  assignment: Assignment,
  { member, grade: { status, score, excused }, adjustments }: GradeRow,
  columns: readonly CanvasColumn[],
  { missing, now }: ExportOptions,
): number | NoScoreReason {
  if (excused) return "excused-by-staff";
  if (status === "graded") return score ?? "error";
  if (status !== "missing") return status;
  if (isExcused(member, columns)) return "excused";
  if (missing !== "zero") return "missing";
  return missingWorkStatus(assignment, adjustments.extension, now) === "not-due" ? "not-due" : 0;
}

/**
 * Lists the students who have no score in the file, and those whose zero could still change.
 * `warningPrefix` begins each warning about students with no score.
 */
export function exportNotesFor(
  assignment: Assignment,
  results: readonly (GradeRow & { result: number | NoScoreReason })[],
  { inactive = [], now }: ExportOptions,
  warningPrefix: string,
): ExportNotes {
  const leftOut = [
    ...results.flatMap(({ member: { login }, result }) =>
      typeof result === "number" ? [] : { login, reason: result },
    ),
    ...inactive.map(({ login }) => ({ login, reason: "inactive" as const })),
  ];
  const loginsWith = (wanted: string): string[] =>
    leftOut.filter(({ reason }) => reason === wanted).map(({ login }) => login);
  const loginsWithProvisionalZero = results
    .filter(({ grade, result }) => grade.status === "missing" && result === 0)
    .filter(
      ({ adjustments }) => missingWorkStatus(assignment, adjustments.extension, now) === "open",
    )
    .map(({ member }) => member.login);

  const warn = (start: string, logins: string[], why: string): string[] => {
    if (logins.length === 0) return [];
    return [`${start} ${count(logins.length, "student")} ${why}: ${logins.join(", ")}.`];
  };
  const aboutLeftOut = Object.entries(REASONS).flatMap(([reason, why]) => {
    const logins = loginsWith(reason);
    if (reason === "inactive") return warn("There is no row for", logins, why);
    const isDueForNobody =
      reason === "not-due" && logins.length > 1 && logins.length === results.length;
    return isDueForNobody
      ? `${warningPrefix} the whole class, ${why}.`
      : warn(warningPrefix, logins, why);
  });
  return {
    leftOut: leftOut.map(({ login, reason }) => ({
      login,
      reason: legacyReasonFor(reason),
    })),
    unresolved: (["error", "pending"] as const).flatMap((status) =>
      loginsWith(status).map((login) => ({ login, status })),
    ),
    warnings: [
      ...aboutLeftOut,
      ...warn("The score is 0 for", loginsWithProvisionalZero, "who could still turn in"),
    ],
  };
}
