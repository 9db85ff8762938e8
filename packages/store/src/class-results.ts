/**
 * The queries for staff's overview and lists. They read details of many turn-ins at once, such as
 * diagnoses and failed tests, which are not needed to compute grades.
 */
import { submissionStatusSchema, type Assignment, type SubmissionStatus } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import { NOT_WITHDRAWN, type StoredSubmission } from "./submissions.ts";
import { queryRows } from "./rows.ts";

/**
 * A FROM clause: the submissions that are not withdrawn, each joined to its current grading
 * (`in_force`), which is the one that counts for grades.
 */
export const SUBMISSIONS_WITH_CURRENT_GRADING = sql`submissions join gradings
  on submission_id = submissions.id and in_force and withdrawal is null`;

export interface TurnInDetails {
  sha256: string;
  receivedAt: string;
  status: SubmissionStatus;
  gradingId: string;
  graderVersion: string;
  /** This is null until the turn-in has a report. */
  maxScore: number | null;
  diagnosis: StoredSubmission["diagnosis"];
}

const detailsRow = z.object({
  id: z.string(),
  sha256: z.string(),
  receivedAt: z.string(),
  status: submissionStatusSchema,
  gradingId: z.string(),
  graderVersion: z.string(),
  maxScore: z.number().nullable(),
  diagnosisId: z.string().nullable(),
  diagnosisTitle: z.string().nullable(),
});

/** Returns the details by submission id. */
export async function readTurnInDetails(
  db: Database,
  ids: readonly string[],
): Promise<Map<string, TurnInDetails>> {
  if (ids.length === 0) return new Map();

  const rows = await queryRows(
    db,
    detailsRow,
    sql`
    select submissions.id, sha256, gradings.id as "gradingId", grader_version as "graderVersion",
      ${isoTimestamp("received_at")} as "receivedAt", status, max_score as "maxScore",
      diagnosis_id as "diagnosisId", diagnosis_title as "diagnosisTitle"
    from unnest(${ids}::uuid[]) as wanted join (${SUBMISSIONS_WITH_CURRENT_GRADING}) on submissions.id = wanted`,
  );
  const details = new Map<string, TurnInDetails>();
  for (const { id, diagnosisId, diagnosisTitle, ...rest } of rows) {
    const diagnosis =
      diagnosisId === null ? null : { id: diagnosisId, title: diagnosisTitle ?? "" };
    details.set(id, { ...rest, diagnosis });
  }
  return details;
}

/** Returns for each test how many of these gradings did not pass it. */
export async function countNotPassedByTest(
  db: Database,
  gradingIds: readonly string[],
): Promise<Map<string, number>> {
  const row = z.object({ name: z.string(), count: z.number() });
  const rows = await queryRows(
    db,
    row,
    sql`
    select name, sum(grading_count)::integer as count
    from (select unpassed_tests, count(*) as grading_count from gradings where id = any(${gradingIds})
      group by 1) as outcomes, unnest(unpassed_tests) as name
    group by 1`,
  );
  return new Map(rows.map(({ name, count }) => [name, count]));
}

/** Returns the ids of the given gradings that have this test and did not pass it. */
export async function findGradingsNotPassing(
  db: Database,
  gradingIds: readonly string[],
  test: string,
): Promise<Set<string>> {
  const row = z.object({ id: z.string() });
  const rows = await queryRows(
    db,
    row,
    sql`
    select id from gradings where id = any(${gradingIds}) and ${test} = any(unpassed_tests)`,
  );
  return new Set(rows.map(({ id }) => id));
}

/**
 * For each grader version other than the assignment's current one, counts the active students'
 * submissions whose current grading used it.
 */
export async function countSubmissionsOnOtherVersions(
  db: Database,
  { name, graderVersion }: Assignment,
): Promise<{ version: string; submissions: number }[]> {
  const row = z.object({ version: z.string(), submissions: z.number() });
  return queryRows(
    db,
    row,
    sql`
    select grader_version as version, count(*)::integer as submissions
    from gradings join people on people.id = for_person
    where in_force and for_assignment = ${name} and grader_version <> ${graderVersion}
      and ${NOT_WITHDRAWN} and role = 'student' and active
    group by 1 order by 2 desc, 1`,
  );
}
