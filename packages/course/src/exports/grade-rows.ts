/** What every export shares: which scores are left empty, and saying so. */
import type { Grade, GradeExport } from "#protocol";
import type { Member } from "../roster/member.ts";
import { count, listSome } from "../wording.ts";

export interface GradeRow {
  member: Member;
  grade: Grade;
  /** The turn-in that counts. Its score is after waivers, and before the late penalty. */
  counted: { receivedAt: string; score: number | null; sha256: string } | null;
}

export interface ExportOptions {
  /** The score of a student who turned nothing in. Empty unless given. */
  missing?: "empty" | "zero";
}

const MOST_UNRESOLVED_NAMED = 500;

/** A grade that is pending or in error has none, whatever the options. */
export function exportedScore({ status, score }: Grade, options: ExportOptions): number | null {
  return status === "missing" && options.missing === "zero" ? 0 : score;
}

export function emptyScores(
  rows: readonly GradeRow[],
  options: ExportOptions,
): Pick<GradeExport, "unresolved" | "warnings"> {
  const loginsWith = (status: Grade["status"]): string[] =>
    rows.filter(({ grade }) => grade.status === status).map(({ member }) => member.login);
  const warn = (logins: readonly string[], why: string, most?: number): string[] =>
    logins.length === 0
      ? []
      : [
          `The score is empty for ${count(logins.length, "student")} ${why}: ${listSome(logins, most)}.`,
        ];
  return {
    unresolved: (["error", "pending"] as const).flatMap((status) =>
      loginsWith(status).map((login) => ({ login, status })),
    ),
    warnings: [
      ...warn(
        loginsWith("error"),
        "whose grading is in error and needs a retry",
        MOST_UNRESOLVED_NAMED,
      ),
      ...warn(loginsWith("pending"), "whose grading is pending", MOST_UNRESOLVED_NAMED),
      ...warn(options.missing === "zero" ? [] : loginsWith("missing"), "with no turn-in"),
    ],
  };
}
