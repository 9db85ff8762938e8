/**
 * Records which grades were sent to each column of the grade book at the course site (the LTI
 * platform), and when the next pass is due. A pass over a column sends each of its grades that has
 * changed.
 */
import { sql, type Selectable, type Updateable } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import type { DatabaseTables } from "./tables.ts";
import { queryRows } from "./rows.ts";

export type LtiColumn = Selectable<DatabaseTables["lti_columns"]>;

const score = z.number().nullable();

const scoreRecordSchema = z.object({
  /**
   * The assignment's full marks when the record was saved. Every score in the record is out of
   * these. The records of release 1.1.0 do not have this field.
   */
  maxScore: z.number().optional(),
  /**
   * The last grade that the platform accepted from us. It is null if none was sent, or if we last
   * cleared the grade.
   */
  sent: score,
  /**
   * True if reading the grade back showed `sent`. Otherwise the platform may hold a capped value.
   */
  wasReadBack: z.boolean().default(false),
  /**
   * Other grades at the platform that we may overwrite: those that we sent without getting a
   * response, and those that staff agreed to replace. The key keeps this name because records are
   * stored as JSON.
   */
  excused: z.array(score),
  /**
   * Why our grade `obstacle.score` is not at the platform. The obstacle stops applying when our
   * grade changes.
   */
  obstacle: z
    .object({
      /**
       * `waiting`: sending failed, and will be retried. `refused`: the platform rejected the grade.
       * `held`: someone changed the grade at the platform, and staff must decide. `kept`: staff
       * decided to keep that grade. `capped`: the platform lowered ours to the column's maximum.
       */
      state: z.enum(["waiting", "refused", "held", "kept", "capped"]),
      score,
      /** The grade that the platform has. */
      theirs: score,
      reason: z.string(),
      /** The number of failed attempts to send our grade. */
      failures: z.int(),
      /** When to try again, in Unix milliseconds, or null if there will be no retry. */
      retryAt: z.number().nullable(),
    })
    .nullable(),
});
export type ScoreRecord = z.infer<typeof scoreRecordSchema>;

export function findGradeBookColumn(
  db: Database,
  assignment: string,
): Promise<LtiColumn | undefined> {
  return db
    .selectFrom("lti_columns")
    .selectAll()
    .where("assignment", "=", assignment)
    .executeTakeFirst();
}

/**
 * Records that the assignment has a column in the linked course, if there is such a course. A URL
 * that is stored already is kept.
 */
export async function addGradeBookColumn(
  db: Database,
  assignment: string,
  url: string | null = null,
): Promise<void> {
  await sql`insert into lti_columns as old (assignment, platform_id, url)
    select ${assignment}, platform_id, ${url} from lti_course
    on conflict (assignment) do update set url = excluded.url, problem = null, retry_at = null
    where old.url is null and excluded.url is not null`.execute(db);
}

/**
 * Call this when a pass ends. It clears the request to send grades that staff made at
 * `requestedAt`. If they have asked again since, that request stays, and another pass is due.
 */
export async function endPass(
  db: Database,
  assignment: string,
  requestedAt: Date | null,
): Promise<void> {
  await sql`update lti_columns set asked_at = nullif(asked_at, ${requestedAt}) where assignment = ${assignment}`.execute(
    db,
  );
}

export async function updateGradeBookColumn(
  db: Database,
  assignment: string,
  changes: Updateable<DatabaseTables["lti_columns"]>,
): Promise<void> {
  await db.updateTable("lti_columns").set(changes).where("assignment", "=", assignment).execute();
}

/** Marks every column as due for a pass now, because a grade may have changed. */
export async function markColumnsDue(db: Database, now: Date): Promise<void> {
  await db.updateTable("lti_columns").set({ due_at: now }).where("due_at", ">", now).execute();
}

export async function listDueColumns(db: Database, now: Date): Promise<string[]> {
  const row = z.object({ assignment: z.string() });
  const rows = await queryRows(
    db,
    row,
    sql`
    select assignment from lti_columns where asked_at is not null or coalesce(retry_at, due_at) <= ${now}`,
  );
  return rows.map(({ assignment }) => assignment);
}

/** Returns the records by person id. */
export async function listScoreRecords(
  db: Database,
  assignment: string,
): Promise<Map<number, ScoreRecord>> {
  const rows = await db
    .selectFrom("lti_scores")
    .select(["person_id", "record"])
    .where("assignment", "=", assignment)
    .execute();
  return new Map(rows.map((row) => [row.person_id, scoreRecordSchema.parse(row.record)]));
}

/** Skips anyone who has been erased since the pass began. */
export async function saveScoreRecords(
  db: Database,
  assignment: string,
  records: readonly (readonly [number, ScoreRecord])[],
): Promise<void> {
  await sql`
    insert into lti_scores
    select ${assignment}, people.id, pair -> 1
    from jsonb_array_elements(${JSON.stringify(records)}::jsonb) as pair
    join people on people.id = (pair ->> 0)::integer
    on conflict (assignment, person_id) do update set record = excluded.record`.execute(db);
}

export async function deleteScoreRecords(db: Database, assignment: string): Promise<void> {
  await db.deleteFrom("lti_scores").where("assignment", "=", assignment).execute();
}
