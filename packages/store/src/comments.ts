/**
 * Staff's comments. An ordinary comment is on a single turn-in. A shared comment belongs to a
 * diagnosis, and appears on every turn-in whose current report has that diagnosis. That includes
 * turn-ins and regrades that come after the comment was written.
 */
import type { Comment } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import { queryRows } from "./rows.ts";

type NewComment = Pick<Comment, "id" | "text" | "at"> & { authorId: number };

/**
 * A lateral join on `reports`, with a row for each diagnosis in the report, or in the result of its
 * cause search (a later analysis of why the tests failed, in `cause_searches`). If both have a
 * diagnosis with the same id, the search's is used, since its line is more exact.
 */
const DIAGNOSES = sql`lateral (
  select distinct on (diagnosis_json ->> 'id') diagnosis_json
  from (
    select explanation, 1 as rank from cause_searches
    where cause_searches.grading_id = reports.grading_id and scope = 'all'
    union all select report, 2
  ) as explanations, lateral (
    select explanation -> 'diagnosis', 0
    union all select * from json_array_elements(coalesce(explanation -> 'furtherDiagnoses', '[]'))
      with ordinality
  ) as mistakes (diagnosis_json, ordinal)
  order by diagnosis_json ->> 'id', rank, ordinal) as diagnoses`;

/**
 * A row for each comment on each turn-in that it appears on. An earlier release copied a shared
 * comment into `comments` for each turn-in, and such a copy takes the place of the shared row.
 */
const COMMENTS_BY_SUBMISSION = sql`(
  select id, submission_id, line, text, diagnosis, author_id, at from comments
  union all
  select shared.id, submissions.id, (diagnosis_json ->> 'line')::integer, text, shared.diagnosis, author_id, at
  from shared_comments as shared
    join submissions using (assignment)
    join gradings on submission_id = submissions.id and in_force
    join reports on grading_id = gradings.id, ${DIAGNOSES}
  where diagnosis_json ->> 'id' = shared.diagnosis
    and not exists (select from comment_exemptions
      where comment_id = shared.id and person_id = submissions.person_id)
    and not exists (select from comments where id = shared.id and submission_id = submissions.id)
  ) as submission_comments`;

const commentRow = z.object({
  id: z.string(),
  line: z.number().nullable(),
  text: z.string(),
  diagnosis: z.string().nullable(),
  author: z.string().nullable(),
  at: z.string(),
});

/** Returns the submission's comments in order of line. */
export function listComments(db: Database, submissionId: string): Promise<Comment[]> {
  return queryRows(
    db,
    commentRow,
    sql`
    select submission_comments.id, line, text, diagnosis, name as author, ${isoTimestamp("at")} as at
    from ${COMMENTS_BY_SUBMISSION} left join people on people.id = author_id
    where submission_id = ${submissionId}
    order by line, submission_comments.at`,
  );
}

const locationRow = z.object({
  submissionId: z.string(),
  personId: z.number(),
  line: z.number().nullable(),
});
/** A turn-in on which a comment appears, with its owner and the line. */
export type CommentLocation = z.infer<typeof locationRow>;

/** Returns those of the given turn-ins on which the comment appears. */
export function listCommentLocations(
  db: Database,
  id: string,
  submissionIds: readonly string[],
): Promise<CommentLocation[]> {
  return queryRows(
    db,
    locationRow,
    sql`
    select submission_id as "submissionId", person_id as "personId", line
    from ${COMMENTS_BY_SUBMISSION} join submissions on submissions.id = submission_id
    where submission_comments.id = ${id} and submission_id = any(${submissionIds})`,
  );
}

/** Counts each turn-in's comments, without the shared ones. */
export async function countUnsharedComments(
  db: Database,
  submissionIds: readonly string[],
): Promise<Map<string, number>> {
  const rows = await queryRows(
    db,
    z.object({ id: z.string(), count: z.number() }),
    sql`
    select submission_id as id, count(*)::integer from comments
    where submission_id = any(${submissionIds}) and diagnosis is null
    group by submission_id`,
  );
  return new Map(rows.map(({ id, count }) => [id, count]));
}

const storedCommentRow = z.object({
  id: z.string(),
  assignment: z.string(),
  text: z.string(),
  /** A shared comment has a `diagnosis`, and any other comment has a `submissionId`. */
  diagnosis: z.string().nullable(),
  submissionId: z.string().nullable(),
});
export type StoredComment = z.infer<typeof storedCommentRow>;

export async function findComment(db: Database, id: string): Promise<StoredComment | undefined> {
  const [found] = await queryRows(
    db,
    storedCommentRow,
    sql`
    select id, assignment, text, diagnosis, null as "submissionId" from shared_comments where id = ${id}
    union all
    select comments.id, assignment, text, diagnosis, submission_id
    from comments join submissions on submissions.id = submission_id
    where comments.id = ${id} and diagnosis is null`,
  );
  return found;
}

export async function addComment(
  trx: Database,
  { id, text, authorId, at }: NewComment,
  { submissionId, line }: CommentLocation,
): Promise<void> {
  await trx
    .insertInto("comments")
    .values({ id, submission_id: submissionId, line, text, author_id: authorId, at: new Date(at) })
    .execute();
}

interface SharedComment {
  assignment: string;
  diagnosis: string;
  text: string;
}

/** Lists the shared comments of one assignment, or of all assignments, oldest first. */
export function listSharedComments(
  db: Database,
  assignment: string | undefined,
): Promise<(SharedComment & { id: string })[]> {
  const all = db
    .selectFrom("shared_comments")
    .select(["id", "assignment", "diagnosis", "text"])
    .orderBy("at");
  return (assignment === undefined ? all : all.where("assignment", "=", assignment)).execute();
}

export async function addSharedComment(
  trx: Database,
  { id, assignment, diagnosis, text, authorId, at }: NewComment & SharedComment,
): Promise<void> {
  await trx
    .insertInto("shared_comments")
    .values({ id, assignment, diagnosis, text, author_id: authorId, at: new Date(at) })
    .execute();
}

/** Removes a shared comment from all of one person's turn-ins, later ones included. */
export async function exemptFromComment(
  trx: Database,
  id: string,
  personId: number,
): Promise<void> {
  await sql`insert into comment_exemptions values (${id}, ${personId}) on conflict do nothing`.execute(
    trx,
  );
  await sql`delete from comments using submissions
    where comments.id = ${id} and submissions.id = submission_id and person_id = ${personId}`.execute(
    trx,
  );
}

/** Restores a shared comment for everyone from whom it was removed. */
export async function clearExemptions(trx: Database, id: string): Promise<void> {
  await trx.deleteFrom("comment_exemptions").where("comment_id", "=", id).execute();
}

export async function deleteComment(trx: Database, id: string): Promise<void> {
  await trx.deleteFrom("comments").where("id", "=", id).execute();
  await trx.deleteFrom("shared_comments").where("id", "=", id).execute();
}

/** Returns the ids of all diagnoses in the current reports of these turn-ins. */
export async function listDiagnosisIds(
  db: Database,
  submissionIds: readonly string[],
): Promise<string[]> {
  const rows = await queryRows(
    db,
    z.object({ id: z.string() }),
    sql`
    select distinct diagnosis_json ->> 'id' as id
    from gradings join reports on grading_id = gradings.id, ${DIAGNOSES}
    where submission_id = any(${submissionIds}) and in_force and diagnosis_json ->> 'id' is not null
    order by 1`,
  );
  return rows.map(({ id }) => id);
}
