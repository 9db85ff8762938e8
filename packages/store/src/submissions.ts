/**
 * Reads submissions, each with its current grading. A regrade adds gradings, and only the one
 * marked `in_force` counts for grades.
 */
import type { PublicReport, SubmissionStatus, SubmissionSummary, Withdrawal } from "#protocol";
import { sql, type SelectQueryBuilder } from "kysely";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import type { DatabaseTables } from "./tables.ts";

type Upload = Pick<
  SubmissionSummary,
  | "id"
  | "login"
  | "assignment"
  | "number"
  | "fileName"
  | "language"
  | "byteCount"
  | "sha256"
  | "receivedAt"
  | "byStaff"
>;

export interface StoredSubmission extends Upload {
  personId: number;
  withdrawal: Withdrawal | null;
  gradingId: string;
  status: SubmissionStatus;
  error: string | null;
  /** The status of the report on the public tests, or null until they have run. */
  publicStatus: PublicReport["status"] | null;
  publicTests: SubmissionSummary["publicTests"];
  /** The score as the grader gave it, before staff's waivers of deductions are applied. */
  score: number | null;
  maxScore: number | null;
  diagnosis: { id: string; title: string } | null;
}

/** This column needs a query that joins `gradings`. */
const diagnosisColumn = sql<StoredSubmission["diagnosis"]>`
  case when diagnosis_id is not null
    then json_build_object('id', diagnosis_id, 'title', diagnosis_title) end`.as("diagnosis");

const publicTestsColumn = sql<StoredSubmission["publicTests"]>`
  case when public_status is not null
    then json_build_object('passed', public_passed, 'total', public_total) end`.as("publicTests");

function selectSubmissions(
  db: Database,
): SelectQueryBuilder<DatabaseTables, "submissions" | "people" | "gradings", StoredSubmission> {
  return db
    .selectFrom("submissions")
    .innerJoin("people", "people.id", "person_id")
    .innerJoin("gradings", "submission_id", "submissions.id")
    .where(sql<boolean>`in_force`)
    .select([
      "submissions.id",
      "person_id as personId",
      "login",
      "assignment",
      "number",
      "file_name as fileName",
      "language",
      "byte_count as byteCount",
      "sha256",
      isoTimestamp("received_at").as("receivedAt"),
      "by_staff as byStaff",
      "withdrawal",
      "gradings.id as gradingId",
      sql<SubmissionStatus>`status`.as("status"),
      "error",
      "public_status as publicStatus",
      publicTestsColumn,
      "score",
      "max_score as maxScore",
      diagnosisColumn,
    ]);
}

export function findSubmission(db: Database, id: string): Promise<StoredSubmission | undefined> {
  return selectSubmissions(db).where("submissions.id", "=", id).executeTakeFirst();
}

/**
 * Lists the submissions of one person or, without `personId`, of everyone. They come newest first,
 * and include the withdrawn ones.
 */
export function listSubmissions(
  db: Database,
  assignment: string,
  personId?: number,
): Promise<StoredSubmission[]> {
  const all = selectSubmissions(db)
    .where("assignment", "=", assignment)
    .orderBy("received_at", "desc")
    .orderBy("number", "desc");
  return (personId === undefined ? all : all.where("person_id", "=", personId)).execute();
}

/**
 * Withdraws the submission, or restores it if `withdrawal` is null. The caller holds
 * `lockStudentAssignment`.
 */
export async function saveWithdrawal(
  trx: Database,
  id: string,
  withdrawal: Withdrawal | null,
): Promise<void> {
  await trx
    .updateTable("submissions")
    .set({ withdrawal: withdrawal && JSON.stringify(withdrawal) })
    .where("id", "=", id)
    .execute();
}

/** A condition on a row of `gradings`, that its submission is not withdrawn. */
export const NOT_WITHDRAWN = sql`submission_id not in
  (select id from submissions where withdrawal is not null)`;

export interface StoredFile {
  id: string;
  login: string;
  fileName: string;
  bytes: Uint8Array;
}

/** Returns the files sorted by their owner's login. */
export function readSubmissionFiles(db: Database, ids: readonly string[]): Promise<StoredFile[]> {
  return db
    .selectFrom("submissions")
    .innerJoin("people", "people.id", "person_id")
    .innerJoin("submission_files", "submission_id", "submissions.id")
    .select(["submissions.id", "login", "file_name as fileName", "bytes"])
    .where(sql<boolean>`submissions.id = any(${ids})`)
    .orderBy("login")
    .execute();
}
